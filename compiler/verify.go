package compiler

import (
	"context"

	"example.com/compc/compiler/internal/verify"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
	"example.com/compc/solver"
)

// The values of Fault.Code.
const (
	CodeUnknownService = string(replay.UnknownService)
	CodeNotOffered     = string(replay.NotOffered)
	CodeMissingOutcome = string(replay.MissingOutcome)
	CodeFalseSuccess   = string(replay.FalseSuccess)
	// CodeBrokenEnsure is for an orchestrator that gives up where the trace does not meet an ensure.
	CodeBrokenEnsure = string(replay.BrokenEnsure)
	// CodeEndlessLoop is for one that can get into a loop that no outcome leaves, in a task with
	// ensure or worth. In other tasks that only lowers the verdict.
	CodeEndlessLoop = string(replay.EndlessLoop)
)

// A Fault is a shortest run on which an orchestrator does not fit its task. It is also its own JSON
// form.
type Fault struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	// Node is the index of the node to blame.
	Node int `json:"node"`
	// Run is empty if the orchestrator goes wrong at its start.
	Run []Step `json:"run"`
	// Span covers the part of the specification that the orchestrator is at odds with.
	Span source.Span `json:"-"`
}

// A Step is a node's request, and what the service reported of the state in which it landed.
type Step struct {
	Node    int    `json:"node"`
	Service string `json:"service"`
	Action  string `json:"action"`
	State   string `json:"state"`
}

// Diagnostic returns the fault as an error in the specification's terms, without the run.
func (f *Fault) Diagnostic() diag.Diagnostic {
	return diag.Diagnostic{Severity: diag.Error, Code: f.Code, Message: f.Message, Span: f.Span}
}

// Verify replays every run of an orchestrator, as [Build] or [orchestrator.Parse] returns it, by
// methods that are independent of the solver's. The answer is what this orchestrator achieves,
// which may be less than the best. If there is a fault, its verdict is unknown and it has no values.
//
// The options NFA and Full have no effect.
func Verify(ctx context.Context, task *model.Task, o *orchestrator.Orchestrator, options Options) (*Answer, *Fault) {
	options.NFA = false
	report, stopped := verify.Replay(ctx, task, o, verify.Options{
		Exact: options.Exact, WorstCase: options.WorstCase, MaxMemory: options.MaxMemory, Progress: options.progress(task),
	})
	answer := newAnswer(task, report.Result)
	answer.Stopped, answer.Stats = stopped, solver.Stats{States: report.States}
	if f := report.Fault; f != nil {
		return answer, &Fault{Code: string(f.Kind), Message: f.Message, Node: f.Node, Run: steps(f.Run), Span: f.Span}
	}
	return answer, nil
}

func steps(run []replay.Step) []Step {
	list := make([]Step, len(run))
	for i, step := range run {
		list[i] = Step{step.Node, step.Service.Name, step.Transition.Action, step.Report()}
	}
	return list
}
