package automaton

import (
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/bitset"
	"example.com/compc/solver/internal/intern"
)

// A conjunct's automaton is built whole only within these sizes. A larger one may be exponential,
// while the services may lead through a small part of it.
const (
	eagerStates = 1 << 14
	eagerWork   = 1 << 22
	// deferringWork takes the place of eagerWork once a diagram has proved too large.
	deferringWork = 1 << 16
	// An automaton is given up early if, at branchingStates, each state has still led to so many new ones.
	branching       = 5
	branchingStates = 1 << 10
)

// A Conjunct is the automaton of one part of a task.
type Conjunct struct {
	*DFA
	// Ensured tells that runs which fail must meet it too.
	Ensured bool

	field intern.Field
	// lazy is set if the table is filled on demand. Otherwise the DFA is whole and minimal.
	lazy *lazyStates
	// ownIgnored lists the letters of the ignored events that the formula asks about.
	ownIgnored []int32
	// readsUnnamed tells that letters of class 0 may change the state, as under X.
	readsUnnamed bool
	// For each state of a whole DFA, the classes that may yet occur in an accepted trace, and
	// those that may yet lead from a state to another live one.
	mayOccur, mayMove bitset.Matrix
	comparisons       *comparisons
}

// Whole reports whether the DFA is complete and minimal.
func (c *Conjunct) Whole() bool { return c.lazy == nil }

// rejects returns 1 if a state does not accept, and else 0.
func (c *Conjunct) rejects(state int32) int32 { return int32(truth(!c.Accepting[state])) }

// complete returns the whole minimal automaton if that is small enough to build, and else c.
func (c *Conjunct) complete() *Conjunct {
	l := c.lazy
	work, postponed := l.entries+l.unfolded, len(l.postponed)
	tooLarge := func(expanded int) bool {
		states, limit := len(l.states), eagerWork
		if len(l.postponed) > postponed {
			limit = deferringWork
		}
		multiplying := states > max(branchingStates, branching*expanded, branching*len(c.Classes))
		return states > eagerStates || multiplying || l.entries+l.unfolded-work > limit
	}
	for s := int32(0); int(s) < len(l.states); s++ {
		for class := range int32(len(c.Classes)) {
			if tooLarge(int(s)) {
				c.staysLazy()
				return c
			}
			c.step(s, class)
		}
	}
	minimal, _ := c.Minimize(l.budget)
	budget.Free(l.budget, c.Next)
	whole := newWhole(l.budget, minimal)
	whole.ownIgnored = c.ownIgnored
	return whole
}

func newWhole(b *budget.Budget, d *DFA) *Conjunct {
	states, classes := len(d.Accepting), len(d.Classes)
	c := &Conjunct{DFA: d, mayOccur: bitset.NewMatrix(b, states, classes), mayMove: bitset.NewMatrix(b, states, classes)}
	for s := range int32(states) {
		c.readsUnnamed = c.readsUnnamed || d.Row(s)[0] != s
		for class, t := range d.Row(s) {
			if t != Dead {
				c.mayOccur.Row(s).Add(int32(class))
			}
			if t != Dead && t != s {
				c.mayMove.Row(s).Add(int32(class))
			}
		}
	}
	d.settle(b, func(s int32) (changed bool) {
		for _, t := range d.Row(s) {
			if t != Dead && t != s {
				changed = c.mayOccur.Row(s).Unite(c.mayOccur.Row(t)) || changed
				changed = c.mayMove.Row(s).Unite(c.mayMove.Row(t)) || changed
			}
		}
		return changed
	})
	return c
}
