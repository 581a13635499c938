package automaton

import (
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/bitset"
	"example.com/compc/solver/internal/intern"
)

// unread marks a transition that has not been worked out.
const unread = -2

// A conjunct's automaton is built whole only within these sizes. A larger one may be exponential,
// while the services may lead through a small part of it.
const (
	eagerStates = 1 << 14
	eagerWork   = 1 << 22
)

// A Conjunct is the automaton of one part of a task.
type Conjunct struct {
	*DFA
	field intern.Field
	// lazy is set if the table is filled on demand. Otherwise the DFA is whole and minimal.
	lazy *lazyStates
	// restless tells that letters of class 0 may change the state.
	restless bool
	// For each state of a whole DFA, the classes that may yet occur in an accepted trace, and
	// those that may yet lead from a state to another live one.
	mayOccur, mayMove bitset.Matrix
}

// Whole reports whether the DFA is complete and minimal.
func (c *Conjunct) Whole() bool { return c.lazy == nil }

type lazyStates struct {
	*obligations
	states []obligation
	ids    map[obligation]int32
	cubes  map[obligation][]obligation
}

// newLazy returns the conjunct for f with its start state alone.
func newLazy(o *obligations, f term) *Conjunct {
	c := &Conjunct{
		DFA: &DFA{Classes: [][]int32{nil}}, restless: true,
		lazy: &lazyStates{obligations: o, ids: map[obligation]int32{}},
	}
	for _, letter := range o.letters(f) {
		c.Classes = append(c.Classes, []int32{letter})
	}
	c.state(o.promise(f))
	return c
}

func (c *Conjunct) state(f obligation) int32 {
	if f == never {
		return Dead
	}
	l := c.lazy
	id, ok := l.ids[f]
	if !ok {
		l.remember()
		id = int32(len(l.states))
		l.states, l.ids[f] = append(l.states, f), id
		c.Accepting = append(c.Accepting, l.accepts(f))
		c.Next = budget.Grow(l.budget, c.Next, len(c.Classes))
		for range c.Classes {
			c.Next = append(c.Next, unread)
		}
	}
	return id
}

func (c *Conjunct) remainder(state, class int32) obligation {
	letter := int32(-1)
	if class != 0 {
		letter = c.Classes[class][0]
	}
	return c.lazy.after(c.lazy.states[state], letter)
}

func (c *Conjunct) step(state, class int32) int32 {
	at := int(state)*len(c.Classes) + int(class)
	if c.Next[at] == unread {
		target := c.state(c.remainder(state, class))
		c.Next[at] = target
	}
	return c.Next[at]
}

// choices returns the successors in the NFA.
func (c *Conjunct) choices(state, class int32) []int32 {
	if c.lazy.cubes == nil {
		c.lazy.cubes = map[obligation][]obligation{}
	}
	var targets []int32
	for _, cube := range c.lazy.alternatives(c.remainder(state, class), c.lazy.cubes) {
		targets = append(targets, c.state(cube))
	}
	return targets
}

// complete returns the whole minimal automaton if that is small enough to build, and else c.
func (c *Conjunct) complete() *Conjunct {
	l := c.lazy
	limit := l.entries + l.unfolded + eagerWork
	for s := int32(0); int(s) < len(l.states); s++ {
		for class := range int32(len(c.Classes)) {
			if len(l.states) > eagerStates || l.entries+l.unfolded > limit {
				return c
			}
			c.step(s, class)
		}
	}
	minimal, _ := c.Minimize(l.budget)
	budget.Free(l.budget, c.Next)
	return newWhole(l.budget, minimal)
}

func newWhole(b *budget.Budget, d *DFA) *Conjunct {
	states, classes := len(d.Accepting), len(d.Classes)
	c := &Conjunct{DFA: d, mayOccur: bitset.NewMatrix(b, states, classes), mayMove: bitset.NewMatrix(b, states, classes)}
	for s := range int32(states) {
		c.restless = c.restless || d.Row(s)[0] != s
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
