package compiler

import (
	"context"
	"errors"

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
	// Gap, if above 0, stops the work once the verdict is proven and some orchestrator is proven to
	// be within this share of the best probability and of the least first objective.
	Gap float64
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

// An Answer is what is proven about a task. It refers to no position in the source and to no name
// but those of the objectives, and never changes once made.
type Answer struct {
	solver.Result
	// Stopped is nil if the work is complete. Otherwise it is [solver.ErrMemory], [solver.ErrGap] or
	// the context's error.
	Stopped error
	// LowerBound tells that the Result is that of Options.NFA: some orchestrator achieves it, and
	// another may do better.
	LowerBound bool
	Stats      solver.Stats

	// minimize is the task's clause, without its places, or nil.
	minimize []model.Objective
	// hasWorth tells that the values are those of the greatest gain, so they do not follow from the
	// verdict, and are over all runs.
	hasWorth bool
	// greatest is the probability that ignoring worth would give, if [AssessRisk] found it.
	greatest *interval
}

// newAnswer joins a result with what it takes to read it.
func newAnswer(task *model.Task, result solver.Result) *Answer {
	answer := &Answer{Result: result, hasWorth: task.Worth != nil && result.Stochastic}
	for _, objective := range task.Minimize {
		answer.minimize = append(answer.minimize, model.Objective{Name: objective.Name, Terms: objective.Terms})
	}
	return answer
}

// OutOfBudget reports whether the work stopped early for another reason than meeting Options.Gap.
func (a *Answer) OutOfBudget() bool { return a.Stopped != nil && !errors.Is(a.Stopped, solver.ErrGap) }

// progress adapts Options.Progress to the solver's snapshots. It is nil if that is.
func (o Options) progress(task *model.Task) func(solver.Progress) {
	if o.Progress == nil {
		return nil
	}
	return func(p solver.Progress) {
		proven := newAnswer(task, p.Proven)
		proven.LowerBound = o.NFA
		o.Progress(Progress{p.Phase, p.States, proven})
	}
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
		if node.Cell != nil {
			if built.Memory == nil {
				built.Memory = map[string]string{}
			}
			built.Memory[node.Cell.Name] = node.Cell.First
		}
	}
	return built, answer
}

func solve(ctx context.Context, task *model.Task, options Options, controller bool) (*Answer, *solver.Controller) {
	found := solver.Solve(ctx, task, solver.Options{
		Exact:      options.Exact,
		WorstCase:  options.WorstCase,
		NFA:        options.NFA,
		Full:       options.Full,
		Gap:        options.Gap,
		Controller: controller,
		Memory:     true,
		MaxMemory:  options.MaxMemory,
		Progress:   options.progress(task),
	})
	answer := newAnswer(task, found.Result)
	answer.Stopped, answer.LowerBound, answer.Stats = found.Stopped, options.NFA, found.Stats
	return answer, found.Controller
}

func orchestratorNode(node solver.Node) orchestrator.Node {
	next := make(map[string]int, len(node.Next))
	for _, edge := range node.Next {
		next[edge.Report] = edge.Node
	}
	switch {
	case node.Stores:
		return orchestrator.Node{Store: node.Cell.Name, Next: next}
	case node.Cell != nil:
		return orchestrator.Node{Recall: node.Cell.Name, Next: next}
	case node.Service != nil:
		return orchestrator.Node{Service: node.Service.Name, Action: node.Action, Next: next}
	case node.Success:
		return orchestrator.Node{End: orchestrator.Success}
	default:
		return orchestrator.Node{End: orchestrator.Failure}
	}
}
