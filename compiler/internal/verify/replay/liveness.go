package replay

import (
	"slices"

	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/solver/budget"
)

// A recall knows which services and cells each node may still lead to, and forgets the others.
//
// A set of services is a tuple with a mark at each member's place. Neighbouring nodes have nearly
// the same sets, so remembering the results for subtrees makes each operation logarithmic.
type liveness struct {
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

func newLiveness(b *budget.Budget, tuples *tuple.Table, flow *controlFlow) *liveness {
	size := flow.places
	mark := tuples.Leaf(-1, true)
	l := &liveness{
		budget:   b,
		tuples:   tuples,
		everyone: tuples.Join(slices.Repeat([]tuple.ID{mark}, size)),
		ahead:    make([]tuple.ID, len(flow.requests)),
		unions:   map[[2]tuple.ID]tuple.ID{},
		kept:     map[[2]tuple.ID]remainder{},
	}
	for _, component := range flow.components {
		set := tuple.Blank
		for _, node := range component {
			b.Tick(1)
			for _, next := range flow.successors(node) {
				set = l.union(set, l.ahead[next])
			}
			if place := int(flow.uses[node]); place >= 0 && tuples.Get(set, size, place) != mark {
				set = tuples.Set(set, size, place, mark)
			}
		}
		for _, node := range component {
			l.ahead[node] = set
		}
	}
	return l
}

func (l *liveness) union(a, b tuple.ID) tuple.ID {
	if a == tuple.Blank || b == tuple.Blank || a == b {
		return max(a, b)
	}
	set, ok := l.unions[[2]tuple.ID{a, b}]
	if !ok {
		aLeft, aRight := l.tuples.Halves(a)
		bLeft, bRight := l.tuples.Halves(b)
		set = l.tuples.Pair(l.union(aLeft, bLeft), l.union(aRight, bRight))
		budget.Put(l.budget, l.unions, [2]tuple.ID{a, b}, set)
	}
	return set
}

// keep blanks the services that are never asked from a node on.
func (l *liveness) keep(services tuple.ID, node int32) remainder {
	return l.restrict(services, l.ahead[node], l.everyone)
}

// restrict keeps the members of a set, given the full set of the same size.
func (l *liveness) restrict(services, set, full tuple.ID) remainder {
	switch {
	case set == full || services == tuple.Blank:
		return remainder{services, false}
	case set == tuple.Blank:
		return remainder{tuple.Blank, !l.tuples.Good(services)}
	}
	result, ok := l.kept[[2]tuple.ID{services, set}]
	if !ok {
		servicesLeft, servicesRight := l.tuples.Halves(services)
		setLeft, setRight := l.tuples.Halves(set)
		fullLeft, fullRight := l.tuples.Halves(full)
		left, right := l.restrict(servicesLeft, setLeft, fullLeft), l.restrict(servicesRight, setRight, fullRight)
		result = remainder{l.tuples.Pair(left.services, right.services), left.stranded || right.stranded}
		budget.Put(l.budget, l.kept, [2]tuple.ID{services, set}, result)
	}
	return result
}

// differences calls visit with each of the listed places at which two tuples differ. The tuples have
// size places, numbered from first.
func (l *liveness) differences(a, b tuple.ID, first, size int, places []int, visit func(int)) {
	switch {
	case a == b || len(places) == 0:
	case size == 1:
		l.budget.Tick(budget.Lookup)
		visit(first)
	default:
		half := size / 2
		cut, _ := slices.BinarySearch(places, first+half)
		aLeft, aRight := l.tuples.Halves(a)
		bLeft, bRight := l.tuples.Halves(b)
		l.differences(aLeft, bLeft, first, half, places[:cut], visit)
		l.differences(aRight, bRight, first+half, size-half, places[cut:], visit)
	}
}
