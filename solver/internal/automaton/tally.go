package automaton

import (
	"cmp"
	"encoding/binary"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A countList is a numbered list of counts, in the order of their atoms and with none of 0. The
// empty list is 0. It tells how many conditions of some tallies hold, or how an event changes that.
type countList = int32

// A count is a number for an atom that is a tally.
type count struct {
	atom, n int32
}

// tallies keeps the lists of counts.
type tallies struct {
	lists   [][]count
	listIDs map[string]countList
	// starting has, by atom, the conditions that hold before the past.
	starting map[int32]int32
}

// countList returns the list with the sum of the counts for each atom. It reorders the counts.
func (al *Alphabet) countList(counts []count) countList {
	slices.SortFunc(counts, func(x, y count) int { return cmp.Compare(x.atom, y.atom) })
	var sums []count
	for _, c := range counts {
		if last := len(sums) - 1; last >= 0 && sums[last].atom == c.atom {
			sums[last].n += c.n
		} else {
			sums = append(sums, c)
		}
	}
	sums = slices.DeleteFunc(sums, func(c count) bool { return c.n == 0 })
	if len(sums) == 0 {
		return 0
	}
	al.key = al.key[:0]
	for _, c := range sums {
		al.key = binary.AppendVarint(binary.AppendVarint(al.key, int64(c.atom)), int64(c.n))
	}
	al.budget.Tick(2 * budget.Lookup)
	id, known := al.listIDs[string(al.key)]
	if !known {
		id, al.lists = countList(len(al.lists)), budget.Append(al.budget, al.lists, sums)
		budget.Put(al.budget, al.listIDs, string(al.key), id)
	}
	return id
}

// difference returns the change from one list to another.
func (al *Alphabet) difference(from, to countList) countList {
	counts := slices.Clone(al.lists[to])
	for _, c := range al.lists[from] {
		counts = append(counts, count{c.atom, -c.n})
	}
	return al.countList(counts)
}

// countsOf returns the part of a list that is about some atoms.
func (al *Alphabet) countsOf(list countList, named []int32) countList {
	if list == 0 {
		return 0
	}
	return al.countList(slices.DeleteFunc(slices.Clone(al.lists[list]), func(c count) bool { return !isListed(named, c.atom) }))
}

// observeShares notes what a service adds to the atoms about many.
func (o *Observer) observeShares(service *model.Service, shares []share) {
	al := o.alphabet
	var conditions []share
	var ids []int32
	for _, s := range shares {
		if id := al.numbers[atomOf(s.atom)]; s.counts == nil {
			o.addOwn(s.atom.Name, id)
		} else {
			conditions, ids = append(conditions, s), append(ids, id)
		}
	}
	if conditions == nil {
		return
	}
	o.counts = budget.Make[countList](al.budget, len(service.States))
	var counts []count
	for state := range service.States {
		al.budget.Tick(budget.Lookup * len(conditions))
		counts = counts[:0]
		for i, s := range conditions {
			if holds(s.counts.formula, service, state) != s.counts.onEmpty {
				counts = append(counts, count{ids[i], 1})
			}
		}
		o.counts[state] = al.countList(counts)
	}
	for _, c := range al.lists[o.counts[service.Initial]] {
		al.starting[c.atom] += c.n
		al.initially[c.atom] = int(al.starting[c.atom]) >= al.list[c.atom].high
	}
}

// startingCounts returns the counts of some atoms before the past.
func (al *Alphabet) startingCounts(named []int32) countList {
	var counts []count
	for _, id := range named {
		if al.list[id].op == opTally {
			counts = append(counts, count{id, al.starting[id]})
		}
	}
	return al.countList(counts)
}

// recount applies an event's changes to a residual's counts, and to the facts that they decide.
//
// No real event takes a count out of its range, so the conjunct may make of that what suits the
// comparisons of runs. They ask whether a service can as well be back to normal early, or never leave
// it. So it accepts a run that passes the normal end of the range, and rejects one that passes the
// other: either way, such a pair of runs does not count against the change.
func (al *Alphabet) recount(r residual, changes countList) residual {
	counts := slices.Clone(al.lists[r.counts])
	for _, change := range al.lists[changes] {
		a, n := al.list[change.atom], change.n
		if at := slices.IndexFunc(counts, func(c count) bool { return c.atom == change.atom }); at >= 0 {
			n += counts[at].n
			counts = slices.Delete(counts, at, at+1)
		}
		if n < 0 || int(n) > a.conditions {
			normallyAll := 2*int(al.starting[change.atom]) > a.conditions
			if r.rest == always || normallyAll == (n > 0) {
				return residual{always, noAtoms, 0}
			}
			return residual{never, noAtoms, 0}
		}
		counts = append(counts, count{change.atom, n})
		r.facts = al.filter(r.facts, func(id int32) bool { return id != change.atom })
		if int(n) >= a.high {
			r.facts = al.union(r.facts, change.atom)
		}
	}
	r.counts = al.countList(counts)
	return r
}
