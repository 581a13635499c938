package automaton

import (
	"iter"
	"slices"

	"example.com/compc/solver/budget"
)

// class returns the class of a letter in a conjunct.
func (a *Automaton) class(conjunct, letter int32) int32 {
	mentions := a.mentions[letter]
	at, found := slices.BinarySearchFunc(mentions, conjunct, func(m mention, c int32) int { return int(m.conjunct - c) })
	if !found {
		return 0
	}
	return mentions[at].class
}

// readers yields the conjuncts that letter may change, each with its class for the letter.
func (a *Automaton) readers(letter int32) iter.Seq2[*Conjunct, int32] {
	return func(yield func(*Conjunct, int32) bool) {
		if letter == Hidden {
			return
		}
		named, others := a.mentions[letter], a.unnamedReaders
		a.budget.Tick(2 * (len(named) + len(others)))
		for len(named) > 0 || len(others) > 0 {
			var m mention
			if len(others) == 0 || len(named) > 0 && named[0].conjunct <= others[0] {
				m, named = named[0], named[1:]
			} else {
				m = mention{others[0], 0}
			}
			if len(others) > 0 && others[0] == m.conjunct {
				others = others[1:]
			}
			if !yield(a.Conjuncts[m.conjunct], m.class) {
				return
			}
		}
	}
}

// Step returns the successor of a live state in a deterministic automaton.
func (a *Automaton) Step(state, letter int32) int32 {
	a.tuples.Unstage()
	var change int32
	for c, class := range a.readers(letter) {
		from := a.tuples.Get(state, c.field)
		to := c.step(from, class)
		if to == Dead {
			return Dead
		}
		if to != from {
			a.tuples.Stage(c.field, to)
			change += c.rejects(to) - c.rejects(from)
		}
	}
	return a.derive(state, change)
}

// derive numbers a state with the staged changes, by which so many more conjuncts reject.
func (a *Automaton) derive(state, change int32) int32 {
	a.rejecting = budget.Grow(a.budget, a.rejecting, 1)
	id, added := a.tuples.Derive(state)
	if added {
		a.rejecting = append(a.rejecting, a.rejecting[state]+change)
	}
	return id
}

// Successors returns the live successors of a live state.
func (a *Automaton) Successors(state, letter int32) []int32 {
	if !a.nfa {
		if next := a.Step(state, letter); next != Dead {
			return []int32{next}
		}
		return nil
	}
	states := []int32{state}
	for c, class := range a.readers(letter) {
		var grown []int32
		from := a.tuples.Get(state, c.field)
		for _, to := range c.choices(from, class) {
			for _, partial := range states {
				a.tuples.Unstage()
				a.tuples.Stage(c.field, to)
				grown = append(grown, a.derive(partial, c.rejects(to)-c.rejects(from)))
			}
		}
		states = grown
	}
	return states
}
