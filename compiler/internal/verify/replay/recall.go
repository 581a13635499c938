package replay

import (
	"slices"

	"example.com/compc/compiler/internal/verify/scc"
	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/solver/budget"
)

// A recall knows which services each node may still lead to, and forgets the others.
//
// A set of services is a tuple with a mark at each member's place. Neighbouring nodes have nearly
// the same sets, so remembering the results for subtrees makes each operation logarithmic.
type recall struct {
	budget *budget.Budget
	tuples *tuple.Table
	// everyone is the set of all services, and ahead has a set for each node.
	everyone tuple.ID
	ahead    []tuple.ID
	unions   map[[2]tuple.ID]tuple.ID
	kept     map[[2]tuple.ID]remainder
}

// A remainder is what is left of the services' states when some are forgotten.
type remainder struct {
	services tuple.ID
	// stranded tells that a forgotten service was not in a final state.
	stranded bool
}

func newRecall(b *budget.Budget, tuples *tuple.Table, size int, nodes []orchestrator.Node, asked []int32) *recall {
	mark := tuples.Leaf(-1, true)
	r := &recall{
		budget:   b,
		tuples:   tuples,
		everyone: tuples.Join(slices.Repeat([]tuple.ID{mark}, size)),
		ahead:    make([]tuple.ID, len(nodes)),
		unions:   map[[2]tuple.ID]tuple.ID{},
		kept:     map[[2]tuple.ID]remainder{},
	}
	successors := nodeSuccessors(b, nodes)
	for _, component := range scc.Find(b, len(nodes), successors) {
		set := tuple.Blank
		for _, node := range component {
			b.Tick(1)
			for _, next := range successors(node) {
				set = r.union(set, r.ahead[next])
			}
			if place := int(asked[node]); place >= 0 && tuples.Get(set, size, place) != mark {
				set = tuples.Set(set, size, place, mark)
			}
		}
		for _, node := range component {
			r.ahead[node] = set
		}
	}
	return r
}

func nodeSuccessors(b *budget.Budget, nodes []orchestrator.Node) func(int32) []int32 {
	var targets []int32
	starts := make([]int, len(nodes)+1)
	for i, node := range nodes {
		b.Reserve(16 + 8*len(node.Next))
		for _, next := range node.Next {
			targets = append(targets, int32(next))
		}
		starts[i+1] = len(targets)
	}
	return func(node int32) []int32 { return targets[starts[node]:starts[node+1]] }
}

func (r *recall) union(a, b tuple.ID) tuple.ID {
	if a == tuple.Blank || b == tuple.Blank || a == b {
		return max(a, b)
	}
	set, ok := r.unions[[2]tuple.ID{a, b}]
	if !ok {
		aLeft, aRight := r.tuples.Halves(a)
		bLeft, bRight := r.tuples.Halves(b)
		set = r.tuples.Pair(r.union(aLeft, bLeft), r.union(aRight, bRight))
		r.budget.Reserve(entryBytes)
		r.budget.Tick(4)
		r.unions[[2]tuple.ID{a, b}] = set
	}
	return set
}

// keep blanks the services that are never asked from a node on.
func (r *recall) keep(services tuple.ID, node int32) remainder {
	return r.restrict(services, r.ahead[node], r.everyone)
}

// restrict keeps the members of a set, given the full set of the same size.
func (r *recall) restrict(services, set, full tuple.ID) remainder {
	switch {
	case set == full || services == tuple.Blank:
		return remainder{services, false}
	case set == tuple.Blank:
		return remainder{tuple.Blank, !r.tuples.Good(services)}
	}
	result, ok := r.kept[[2]tuple.ID{services, set}]
	if !ok {
		servicesLeft, servicesRight := r.tuples.Halves(services)
		setLeft, setRight := r.tuples.Halves(set)
		fullLeft, fullRight := r.tuples.Halves(full)
		left, right := r.restrict(servicesLeft, setLeft, fullLeft), r.restrict(servicesRight, setRight, fullRight)
		result = remainder{r.tuples.Pair(left.services, right.services), left.stranded || right.stranded}
		r.budget.Reserve(entryBytes)
		r.budget.Tick(4)
		r.kept[[2]tuple.ID{services, set}] = result
	}
	return result
}
