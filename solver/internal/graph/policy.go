package graph

import (
	"slices"

	"example.com/compc/solver/budget"
)

// Follow returns the graph of the choices that a policy makes on the runs from the roots.
func (g *Graph) Follow(b *budget.Budget, policy Policy, roots []int32) *Graph {
	chain := &Graph{Labels: g.Labels, Rows: budget.Make[[]int32](b, len(g.Rows))}
	budget.Free(b, reachable(b, len(g.Rows), roots, func(s int32) []int32 {
		chain.Rows[s] = policy(s)
		return chain.Rows[s]
	}))
	return chain
}

// Cycles reports whether some run from the root can visit a state twice under a policy.
func (g *Graph) Cycles(b *budget.Budget, policy Policy, root int32) bool {
	b = b.Scope()
	defer b.Close()
	row := func(s int32) []int32 { return policy(s) }
	for members := range FindComponents(b, len(g.Rows), []int32{root}, row).All() {
		if len(members) > 1 || slices.Contains(row(members[0]), members[0]) {
			return true
		}
	}
	return false
}

// Acyclic returns a policy under which every run from the root comes to a state with no choices and
// visits none twice, or nil if there is no such policy. Where it cannot do so, it follows another.
func (g *Graph) Acyclic(b *budget.Budget, root int32, otherwise Policy) Policy {
	ends, offsets := budget.Make[bool](b, len(g.Rows)), budget.Make[int32](b, len(g.Rows))
	for s, row := range g.Rows {
		ends[s] = len(row) == 0
	}
	pending := g.Select(b, func(int32) bool { return true })
	defer budget.Free(b, pending)
	g.Saturate(b, pending, func(s int32) bool {
		offsets[s] = g.Find(s, func(c Choice) bool { return c.Within(ends) })
		ends[s] = offsets[s] >= 0
		return ends[s]
	})
	if !ends[root] {
		return nil
	}
	return func(s int32) Choice {
		if !ends[s] || len(g.Rows[s]) == 0 {
			return otherwise(s)
		}
		return g.At(s, offsets[s])
	}
}
