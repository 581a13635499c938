// Package automaton turns LTLf over single actions into automata.
//
// A task is split into conjuncts. Each gets its own automaton, whose states are what is left of
// the formula after the letters so far. The task's automaton is never multiplied out: its states
// are tuples of the conjuncts' states, numbered as they are reached.
package automaton

import (
	"iter"
	"math"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/intern"
)

// Two letters always exist. Each action that a formula names has a letter of its own after them.
const (
	// Hidden is the letter of an action that the trace leaves out.
	Hidden = iota
	// Unnamed is the letter of every action that no formula names.
	Unnamed
)

// An Automaton is the product of its conjuncts.
type Automaton struct {
	Conjuncts []*Conjunct
	// Start is Dead if some conjunct accepts nothing.
	Start int32
	// Letters is one more than the greatest letter.
	Letters int

	budget    *budget.Budget
	letterOf  map[string]int32
	nfa       bool
	mentions  [][]mention // by letter, in the order of the conjuncts
	restless  []int32
	layout    intern.Layout
	tuples    *intern.Table
	accepting []bool
	scratch   []uint64
	reactions *reactions
}

// A mention is the class of a letter in a conjunct.
type mention struct {
	conjunct, class int32
}

// New returns the automaton for the conjunction of formulas, over the actions that can occur in a
// trace. If nfa is set, it is the nondeterministic one.
func New(b *budget.Budget, formulas []*model.Formula, actions []string, nfa bool) *Automaton {
	a := &Automaton{budget: b, Letters: Unnamed + 1, letterOf: make(map[string]int32, len(actions)), nfa: nfa}
	for _, action := range actions {
		a.letterOf[action] = Unnamed
	}
	t := newTerms(b, func(action string) (int32, bool) {
		if a.letterOf[action] == Unnamed {
			a.letterOf[action] = int32(a.Letters)
			a.Letters++
		}
		letter, ok := a.letterOf[action]
		return letter, ok
	})
	roots := make([]term, len(formulas))
	for i, f := range formulas {
		roots[i] = t.of(f, true)
	}
	o := newObligations(t)
	if nfa {
		for _, f := range t.conjuncts(roots, 0) {
			a.Conjuncts = append(a.Conjuncts, newLazy(o, f))
		}
	} else {
		a.Conjuncts = divide(o, roots)
	}
	a.link()
	return a
}

// Product returns the product of minimal DFAs over the given number of letters.
func Product(b *budget.Budget, dfas []*DFA, letters int) *Automaton {
	a := &Automaton{budget: b, Letters: letters}
	for _, d := range dfas {
		a.Conjuncts = append(a.Conjuncts, newWhole(b, d))
	}
	a.link()
	return a
}

func (a *Automaton) link() {
	a.mentions = make([][]mention, a.Letters)
	for i, c := range a.Conjuncts {
		if len(c.Accepting) == 0 {
			a.Start = Dead
			return
		}
		most := len(c.Accepting) - 1
		if !c.Whole() {
			most = math.MaxInt32
		}
		c.field = a.layout.Field(most)
		if c.restless {
			a.restless = append(a.restless, int32(i))
		}
		for class, letters := range c.Classes {
			for _, letter := range letters {
				a.mentions[letter] = append(a.mentions[letter], mention{int32(i), int32(class)})
			}
		}
	}
	a.tuples, a.scratch = intern.New(a.budget, a.layout.Width()), make([]uint64, a.layout.Width())
	a.Start = a.number(a.scratch)
}

// Letter returns the letter of an action. An action that New was not given is Hidden.
func (a *Automaton) Letter(action string) int32 { return a.letterOf[action] }

// Deterministic reports whether Successors never returns more than one state.
func (a *Automaton) Deterministic() bool { return !a.nfa }

// Accepting reports whether a trace may end in state.
func (a *Automaton) Accepting(state int32) bool { return a.accepting[state] }

// Part returns the state of one conjunct within a state.
func (a *Automaton) Part(state int32, conjunct int) int32 {
	return a.Conjuncts[conjunct].field.Get(a.tuples.Key(state))
}

// Changed yields the conjuncts whose states differ between two states, or all if from is Dead.
// States that are looked at in turn mostly differ in few, so analyses update only those.
func (a *Automaton) Changed(from, to int32) iter.Seq[int] {
	if from != Dead {
		return a.layout.Differing(a.tuples.Key(from), a.tuples.Key(to))
	}
	return func(yield func(int) bool) {
		for i := 0; i < len(a.Conjuncts) && yield(i); i++ {
			continue
		}
	}
}

// State returns the state that is made of the given live states of the conjuncts.
func (a *Automaton) State(parts []int32) int32 {
	for i, c := range a.Conjuncts {
		c.field.Set(a.scratch, parts[i])
	}
	return a.number(a.scratch)
}

func (a *Automaton) number(tuple []uint64) int32 {
	a.budget.Tick(16 + 2*len(tuple))
	a.accepting = budget.Grow(a.budget, a.accepting, 1)
	id, added := a.tuples.Add(tuple)
	if added {
		rejects := func(c *Conjunct) bool { return !c.Accepting[c.field.Get(tuple)] }
		a.accepting = append(a.accepting, !slices.ContainsFunc(a.Conjuncts, rejects))
		a.budget.Tick(len(a.Conjuncts))
	}
	return id
}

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
		named, others := a.mentions[letter], a.restless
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
	tuple, moved := a.tuples.Key(state), false
	for c, class := range a.readers(letter) {
		from := c.field.Get(tuple)
		to := c.step(from, class)
		if to == Dead {
			return Dead
		}
		if to == from {
			continue
		}
		if !moved {
			copy(a.scratch, tuple)
			moved = true
		}
		c.field.Set(a.scratch, to)
	}
	if !moved {
		return state
	}
	return a.number(a.scratch)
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
		for _, to := range c.choices(c.field.Get(a.tuples.Key(state)), class) {
			for _, partial := range states {
				copy(a.scratch, a.tuples.Key(partial))
				c.field.Set(a.scratch, to)
				grown = append(grown, a.number(a.scratch))
			}
		}
		states = grown
	}
	return states
}
