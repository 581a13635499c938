package optimum

import (
	"math/big"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/mdp"
	"example.com/compc/solver/internal/slab"
)

// Stages are the objectives of Expected, each solved over the choices that are optimal for those
// before it. A proper policy is optimal for a stage if and only if it makes only such choices, in
// the states that it reaches. A stage is nil until floats have solved it.
type stages struct {
	solver *mdp.Solver
	worth  *big.Rat
	enter  func(phase string)
	// rough uses no fractions, and passes on every choice that floats cannot rule out.
	rough bool

	gain   *mdp.Gain
	chance *mdp.Chance
	costs  []*mdp.Total
	// last is the stage whose policy is optimal for all.
	last *mdp.Total
	// regions are those of the graph on which the chance is solved.
	regions graph.Regions
}

// A stage is one objective.
type stage interface {
	Estimated() bool
	Tighten()
	Optimal() *graph.Graph
	Candidates() *graph.Graph
}

func (s *Solution) newStages(b *budget.Budget, roots []int32) *stages {
	return &stages{
		solver: &mdp.Solver{Budget: b, Roots: roots}, worth: s.problem.Worth, enter: func(string) {},
		costs: make([]*mdp.Total, s.problem.Objectives),
	}
}

// finish makes the bounds of a stage tight. It fails only where rough would need fractions.
func (st *stages) finish(s stage) bool {
	if st.rough {
		return s.Estimated()
	}
	s.Tighten()
	return true
}

// pass returns the choices that a stage leaves to the next.
func (st *stages) pass(s stage) *graph.Graph {
	if st.rough {
		return s.Candidates()
	}
	return s.Optimal()
}

// solve solves all stages, on a graph in which an end stays almost sure after every choice. It
// fails only where rough would need fractions.
func (st *stages) solve(g *graph.Graph, regions graph.Regions, mayGiveUp func(state int32) bool) bool {
	b := st.solver.Budget
	if st.worth != nil {
		st.enter("gain")
		st.gain = st.solver.Gain(withGivingUp(b, g, regions, mayGiveUp), st.worth)
		if !st.finish(st.gain) {
			return false
		}
		g = st.pass(st.gain)
		regions = g.Regions(b)
	}
	st.enter("probability")
	st.regions, st.chance = regions, st.solver.Chance(g, regions)
	if !st.finish(st.chance) {
		return false
	}
	st.enter("cost")
	likeliest := st.pass(st.chance)
	if st.worth == nil {
		return st.minimize(likeliest, 0, st.chance)
	}

	// Where success is out of reach, giving up is best in all respects, if it is allowed.
	likeliest = likeliest.Clone(b)
	for s := range int32(len(g.Rows)) {
		if !regions.Possible[s] && !mayGiveUp(s) {
			likeliest.Rows[s] = g.Rows[s]
		}
	}
	return st.minimizeAfterGain(likeliest)
}

// withGivingUp adds a Link to Fail wherever a run may give up. In a lost state it is the only choice.
func withGivingUp(b *budget.Budget, g *graph.Graph, regions graph.Regions, mayGiveUp func(state int32) bool) *graph.Graph {
	giveUp := []int32{^graph.Link, graph.Fail}
	extended, arena := g.Clone(b), &slab.Arena[int32]{Budget: b}
	for s := int32(graph.First); int(s) < len(g.Rows); s++ {
		b.Tick(1 + len(g.Rows[s]))
		switch {
		case !mayGiveUp(s):
		case regions.Possible[s]:
			row := arena.Make(len(giveUp) + len(g.Rows[s]))
			extended.Rows[s] = append(append(row[:0], giveUp...), g.Rows[s]...)
		default:
			extended.Rows[s] = giveUp
		}
	}
	return extended
}

// minimize solves the objectives in order, from the given one.
func (st *stages) minimize(g *graph.Graph, from int, given *mdp.Chance) bool {
	for i := from; i < len(st.costs); i++ {
		if i > from {
			g = st.pass(st.costs[i-1])
		}
		st.costs[i] = st.solver.Total(g, i, given)
		if !st.finish(st.costs[i]) {
			return false
		}
	}
	st.last = st.costs[len(st.costs)-1]
	return true
}

// minimizeAfterGain needs no ties of the first objective: the gain and the probability fix it, so
// it is the same under every proper policy of g.
func (st *stages) minimizeAfterGain(g *graph.Graph) bool {
	if len(st.costs) == 1 {
		return st.minimize(g, 0, nil)
	}
	if !st.minimize(g, 1, nil) {
		return false
	}
	st.costs[0] = st.solver.Total(g.Follow(st.solver.Budget, st.policy(), st.solver.Roots), 0, nil)
	return st.finish(st.costs[0])
}

func (st *stages) makeExact() {
	if st.gain != nil {
		st.gain.MakeExact()
	}
	if st.chance != nil {
		st.chance.MakeExact()
	}
	for _, cost := range st.costs {
		if cost != nil {
			cost.MakeExact()
		}
	}
}

// policy stops at once if no stage was solved.
func (st *stages) policy() graph.Policy {
	if st.last == nil {
		return func(int32) graph.Choice { return nil }
	}
	return st.last.Policy()
}

// fill sets the values of the stages that are solved.
func (st *stages) fill(root int32, v *Values) {
	if st.gain != nil {
		v.Gain = st.gain.Bounds(root)
	}
	if st.chance != nil {
		v.Probability = st.chance.Bounds(root)
	}
	for i, cost := range st.costs {
		if cost != nil && (st.worth != nil || st.regions.Possible[root]) {
			v.Objectives[i] = cost.Bounds(root)
		}
	}
}

// bound sets what rough stages prove of the second stage. That has every optimal choice of the
// first and perhaps more, so no optimal policy does better.
func (st *stages) bound(root int32, v *Values) {
	switch {
	case st.worth != nil && st.chance != nil:
		v.Probability.High = st.chance.Bounds(root).High
	case st.worth == nil && st.costs[0] != nil:
		v.Objectives[0].Low = st.costs[0].Bounds(root).Low
	}
}
