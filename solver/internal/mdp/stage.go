package mdp

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

// A stage is what all objectives share: a problem on a quotient, solved in floats and, as far as
// is needed, in fractions.
type stage struct {
	solver   *Solver
	quotient *graph.Quotient
	problem  problem
	// given is the probability that weighs each state's costs, or nil for 1.
	given *Chance
	// costless has the optimal choices of the states that can finish at no cost, or is nil. Those
	// states have no choices in the problem.
	costless *graph.Graph

	estimate *estimate // nil if floats prove nothing
	// candidates has every optimal choice of the problem, and in the states that exact has solved
	// no other.
	candidates *graph.Graph
	exact      *exact
	isExact    bool
}

// solveInFloats aims at a relative error of target.
func (st *stage) solveInFloats(target float64) {
	switch {
	case st.given == nil:
		st.estimate = newEstimate(st.solver.Budget, st.problem, nil, target)
	case st.given.estimate != nil:
		st.estimate = newEstimate(st.solver.Budget, st.problem, st.given.estimate, target)
	}
}

// slack bounds the relative error of the estimate divided by its weights, which so count twice.
func (st *stage) slack() float64 { return (st.estimate.slack + 2*st.estimate.weightSlack) * 1.01 }

// Estimated reports whether floats have proven bounds and found a policy.
func (st *stage) Estimated() bool { return st.quotient == nil || st.estimate != nil }

// Tighten does what more it takes to make the bounds tight.
func (st *stage) Tighten() {
	st.tightenUntil(func() bool { return st.quotient == nil || st.estimate != nil && st.slack() <= maxSlack })
}

func (st *stage) tightenUntil(tight func() bool) {
	if !tight() {
		st.refine()
	}
	if !tight() {
		st.MakeExact()
	}
}

// MakeExact works out the values as fractions.
func (st *stage) MakeExact() {
	if st.quotient == nil || st.isExact {
		return
	}
	st.fractions().solve(st.problem.roots, whole)
	st.isExact = true
}

func (st *stage) fractions() *exact {
	if st.exact == nil {
		weight := func(int32) linear.Number { return linear.One }
		if st.given != nil {
			st.given.MakeExact()
			weight = st.given.number
		}
		p := st.problem
		p.graph = st.narrow()
		st.exact = newExact(st.solver, p, weight, st.estimate)
	}
	return st.exact
}

// narrow returns the candidates. States that the roots do not lead to may have none.
func (st *stage) narrow() *graph.Graph {
	switch b, e := st.solver.Budget, st.estimate; {
	case st.candidates != nil:
	case e == nil:
		st.candidates = st.problem.graph.Clone(b)
	default:
		st.candidates = st.problem.graph.Filter(b, func(s int32, c graph.Choice) bool { return e.x[s] > 0 && e.mayBeBest(s, c) })
	}
	return st.candidates
}

// contested lists the states on the candidates' runs in which floats cannot tell what is optimal.
//
// No tolerance can decide that, as the smallest loss rules a choice out. But some candidate is
// optimal, so all of them are if they have the same cost and the same outcomes.
func (st *stage) contested() []int32 {
	g := st.narrow()
	same := func(x, y *big.Rat) bool { return x == y || x.Cmp(y) == 0 }
	return slices.DeleteFunc(g.Reachable(st.solver.Budget, st.problem.roots), func(s int32) bool {
		return g.Find(s, func(other graph.Choice) bool {
			first := g.At(s, 0)
			x, y := &g.Labels[first.Label()], &g.Labels[other.Label()]
			return !slices.Equal(first.Targets(), other.Targets()) || !same(x.ExactCost, y.ExactCost) ||
				!slices.EqualFunc(x.ExactProb, y.ExactProb, same)
		}) < 0
	})
}

// decideTies leaves only the optimal candidates on the runs from the roots.
func (st *stage) decideTies() {
	if st.isExact {
		return
	}
	contested := st.contested()
	defer budget.Free(st.solver.Budget, contested)
	if len(contested) == 0 {
		return
	}
	keep := whole
	if st.problem.maximize {
		keep = proportional
	}
	if rescaled := st.fractions().solve(contested, keep); rescaled {
		st.exact = nil
	}
}

// expand returns the candidates as choices of the graph that was collapsed.
func (st *stage) expand() *graph.Graph {
	b := st.solver.Budget
	g := st.narrow().Clone(b)
	if st.costless != nil {
		for s, row := range st.costless.Rows {
			if len(row) > 0 {
				g.Rows[s] = row
			}
		}
	}
	return st.quotient.Expand(b, g)
}
