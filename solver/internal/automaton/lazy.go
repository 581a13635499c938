package automaton

import (
	"slices"

	"example.com/compc/solver/budget"
)

// unread marks a transition that has not been worked out.
const unread = -2

// A residual is a state of a conjunct: what is left of its formula, and which of the facts that it
// asks about hold. An event tells only the facts that change, so the rest are remembered.
type residual struct {
	rest   obligation
	facts  atomSet
	counts countList
}

// lazyStates is what a conjunct needs to fill in its table on demand.
type lazyStates struct {
	*obligations
	// events has, by class, the part of its events that the conjunct asks about.
	events []Event
	states []residual
	ids    map[residual]int32
	cubes  map[obligation][]obligation
	// indifference is worked out only for a conjunct that stays lazy.
	indifference indifference
	formula      term
	size         int // of the formula, in terms
}

// newLazy returns the conjunct for f with its start state alone.
//
// Ignored events that the conjunct does not ask about change nothing, unlike the steps in class 0.
// They may be many, so Hidden stands for them until listIgnored.
func newLazy(o *obligations, f term) *Conjunct {
	l := &lazyStates{obligations: o, formula: f, events: []Event{unnamed}, ids: map[residual]int32{}}
	c := &Conjunct{DFA: &DFA{Classes: [][]int32{nil}}, readsUnnamed: true, lazy: l}
	named, size := o.atomsOf(f)
	l.size, o.formulaSize = size, size
	classOf := map[Event]int{}
	for _, letter := range gather(o.alphabet.meeting, named) {
		o.budget.Tick(budget.Lookup)
		e := l.restrict(o.alphabet.events[letter], named)
		class, known := classOf[e]
		if !known {
			class, classOf[e] = len(l.events), len(l.events)
			l.events, c.Classes = append(l.events, e), append(c.Classes, nil)
		}
		c.Classes[class] = append(c.Classes[class], letter)
		if e.ignored {
			c.ownIgnored = append(c.ownIgnored, letter)
		}
	}
	if len(c.ownIgnored) < len(o.alphabet.ignored) {
		l.events, c.Classes = append(l.events, hidden), append(c.Classes, []int32{Hidden})
	}
	c.state(l.afterPast(f, named))
	return c
}

// listIgnored replaces Hidden in the conjunct's classes with the letters that it stands for.
func (c *Conjunct) listIgnored(al *Alphabet) {
	for class, letters := range c.Classes {
		if len(letters) == 0 || letters[0] != Hidden {
			continue
		}
		al.budget.Reserve(12 * len(al.ignored))
		al.budget.Tick(8 * len(al.ignored))
		others := slices.DeleteFunc(slices.Clone(al.ignored), func(letter int32) bool { return isListed(c.ownIgnored, letter) })
		c.Classes[class] = append(others, letters[1:]...)
		slices.Sort(c.Classes[class])
	}
}

// restrict returns what some atoms tell of an event.
func (l *lazyStates) restrict(e Event, named []int32) Event {
	al, isNamed := l.alphabet, func(id int32) bool { return isListed(named, id) }
	e.step, e.before, e.after = al.filter(e.step, isNamed), al.filter(e.before, isNamed), al.filter(e.after, isNamed)
	e.changes = al.countsOf(e.changes, named)
	switch {
	case e.before == e.after:
		e.before, e.after = noAtoms, noAtoms
	case e.after != noAtoms:
		// One fact suffices to tell the service, and events that end alike then share a class.
		e.before = noAtoms
	default:
		service := al.list[al.of(e.before)[0]].service
		e.before = named[slices.IndexFunc(named, func(id int32) bool { return al.list[id].isFact() && al.list[id].service == service })]
	}
	return e
}

// read returns the residual after a restricted event.
func (l *lazyStates) read(r residual, e Event) residual {
	al := l.alphabet
	if e.changes != 0 {
		r = al.recount(r, e.changes)
	}
	if changed := max(e.before, e.after); changed != noAtoms {
		service := al.list[al.of(changed)[0]].service
		r.facts = al.union(al.filter(r.facts, func(id int32) bool { return al.list[id].service != service }), e.after)
	}
	if !e.ignored {
		l.formulaSize = l.size
		r.rest = l.after(r.rest, al.union(r.facts, e.step))
	}
	return r
}

func (c *Conjunct) state(r residual) int32 {
	switch r.rest {
	case never:
		return Dead
	case always:
		r.facts, r.counts = noAtoms, 0
	}
	l := c.lazy
	id, ok := l.ids[r]
	if !ok {
		id = int32(len(l.states))
		remember(l.obligations, l.ids, r, id)
		l.states = append(l.states, r)
		c.Accepting = append(c.Accepting, l.accepts(r.rest))
		c.Next = budget.Grow(l.budget, c.Next, len(c.Classes))
		for range c.Classes {
			c.Next = append(c.Next, unread)
		}
	}
	return id
}

func (c *Conjunct) step(state, class int32) int32 {
	at := int(state)*len(c.Classes) + int(class)
	if c.Next[at] == unread {
		target := c.state(c.lazy.read(c.lazy.states[state], c.lazy.events[class]))
		c.Next[at] = target
	}
	return c.Next[at]
}

// choices returns the successors in the NFA. An ensured conjunct leaves no choice, since whether a
// run may give up must not depend on a guess.
func (c *Conjunct) choices(state, class int32) []int32 {
	if c.Ensured || c.lazy.events[class].ignored {
		if target := c.step(state, class); target != Dead {
			return []int32{target}
		}
		return nil
	}
	l := c.lazy
	if l.cubes == nil {
		l.cubes = map[obligation][]obligation{}
	}
	next := l.read(l.states[state], l.events[class])
	var targets []int32
	for _, cube := range l.alternatives(next.rest, l.cubes) {
		targets = append(targets, c.state(residual{cube, next.facts, next.counts}))
	}
	return targets
}
