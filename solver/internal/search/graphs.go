package search

import (
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

// graphs returns the restricted graph and the relaxed one.
func (s *Search) graphs(b *budget.Budget) (restricted, relaxed *graph.Graph) {
	restricted = &graph.Graph{Labels: s.space.Labels, Rows: s.rows}
	relaxed = restricted.Clone(b)
	relaxed.Labels = slices.Clone(restricted.Labels)
	for state, at := range s.stages {
		if at != exhausted {
			label, targets := s.exit(int32(state))
			b.Reserve(384 + 4*len(s.rows[state]))
			b.Tick(4 * budget.Fraction)
			relaxed.Rows[state] = slices.Concat(s.rows[state], []int32{^int32(len(relaxed.Labels))}, targets)
			relaxed.Labels = append(relaxed.Labels, label)
		}
	}
	if s.ensures() {
		restricted = s.withoutCleanUp(b, restricted)
	}
	return restricted, relaxed
}

// withoutCleanUp drops the choices that risk a state in which a run can neither succeed nor give up.
// What is left meets all that is ensured with no step after success is out of reach, and no way of
// ending is cheaper than that.
func (s *Search) withoutCleanUp(b *budget.Budget, g *graph.Graph) *graph.Graph {
	for {
		safe := g.Possible(b)
		for state := range safe {
			safe[state] = safe[state] || s.space.MayGiveUp(int32(state))
		}
		size := g.Size()
		g = g.Filter(b, func(_ int32, c graph.Choice) bool { return c.Within(safe) })
		budget.Free(b, safe)
		if g.Size() == size {
			return g
		}
	}
}

// exit returns a choice whose verdict, probability and amounts are the bound of a state.
func (s *Search) exit(state int32) (graph.Label, []int32) {
	v, certain, half := s.bounds[state], big.NewRat(1, 1), big.NewRat(1, 2)
	amounts := v.Amounts.Of(s.space.Objectives)
	switch {
	case v.Probability.Cmp(certain) < 0:
		return graph.NewVectorLabel(amounts, v.Probability, certain.Sub(certain, v.Probability)), []int32{graph.Goal, graph.Fail}
	case v.Verdict == model.Realizable:
		return graph.NewVectorLabel(amounts, certain), []int32{graph.Goal}
	case v.Verdict == model.AlmostSure:
		return graph.NewVectorLabel(amounts.Times(half), half, half), []int32{graph.Goal, state}
	}
	return graph.NewVectorLabel(amounts, half, half), []int32{graph.Goal, graph.Fail}
}
