// Package verify finds what an orchestrator really achieves. It shares no search, automaton or
// reduction with the solver, and takes from it only the types in which results are stated.
package verify

import (
	"context"
	"math/big"
	"slices"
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
	graph, phase := &replay.Graph{Stochastic: report.Stochastic}, "replaying"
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
			report.evaluate(task, graph, chain.New(b, graph), options.Exact)
		}
	})
	report.States = graph.Len()
	return report, err
}

func (r *Report) evaluate(task *model.Task, graph *replay.Graph, c *chain.Chain, exact bool) {
	priced := r.Stochastic && task.Worth != nil
	if priced || slices.ContainsFunc(task.Requirements, func(r model.Requirement) bool { return r.Ensured }) {
		if trap := c.Trap(); trap >= 0 {
			r.Fault = graph.Endless(task, trap)
			return
		}
	}
	r.Verdict = c.Verdict(0)
	r.AtLeast, r.AtMost = r.Verdict, r.Verdict
	objectives := task.Objectives()
	if !r.Stochastic {
		values := make([]*solver.Value, len(objectives))
		if worst := c.WorstRuns(objectives); worst != nil {
			for i, total := range worst[0] {
				values[i] = &solver.Value{Low: total, High: total}
			}
		}
		r.WorstCaseCost = r.setObjectives(task, values)
		return
	}
	r.expect(task, graph, c.Values(chain.Query{Objectives: objectives, AllRuns: priced, Exact: exact}))
	if priced && !tight(r.Gain) {
		// A gain near 0 is the difference of two near numbers, whose errors swamp it.
		r.expect(task, graph, c.Values(chain.Query{Objectives: objectives, AllRuns: true, Exact: true}))
	}
}

func (r *Report) expect(task *model.Task, graph *replay.Graph, found chain.Values) {
	values := make([]*solver.Value, len(task.Objectives()))
	for i := range values {
		values[i] = found.Expected(i, 0)
	}
	r.Probability, r.ExpectedCost = found.Probability(graph.Origin()), r.setObjectives(task, values)
	if task.Worth != nil {
		gain := func(probability, cost *big.Rat) *big.Rat {
			earned := new(big.Rat).Mul(task.Worth.Value, probability)
			return earned.Sub(earned, cost)
		}
		r.Gain = &solver.Value{Low: gain(r.Probability.Low, values[0].High), High: gain(r.Probability.High, values[0].Low)}
	}
}

// setObjectives returns the value of the objective that is the cost by itself, if there is one.
func (r *Report) setObjectives(task *model.Task, values []*solver.Value) *solver.Value {
	if task.Minimize != nil {
		r.Objectives = &solver.Objectives{Values: values}
	}
	if i := slices.IndexFunc(task.Objectives(), func(o model.Objective) bool { return o.Is(model.Cost) }); i >= 0 {
		return values[i]
	}
	return nil
}

// tight reports whether bounds of either sign are within a relative 1e-9 of each other.
func tight(v *solver.Value) bool {
	width := new(big.Rat).Sub(v.High, v.Low)
	width.Mul(width, big.NewRat(1e9, 1))
	return width.Cmp(new(big.Rat).Abs(v.Low)) <= 0 && width.Cmp(new(big.Rat).Abs(v.High)) <= 0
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
