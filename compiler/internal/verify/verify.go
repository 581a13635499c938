// Package verify finds what an orchestrator really achieves. It shares no search, automaton or
// reduction with the solver, and takes from it only the types in which results are stated.
package verify

import (
	"context"

	"example.com/compc/compiler/internal/meter"
	"example.com/compc/compiler/internal/verify/chain"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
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
	m, graph, phase := meter.New(ctx, options.MaxMemory), new(replay.Graph), "replaying"
	if options.Progress != nil {
		m.Progress = func() {
			options.Progress(solver.Progress{Phase: phase, States: graph.Len(), Proven: report.Result})
		}
	}
	err := m.Run(func() {
		if report.Fault = graph.Explore(m, task, o); report.Fault == nil {
			phase = "evaluating"
			report.evaluate(chain.New(m, graph), options.Exact)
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
