package automaton

import (
	"fmt"
	"slices"

	"example.com/compc/solver/budget"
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
	triggers  [][]int32 // by set: the rules of the classes that hold all of it
	closure
}

// The demands of one conjunct. Both tables are greatest fixed points.
type demands struct {
	setOf   []int32       // by class
	must    bitset.Matrix // by state: the classes in every accepted continuation
	implies bitset.Matrix // by state and class: those in every one that has that class
	small   bool
	// firstRule is the index of the rule for class 0, which the other classes' follow.
	firstRule int32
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
			a.budget.Tick(2 * budget.Lookup)
		}
		l.findMust(c, d)
		d.small = len(c.Classes) <= implyClasses && len(c.Next) <= implyCells
		if d.small {
			l.findImplies(c, d)
			d.firstRule, l.rules = int32(len(l.rules)), append(l.rules, make([]rule, len(c.Classes))...)
			if c.readsUnnamed {
				l.unnamedReaders = append(l.unnamedReaders, int32(i))
			}
		}
	}
	l.triggers, l.Urgency = make([][]int32, len(l.Sets)), make([]int32, len(l.Sets))
	l.state, l.outright = Dead, make([][]int32, len(a.Conjuncts))
	l.examined, l.ruledOut = make([]bool, a.Letters), make([]bool, a.Letters)
	for set, letters := range l.Sets {
		if len(letters) == 0 {
			continue
		}
		for _, m := range a.mentions[letters[0]] {
			a.budget.Tick(8 * len(letters))
			lacks := func(letter int32) bool { return a.class(m.conjunct, letter) != m.class }
			if l.tables[m.conjunct].small && !slices.ContainsFunc(letters, lacks) {
				l.triggers[set] = append(l.triggers[set], l.tables[m.conjunct].firstRule+m.class)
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
			if given != 0 || c.readsUnnamed {
				l.allow(d, d.implies.Row(s*classes+given), given)
			}
		}
	}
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
