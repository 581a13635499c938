package automaton

import (
	"slices"

	"example.com/compc/solver/budget"
)

// A history is an index of the past, so that a conjunct reads little more than what concerns it.
type history struct {
	concerning [][]int32 // by atom: the places of the events that meet or change it
	steps      []int32   // by place: the number of steps of the trace before it
}

func newHistory(al *Alphabet) history {
	h := history{concerning: make([][]int32, len(al.list)), steps: make([]int32, len(al.past)+1)}
	for place, e := range al.past {
		al.budget.Tick(budget.Lookup)
		for _, id := range al.concerned(e) {
			h.concerning[id] = append(h.concerning[id], int32(place))
		}
		h.steps[place+1] = h.steps[place] + int32(truth(!e.ignored))
	}
	return h
}

// afterPast returns what is left of f, whose atoms are named, once the past has been read.
func (l *lazyStates) afterPast(f term, named []int32) residual {
	al := l.alphabet
	var facts []int32
	for _, id := range named {
		if al.initially[id] {
			facts = append(facts, id)
		}
	}
	r, read := residual{l.promise(f), al.set(facts), al.startingCounts(named)}, int32(0)
	skipTo := func(place int32) {
		for range al.history.steps[place] - al.history.steps[read] {
			l.budget.Tick(8)
			next := l.read(r, unnamed)
			if next == r {
				break
			}
			r = next
		}
	}
	for _, place := range gather(al.history.concerning, named) {
		skipTo(place)
		l.budget.Tick(budget.Lookup)
		r, read = l.read(r, l.restrict(al.past[place], named)), place+1
	}
	skipTo(int32(len(al.past)))
	return r
}

// gather returns the members of some of the lists, in increasing order and once each.
func gather(lists [][]int32, indexes []int32) []int32 {
	var all []int32
	for _, i := range indexes {
		all = append(all, lists[i]...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}
