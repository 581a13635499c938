package mdp

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

// The errors of floats add up over the levels of components, so on a very long line they pass what
// an answer may have. True fractions would grow with the line. Instead each component is solved in
// fractions, and its values are then rounded to roundedBits.
const (
	deepLevels  = 256
	roundedBits = 128
	// refinedSlack covers a rounding at each of 2^31 levels, and the last one to a float.
	refinedSlack = 0x1p-52
)

// refine replaces the estimate by one whose error does not depend on the depth, if that is great.
func (st *stage) refine() {
	if st.estimate == nil || st.estimate.levels < deepLevels || st.estimate.slack == refinedSlack {
		return
	}
	b, old := st.solver.Budget, st.estimate
	scratch := b.Scope()
	defer scratch.Close()
	p := st.problem
	p.graph = st.narrow().Clone(scratch)
	refined := &estimate{workspace: newWorkspace(b, old.graph), x: budget.Append(b, nil, old.x...), slack: refinedSlack, levels: old.levels}
	solver := &Solver{Budget: scratch}
	if announce := st.solver.OnFractions; announce != nil {
		// All else takes a few times as long as the floats did.
		solver.OnFractions = func(ahead int64) {
			if ahead > 0 {
				announce(ahead)
			}
		}
	}
	weight := func(int32) linear.Number { return linear.One }
	if st.given != nil {
		st.given.refine()
		refined.weight, refined.weightSlack = st.given.estimate.x, st.given.estimate.slack
		weights := budget.Make[linear.Number](scratch, len(old.x))
		weight = func(s int32) linear.Number {
			if weights[s] == linear.None {
				weights[s] = solver.numbers().Add(new(big.Rat).SetFloat64(refined.weight[s]))
			}
			return weights[s]
		}
	}
	e := newExact(solver, p, weight, old)
	e.solve(p.roots, rounded)
	for s := range int32(len(old.x)) {
		if leader := st.quotient.Leader(s); e.x[leader] != linear.None {
			refined.x[s], _ = e.pool.Round(e.x[leader], 53).Float64()
		}
		if e.x[s] != linear.None && len(p.graph.Rows[s]) > 0 {
			refined.offset[s] = old.graph.Find(s, func(c graph.Choice) bool { return slices.Equal(c, p.graph.At(s, 0)) })
		}
	}
	st.estimate = refined
}

// round shortens the values of a solved component.
func (e *exact) round(members []int32) {
	for _, s := range members {
		if e.pool.Bits(e.x[s]) > 2*roundedBits {
			x, _ := e.pool.Round(e.x[s], roundedBits).Rat(nil)
			e.x[s] = e.pool.Add(x)
		}
	}
}
