package compiler

import (
	"context"

	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// Options adjust solving. The zero value is ready to use.
type Options struct {
	// Exact asks for values as fractions, and not within a relative 1e-9.
	Exact bool
	// WorstCase treats a stochastic task as nondeterministic.
	WorstCase bool
	// NFA makes the orchestrator pick the automaton's next state before it sees the outcome, which
	// gives a lower bound.
	NFA bool
	// Full turns every reduction off.
	Full bool
	// MaxMemory bounds the solver's tables, in bytes. Zero means no bound.
	MaxMemory int64
	// Progress, if set, is called a few times a second during long work, never concurrently.
	Progress func(Progress)
}

// Progress is a snapshot of unfinished work.
type Progress struct {
	Phase  string
	States int
	// Proven holds the bounds proven so far.
	Proven *Answer
}

// An Answer is what is proven about a task. It refers to no name or position in the source, and
// never changes once made.
type Answer struct {
	solver.Result
	// Stopped is nil if the work is complete. Otherwise it is [solver.ErrMemory] or the context's
	// error.
	Stopped error
	// LowerBound tells that the Result is that of Options.NFA: some orchestrator achieves it, and
	// another may do better.
	LowerBound bool
	Stats      solver.Stats
}

// Solve finds a task's verdict and values. It does not look at the expect clauses.
func Solve(ctx context.Context, task *model.Task, options Options) *Answer {
	answer, _ := solve(ctx, task, options, false)
	return answer
}

// Build is Solve that also returns a minimal orchestrator, or nil if no run succeeds or a budget
// ran out before one was found. It is marked Unproven if it is not known to be optimal.
func Build(ctx context.Context, task *model.Task, options Options) (*orchestrator.Orchestrator, *Answer) {
	answer, controller := solve(ctx, task, options, true)
	if controller == nil {
		return nil, answer
	}
	built := &orchestrator.Orchestrator{Task: task.Name, Unproven: answer.Stopped != nil || answer.LowerBound}
	for _, node := range controller.Nodes {
		built.Nodes = append(built.Nodes, orchestratorNode(node))
	}
	return built, answer
}

func solve(ctx context.Context, task *model.Task, options Options, controller bool) (*Answer, *solver.Controller) {
	request := solver.Options{
		Exact:      options.Exact,
		WorstCase:  options.WorstCase,
		NFA:        options.NFA,
		Full:       options.Full,
		Controller: controller,
		MaxMemory:  options.MaxMemory,
	}
	if options.Progress != nil {
		request.Progress = func(p solver.Progress) {
			options.Progress(Progress{p.Phase, p.States, &Answer{Result: p.Proven, LowerBound: options.NFA}})
		}
	}
	found := solver.Solve(ctx, task, request)
	return &Answer{Result: found.Result, Stopped: found.Stopped, LowerBound: options.NFA, Stats: found.Stats}, found.Controller
}

func orchestratorNode(node solver.Node) orchestrator.Node {
	switch {
	case node.Service != nil:
		next := make(map[string]int, len(node.Next))
		for _, edge := range node.Next {
			next[edge.Report] = edge.Node
		}
		return orchestrator.Node{Service: node.Service.Name, Action: node.Action, Next: next}
	case node.Success:
		return orchestrator.Node{End: orchestrator.Success}
	default:
		return orchestrator.Node{End: orchestrator.Failure}
	}
}
