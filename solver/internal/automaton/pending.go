package automaton

import (
	"slices"

	"example.com/compc/solver/internal/bitset"
)

// A closure is the landmarks of one state.
type closure struct {
	// Urgency has, for each set, its place among the pending ones, from 1, or else 0. The sets that
	// conjuncts demand outright come first.
	Urgency []int32

	state          int32
	possible       bool
	outright       [][]int32 // by conjunct
	rules          []rule
	unnamedReaders []int32 // the conjuncts with a rule for class 0
	pending        []int32
	waiting        []int32

	examined, ruledOut []bool // by letter
}

// A rule is what follows if a class of a conjunct is yet to occur.
type rule struct {
	barred  bool
	implied []int32
}

func (d *demands) appendSets(sets []int32, classes bitset.Set, except int32) []int32 {
	for class := range classes.All() {
		if class != 0 && class != except {
			sets = append(sets, d.setOf[class])
		}
	}
	return sets
}

// update reads the demands of a conjunct in a state.
func (l *Landmarks) update(conjunct int, state int32) {
	c, d, s := l.automaton.Conjuncts[conjunct], &l.tables[conjunct], l.automaton.Part(state, conjunct)
	if !c.Whole() {
		return
	}
	l.automaton.budget.Tick(8 * len(c.Classes))
	l.outright[conjunct] = d.appendSets(l.outright[conjunct][:0], d.must.Row(s), 0)
	for class := int32(0); d.small && int(class) < len(c.Classes); class++ {
		r := &l.rules[d.firstRule+class]
		r.barred = !c.mayOccur.Row(s).Has(class)
		if !r.barred {
			r.implied = d.appendSets(r.implied[:0], d.implies.Row(s*int32(len(c.Classes))+class), class)
		}
	}
}

func (l *Landmarks) demand(sets []int32) {
	for _, set := range sets {
		if l.Urgency[set] == 0 {
			l.pending = append(l.pending, set)
			l.Urgency[set] = int32(len(l.pending))
		}
	}
}

func (l *Landmarks) follow(index int32) {
	if r := &l.rules[index]; r.barred {
		l.possible = false
	} else {
		l.demand(r.implied)
	}
}

// Visit sets Urgency for a state. It reports false if the conjuncts forbid a set that is pending.
func (l *Landmarks) Visit(state int32) (possible bool) {
	a := l.automaton
	if state == l.state {
		return l.possible
	}
	for conjunct := range a.Changed(l.state, state) {
		l.update(conjunct, state)
	}
	clear(l.Urgency)
	l.state, l.possible, l.pending, l.waiting = state, true, l.pending[:0], append(l.waiting[:0], l.unnamedReaders...)
	for _, sets := range l.outright {
		l.demand(sets)
	}
	for i := 0; i < len(l.pending) && l.possible; i++ {
		set := l.pending[i]
		for _, index := range l.triggers[set] {
			l.follow(index)
		}
		// A set that a conjunct does not name at all is in its class 0.
		l.waiting = slices.DeleteFunc(l.waiting, func(conjunct int32) bool {
			unnamed := !slices.ContainsFunc(l.Sets[set], func(letter int32) bool { return a.class(conjunct, letter) != 0 })
			if unnamed {
				l.follow(l.tables[conjunct].firstRule)
			}
			return unnamed
		})
	}
	l.possible = l.possible && l.choicesOpen()
	a.budget.Tick(len(a.Conjuncts) + 2*len(l.pending) + 4*len(l.unnamedReaders))
	return l.possible
}

// Pending lists the sets that the visited state demands, the most urgent first.
func (l *Landmarks) Pending() []int32 { return l.pending }

// Hopeless reports whether a state, whose letters have the given effects, demands a set of letters
// that are all barred. Effects add to Visit the bars of conjuncts that are large or do not name a
// letter, but are too dear to compute for every state that the search bounds.
func (l *Landmarks) Hopeless(state int32, effects *EffectVector) bool {
	open := func(letter int32) bool { return effects.Of(letter)&Barred == 0 }
	return !l.Visit(state) || slices.ContainsFunc(l.pending, func(set int32) bool { return !slices.ContainsFunc(l.Sets[set], open) })
}
