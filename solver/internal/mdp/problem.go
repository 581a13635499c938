package mdp

import (
	"math/big"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

// A problem is to find, for the states that the roots lead to, the solution of
//
//	x(s) = best over the choices of s of  weight(s)·cost + Σ p·x(t).
//
// A state with no choices has the value prize if it is in prized, and else 0. Every end component
// has a cost, and if the best is the greatest there are no costs. So the solution is unique, and a
// policy that attains it stops. No state with choices has the value 0.
type problem struct {
	graph    *graph.Graph
	roots    []int32
	maximize bool
	prized   []bool
	prize    *big.Rat
}

// outside is the local number of a state that is not in the component at hand.
const outside = -1

// A workspace numbers the states of one strongly connected component, and holds the policy.
type workspace struct {
	budget  *budget.Budget
	graph   *graph.Graph
	members []int32
	local   []int32
	offset  []int32 // of each state's choice
	leaves  []bool
}

func newWorkspace(b *budget.Budget, g *graph.Graph) workspace {
	return workspace{budget: b, graph: g, offset: budget.Make[int32](b, len(g.Rows))}
}

func (w *workspace) choice(s int32) graph.Choice { return w.graph.At(s, w.offset[s]) }

// enter makes members the component at hand.
func (w *workspace) enter(members []int32) {
	if w.local == nil {
		w.local, w.leaves = budget.Make[int32](w.budget, len(w.offset)), budget.Make[bool](w.budget, len(w.offset))
		for s := range w.local {
			w.local[s], w.leaves[s] = outside, true
		}
	}
	for _, s := range w.members {
		w.local[s] = outside
	}
	w.members = members
	for i, s := range members {
		w.local[s] = int32(i)
	}
}

// makeProper changes the policy, where it could circle for ever, to one that leaves the component.
func (w *workspace) makeProper() {
	pending := budget.Append(w.budget, nil, w.members...)
	defer budget.Free(w.budget, pending)
	for _, s := range pending {
		w.leaves[s] = false
	}
	pending = w.graph.Saturate(w.budget, pending, func(s int32) bool {
		w.leaves[s] = w.choice(s).Meets(w.leaves)
		return w.leaves[s]
	})
	w.graph.Saturate(w.budget, pending, func(s int32) bool {
		if offset := w.graph.Find(s, func(c graph.Choice) bool { return c.Meets(w.leaves) }); offset >= 0 {
			w.offset[s], w.leaves[s] = offset, true
		}
		return w.leaves[s]
	})
}
