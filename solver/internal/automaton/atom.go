package automaton

import (
	"encoding/binary"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// An atomSet is a set of atoms, which are numbered from 0. The set of one atom has that atom's
// number, and larger sets are numbered after those.
type atomSet = int32

const noAtoms atomSet = -1

// An atom is a formula that one step meets or does not.
type atom struct {
	op            model.Op
	service, name string
	low, high     int
	// conditions is the number that a tally has.
	conditions int
}

func atomOf(f *model.Formula) atom { return atom{f.Op, f.Service, f.Name, f.Low, f.High, f.Count} }

// isFact reports whether the atom speaks of a service's state, and so outlasts a step.
func (a atom) isFact() bool { return a.op == model.InState || a.op == model.InRange || a.op == opTally }

// atoms numbers the atoms of some formulas in the order in which they are named, and their sets.
type atoms struct {
	budget  *budget.Budget
	list    []atom
	numbers map[atom]int32
	// actions is numbers for the atoms that are plain actions.
	actions map[string]int32
	// about lists, by service, the atoms that name it alone.
	about map[string][]int32

	members [][]int32 // by set
	sets    map[string]atomSet
	key     []byte
}

func newAtoms(b *budget.Budget, formulas []*model.Formula) *atoms {
	t := &atoms{
		budget: b, numbers: map[atom]int32{}, actions: map[string]int32{},
		about: map[string][]int32{}, sets: map[string]atomSet{},
	}
	seen := map[*model.Formula]bool{}
	var visit func(*model.Formula)
	visit = func(f *model.Formula) {
		switch {
		case f == nil:
		case f.Op == model.Action, f.Op == model.ActionBy, f.Op == opStepOf, atomOf(f).isFact():
			t.add(atomOf(f))
		case !seen[f]:
			seen[f] = true
			b.Tick(budget.Lookup)
			// Of "!b W a", a happens first. Letters follow this order, and so do ties between moves.
			if f.Op == model.WeakUntil {
				visit(f.Right)
			}
			visit(f.Left)
			visit(f.Right)
		}
	}
	for _, f := range formulas {
		visit(f)
	}
	return t
}

func (t *atoms) add(a atom) {
	if _, known := t.numbers[a]; known {
		return
	}
	t.budget.Reserve(3 * budget.MapEntry)
	id := int32(len(t.list))
	t.list, t.members, t.numbers[a] = append(t.list, a), append(t.members, []int32{id}), id
	switch a.op {
	case model.Action:
		t.actions[a.name] = id
	case model.ActionBy, model.InState, model.InRange:
		t.about[a.service] = append(t.about[a.service], id)
	}
}

// set returns the set of distinct atoms, which it sorts but does not keep.
func (t *atoms) set(members []int32) atomSet {
	switch len(members) {
	case 0:
		return noAtoms
	case 1:
		return members[0]
	}
	slices.Sort(members)
	t.key = t.key[:0]
	for _, member := range members {
		t.key = binary.AppendUvarint(t.key, uint64(member))
	}
	t.budget.Tick(budget.Lookup + 2*len(members))
	id, known := t.sets[string(t.key)]
	if !known {
		t.budget.Reserve(2*budget.MapEntry + 6*len(members))
		id = atomSet(len(t.members))
		t.members, t.sets[string(t.key)] = append(t.members, slices.Clone(members)), id
	}
	return id
}

// of returns the members of a set in increasing order.
func (t *atoms) of(s atomSet) []int32 {
	if s == noAtoms {
		return nil
	}
	return t.members[s]
}

func (t *atoms) has(s atomSet, member int32) bool {
	return s == member || int(s) >= len(t.list) && isListed(t.members[s], member)
}

func isListed(sorted []int32, x int32) bool {
	_, found := slices.BinarySearch(sorted, x)
	return found
}

// union joins two sets that have no member in common.
func (t *atoms) union(x, y atomSet) atomSet {
	if x == noAtoms || y == noAtoms {
		return max(x, y)
	}
	return t.set(slices.Concat(t.members[x], t.members[y]))
}

// filter returns the members of a set that pass a test.
func (t *atoms) filter(s atomSet, keep func(member int32) bool) atomSet {
	var room [8]int32
	kept := room[:0]
	for _, member := range t.of(s) {
		if keep(member) {
			kept = append(kept, member)
		}
	}
	if len(kept) == len(t.of(s)) {
		return s
	}
	return t.set(kept)
}
