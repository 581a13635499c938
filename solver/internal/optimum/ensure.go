package optimum

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/game"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/slab"
)

// keepEndSure returns the graph of the choices after which some policy still ends almost surely, in
// success or where it may give up. No policy that counts makes any other choice.
func keepEndSure(b *budget.Budget, g *graph.Graph, unmet []bool) *graph.Graph {
	if !slices.Contains(unmet, true) {
		return g
	}
	scratch := b.Scope()
	defer scratch.Close()
	ending := untilMet(scratch, g, unmet, func(int32) bool { return true })
	sure := ending.Regions(scratch).AlmostSure
	for s := range sure {
		sure[s] = sure[s] || !unmet[s]
	}
	return g.Filter(b, func(s int32, c graph.Choice) bool { return sure[s] && c.Within(sure) })
}

// untilMet returns the rows of the unmet states that pass the test, with Goal in place of every
// target at which a run may end. Choices keep their offsets.
func untilMet(b *budget.Budget, g *graph.Graph, unmet []bool, test func(s int32) bool) *graph.Graph {
	ending := &graph.Graph{Labels: g.Labels, Rows: budget.Make[[]int32](b, len(g.Rows))}
	arena := &slab.Arena[int32]{Budget: b}
	for s, row := range g.Rows {
		if !unmet[s] || !test(int32(s)) {
			continue
		}
		b.Tick(1 + len(row))
		ending.Rows[s] = arena.Make(len(row))
		for i, t := range row {
			if t >= 0 && !unmet[t] {
				t = graph.Goal
			}
			ending.Rows[s][i] = t
		}
	}
	return ending
}

// A cleanUp plans the way to Goal from some roots, from which that is almost sure.
type cleanUp func(ending *graph.Graph, roots []int32) graph.Policy

// withCleanUp extends a policy that stops in the lost states to one that goes on where it must.
func (s *Solution) withCleanUp(policy graph.Policy, plan cleanUp) graph.Policy {
	b, unmet := s.budget, s.problem.Unmet
	if unmet == nil || s.problem.ValuesOnly {
		return policy
	}
	lost := func(state int32) bool { return !s.regions.Possible[state] }
	scratch := b.Scope()
	defer scratch.Close()
	roots := slices.DeleteFunc(s.graph.Follow(scratch, policy, s.problem.Roots).Reachable(scratch, s.problem.Roots), func(state int32) bool {
		return !lost(state) || !unmet[state]
	})
	if len(roots) == 0 {
		return policy
	}
	ending := untilMet(b, s.graph, unmet, lost)
	rest := plan(ending, roots)
	return func(state int32) graph.Choice {
		if len(ending.Rows[state]) == 0 {
			return policy(state)
		}
		choice := rest(state)
		if choice == nil {
			return nil
		}
		return s.graph.At(state, ending.Find(state, func(c graph.Choice) bool { return slices.Equal(c, choice) }))
	}
}

func (s *Solution) worstCaseCleanUp(ending *graph.Graph, _ []int32) graph.Policy {
	return game.Solve(s.budget, ending, ending.Regions(s.budget), s.problem.Objectives).Choice
}

// expectedCleanUp breaks ties in the first objective by the others, so that no step is wasted.
func (s *Solution) expectedCleanUp(ending *graph.Graph, roots []int32) graph.Policy {
	st := s.newStages(s.budget, roots)
	st.solver.OnFractions = s.stages.solver.OnFractions
	st.minimize(ending, 0, nil)
	if s.problem.Exact {
		st.makeExact()
	}
	return st.policy()
}
