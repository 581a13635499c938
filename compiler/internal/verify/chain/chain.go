// Package chain finds the verdict and values of a graph in which no choice is left to make.
//
// Verdicts follow from the edges alone. The chance of success V solves V(s) = Σ p·V(t), and
// W(s) = cost(s)·V(s) + Σ p·W(t) is the expected cost of the successful runs, so that W/V is the
// expected cost given success. Over all runs, W(s) = cost(s) + Σ p·W(t). Any objective may stand
// for the cost. All are solved one strongly connected component at a time, in
// fractions or in floating point with a proven bound on the error.
//
// The package shares nothing with the solver, since it is there to check it.
package chain

import (
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/verify/scc"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A Graph has states that are numbered from 0, where its runs start.
type Graph interface {
	Len() int
	// Transition gives a state's cost and probabilities. It is nil where a run ends.
	Transition(state int32) *model.Transition
	// Successors has a state for each of the transition's outcomes.
	Successors(state int32) []int32
	// Succeeded tells how a run ends.
	Succeeded(state int32) bool
}

// A Chain is a graph with its verdicts.
type Chain struct {
	graph  Graph
	budget *budget.Budget
	// components lists each after those that it leads to.
	components [][]int32
	// traps tells which of them are loops that no outcome leaves.
	traps    []bool
	verdicts []model.Verdict
}

// New finds the verdict of each state.
func New(b *budget.Budget, g Graph) *Chain {
	b.Reserve(8 * g.Len())
	c := &Chain{graph: g, budget: b, components: scc.Find(b, g.Len(), g.Successors), verdicts: make([]model.Verdict, g.Len())}
	judged := func(s int32) bool { return c.verdicts[s] != model.Unknown }
	leaves := func(s int32) bool { return g.Transition(s) == nil || slices.ContainsFunc(g.Successors(s), judged) }
	for _, component := range c.components {
		c.traps = append(c.traps, !slices.ContainsFunc(component, leaves))
		verdict := c.judge(component)
		for _, s := range component {
			c.verdicts[s] = verdict
		}
	}
	return c
}

// Verdict tells how surely the runs from a state succeed.
func (c *Chain) Verdict(state int32) model.Verdict { return c.verdicts[state] }

func (c *Chain) judge(component []int32) model.Verdict {
	if c.graph.Succeeded(component[0]) {
		return model.Realizable
	}
	worst, best := model.Realizable, model.Impossible
	for _, s := range component {
		c.budget.Tick(1)
		for _, t := range c.graph.Successors(s) {
			if verdict := c.verdicts[t]; verdict == model.Unknown {
				// The edge stays in the component, so the outcomes can keep a run there.
				worst = min(worst, model.AlmostSure)
			} else {
				worst, best = min(worst, verdict), max(best, verdict)
			}
		}
	}
	if best == model.Impossible {
		return model.Impossible
	}
	return max(worst, model.Possible)
}

// Components returns the strongly connected components, each after those that it leads to.
func (c *Chain) Components() [][]int32 { return c.components }

// Trap returns the first state of a loop that no outcome leaves, or -1 if every run ends with
// probability 1.
func (c *Chain) Trap() int32 {
	trap := int32(-1)
	for i, component := range c.components {
		if first := slices.Min(component); c.traps[i] && (trap < 0 || first < trap) {
			trap = first
		}
	}
	return trap
}

// Totals has a run's total of each objective, most important first.
type Totals []*big.Rat

// Compare orders runs by their first objective, then by their second, and so on.
func (t Totals) Compare(other Totals) int { return slices.CompareFunc(t, other, (*big.Rat).Cmp) }

// WorstRuns returns the totals of the worst run from each state, or nil unless the start is
// realizable. Adding a step keeps the order of runs, so the worst run goes on as a worst run.
func (c *Chain) WorstRuns(objectives []model.Objective) []Totals {
	if c.verdicts[0] != model.Realizable {
		return nil
	}
	c.budget.Reserve(24 * c.graph.Len())
	totals := slices.Repeat([]Totals{slices.Repeat(Totals{new(big.Rat)}, len(objectives))}, c.graph.Len())
	for _, component := range c.components {
		s := component[0]
		transition := c.graph.Transition(s)
		if transition == nil {
			continue
		}
		worst := slices.MaxFunc(c.graph.Successors(s), func(a, b int32) int { return totals[a].Compare(totals[b]) })
		totals[s] = make(Totals, len(objectives))
		for i, objective := range objectives {
			totals[s][i] = new(big.Rat).Add(objective.Of(transition), totals[worst][i])
			c.budget.Reserve(fraction{totals[s][i]}.bytes())
			c.budget.Tick(budget.Fraction)
		}
	}
	return totals
}
