package automaton

import (
	"fmt"
	"slices"

	"example.com/compc/solver/internal/bitset"
)

// Implications take room for a set of classes by state and class, so only small DFAs get them.
const (
	implyClasses = 64
	implyCells   = 1 << 12
)

// Landmarks finds sets of letters of which every accepted trace must yet have one.
//
// A conjunct may demand a class outright. It may also demand one class of the traces that have
// another, as precedence does. Following those implications from conjunct to conjunct finds
// demands that no conjunct makes alone.
type Landmarks struct {
	// Sets lists the letters of each class of a conjunct, once for equal ones.
	Sets [][]int32
	// Demandable tells whether a set can be pending in some state.
	Demandable []bool

	automaton *Automaton
	tables    []demands
	triggers  [][]mention // by set: the classes that hold all of it
	pending   []int32
	isPending []bool
}

// The demands of one conjunct. Both tables are greatest fixed points.
type demands struct {
	setOf   []int32       // by class
	must    bitset.Matrix // by state: the classes in every accepted continuation
	implies bitset.Matrix // by state and class: those in every one that has that class
	small   bool
}

// NewLandmarks analyses the conjuncts that are whole.
func NewLandmarks(a *Automaton) *Landmarks {
	l := &Landmarks{automaton: a, tables: make([]demands, len(a.Conjuncts))}
	ids := map[string]int32{}
	for i, c := range a.Conjuncts {
		if !c.Whole() {
			continue
		}
		d := &l.tables[i]
		for _, letters := range c.Classes {
			key := fmt.Sprint(letters)
			if _, ok := ids[key]; !ok {
				ids[key], l.Sets, l.Demandable = int32(len(l.Sets)), append(l.Sets, letters), append(l.Demandable, false)
			}
			d.setOf = append(d.setOf, ids[key])
			a.budget.Tick(64)
		}
		l.findMust(c, d)
		if d.small = len(c.Classes) <= implyClasses && len(c.Next) <= implyCells; d.small {
			l.findImplies(c, d)
		}
	}
	l.triggers, l.isPending = make([][]mention, len(l.Sets)), make([]bool, len(l.Sets))
	for set, letters := range l.Sets {
		if len(letters) == 0 {
			continue
		}
		for _, m := range a.mentions[letters[0]] {
			a.budget.Tick(8 * len(letters))
			lacks := func(letter int32) bool {
				_, found := slices.BinarySearch(a.Conjuncts[m.conjunct].Classes[m.class], letter)
				return !found
			}
			if l.tables[m.conjunct].small && !slices.ContainsFunc(letters, lacks) {
				l.triggers[set] = append(l.triggers[set], m)
			}
		}
	}
	return l
}

// narrow intersects set with rest and class together.
func narrow(set, rest bitset.Set, class int32, scratch bitset.Set) bool {
	copy(scratch, rest)
	scratch.Add(class)
	return set.Intersect(scratch)
}

func (l *Landmarks) allow(d *demands, classes bitset.Set, except int32) {
	for class := range classes.All() {
		if class != 0 && class != except {
			l.Demandable[d.setOf[class]] = true
		}
	}
}

func (l *Landmarks) findMust(c *Conjunct, d *demands) {
	b, scratch := l.automaton.budget, bitset.New(len(c.Classes))
	d.must = bitset.NewMatrix(b, len(c.Accepting), len(c.Classes))
	for s, accepting := range c.Accepting {
		if !accepting {
			d.must.Row(int32(s)).Fill()
		}
	}
	c.settle(b, func(s int32) (changed bool) {
		for class, t := range c.Row(s) {
			if t != Dead && t != s {
				changed = narrow(d.must.Row(s), d.must.Row(t), int32(class), scratch) || changed
			}
		}
		return changed
	})
	for s := range int32(len(c.Accepting)) {
		l.allow(d, d.must.Row(s), 0)
	}
}

func (l *Landmarks) findImplies(c *Conjunct, d *demands) {
	b, classes, scratch := l.automaton.budget, int32(len(c.Classes)), bitset.New(len(c.Classes))
	d.implies = bitset.NewMatrix(b, len(c.Next), len(c.Classes))
	for cell := range int32(len(c.Next)) {
		d.implies.Row(cell).Fill()
	}
	c.settle(b, func(s int32) (changed bool) {
		b.Tick(int(classes * classes))
		for given := range c.mayOccur.Row(s).All() {
			for class, t := range c.Row(s) {
				if set := d.implies.Row(s*classes + given); t != Dead && int32(class) == given {
					changed = narrow(set, d.must.Row(t), given, scratch) || changed
				} else if t != Dead && c.mayOccur.Row(t).Has(given) {
					changed = narrow(set, d.implies.Row(t*classes+given), int32(class), scratch) || changed
				}
			}
		}
		return changed
	})
	for s := range int32(len(c.Accepting)) {
		for given := range c.mayOccur.Row(s).All() {
			if given != 0 {
				l.allow(d, d.implies.Row(s*classes+given), given)
			}
		}
	}
}

// Pending returns the sets that are demanded in a state, those that conjuncts demand outright
// first. It reports false if a conjunct forbids one of them. The next call reuses the slice.
func (l *Landmarks) Pending(state int32) (sets []int32, possible bool) {
	a := l.automaton
	for _, set := range l.pending {
		l.isPending[set] = false
	}
	l.pending = l.pending[:0]
	demand := func(d *demands, classes bitset.Set) {
		for class := range classes.All() {
			if set := d.setOf[class]; class != 0 && !l.isPending[set] {
				l.isPending[set], l.pending = true, append(l.pending, set)
			}
		}
	}
	for i, c := range a.Conjuncts {
		if c.Whole() {
			demand(&l.tables[i], l.tables[i].must.Row(a.Part(state, i)))
		}
	}
	for i := 0; i < len(l.pending); i++ {
		for _, m := range l.triggers[l.pending[i]] {
			c, d, s := a.Conjuncts[m.conjunct], &l.tables[m.conjunct], a.Part(state, int(m.conjunct))
			if !c.mayOccur.Row(s).Has(m.class) {
				return nil, false
			}
			demand(d, d.implies.Row(s*int32(len(c.Classes))+m.class))
		}
	}
	a.budget.Tick(4*len(a.Conjuncts) + 12*len(l.pending))
	return l.pending, true
}

// Vague reports whether a conjunct needs letters from the start without demanding any one class,
// as a choice does.
func (l *Landmarks) Vague(conjunct int) bool {
	c := l.automaton.Conjuncts[conjunct]
	if !c.Whole() || c.Accepting[0] {
		return false
	}
	for class := range l.tables[conjunct].must.Row(0).All() {
		if class != 0 {
			return false
		}
	}
	return true
}
