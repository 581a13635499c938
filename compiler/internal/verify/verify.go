// Package verify finds what an orchestrator really achieves. It shares no search, automaton or
// reduction with the solver, and takes from it only the types in which results are stated.
package verify

import (
	"context"
	"time"

	"example.com/compc/compiler/internal/verify/chain"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
	"example.com/compc/solver/budget"
)

// Options adjust Replay. The zero value is ready to use.
type Options struct {
	// Exact asks for values whose bounds coincide.
	Exact bool
	// WorstCase treats a stochastic task as nondeterministic.
	WorstCase bool
	// MaxMemory bounds the tables, in bytes. Zero means no bound.
	MaxMemory int64
	// Progress, if set, is called a few times a second during long work.
	Progress func(solver.Progress)
}

// A Report is what is proven about an orchestrator. If it has a Fault, it has no verdict or values.
type Report struct {
	solver.Result
	Fault *replay.Fault
	// States counts the product states that were reached.
	States int
}

// Replay follows every run of an orchestrator, whose indexes must be in range. When a budget runs
// out, it returns [solver.ErrMemory] or the context's error, along with what it had proven.
func Replay(ctx context.Context, task *model.Task, o *orchestrator.Orchestrator, options Options) (*Report, error) {
	report := &Report{Result: solver.Result{
		Stochastic: !options.WorstCase && !task.Nondeterministic(),
		AtLeast:    model.Impossible,
		AtMost:     model.Realizable,
	}}
	graph, phase := new(replay.Graph), "replaying"
	b := budget.New(ctx, options.MaxMemory).Fork(Throttle(func() {
		if options.Progress != nil {
			options.Progress(solver.Progress{Phase: phase, States: graph.Len(), Proven: report.Result})
		}
	}))
	err := budget.Run(func() {
		b.Check()
		report.Fault = graph.Explore(b, task, o)
		if report.Fault == nil {
			phase = "evaluating"
			report.evaluate(chain.New(b, graph), options.Exact)
		}
	})
	report.States = graph.Len()
	return report, err
}

func (r *Report) evaluate(c *chain.Chain, exact bool) {
	r.Verdict = c.Verdict(0)
	r.AtLeast, r.AtMost = r.Verdict, r.Verdict
	if r.Stochastic {
		values := c.Values(exact)
		r.Probability, r.ExpectedCost = values.Probability(0), values.ExpectedCost(0)
	} else if costs := c.WorstCaseCosts(); costs != nil {
		r.WorstCaseCost = &solver.Value{Low: costs[0], High: costs[0]}
	}
}

// Throttle returns a function that passes on a few of its calls a second.
func Throttle(report func()) func() {
	const interval = 200 * time.Millisecond
	reported := time.Now()
	return func() {
		if time.Since(reported) >= interval {
			reported = time.Now()
			report()
		}
	}
}
