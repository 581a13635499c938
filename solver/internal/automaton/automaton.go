// Package automaton turns LTLf over the events of services into automata.
//
// An atom is a formula that one step meets or does not, and a fact is an atom about a service's
// state. An event is an action of a service with its outcome, and a letter stands for the events
// that no atom tells apart. An ignored event is no step of the trace, but it may change facts.
//
// A task is split into conjuncts. Each gets its own automaton, whose states are what is left of
// the formula after the letters so far, together with the facts that it asks about. It groups the
// letters into classes that it treats alike. The task's automaton is never multiplied out: its
// states are tuples of the conjuncts' states, numbered as they are reached.
package automaton

import (
	"iter"
	"math"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/intern"
)

// An Automaton is the product of its conjuncts.
type Automaton struct {
	Conjuncts []*Conjunct
	// Start is Dead if some conjunct accepts nothing.
	Start int32
	// Letters is one more than the greatest letter.
	Letters int
	// Ensured is the product of the ensured conjuncts alone, which come last. It is nil if there
	// are none.
	Ensured *Automaton

	budget         *budget.Budget
	nfa            bool
	mentions       [][]mention // by letter, in the order of the conjuncts
	unnamedReaders []int32
	layout         intern.Layout
	tuples         *intern.Vectors
	rejecting      []int32 // by state: how many conjuncts do not accept
	scratch        []uint64
	reactions      *reactions
}

// A mention is the class of a letter in a conjunct.
type mention struct {
	conjunct, class int32
}

// A Goal is what an automaton accepts.
type Goal struct {
	Required, Ensured []*model.Formula
	// NFA asks for the nondeterministic automaton.
	NFA bool
	// allowance, if set, limits every combination of obligations, so that small formulas defer.
	allowance int
}

// New returns the automaton for a goal, whose formulas the alphabet must have been made for.
func New(b *budget.Budget, al *Alphabet, goal Goal) *Automaton {
	al.number()
	a := &Automaton{budget: b, Letters: len(al.events), nfa: goal.NFA}
	o := newObligations(newTerms(b, al))
	translate := func(formulas []*model.Formula) []term {
		roots := make([]term, len(formulas))
		for i, f := range formulas {
			roots[i] = o.of(al.spelling(f), true)
		}
		return roots
	}
	// The states of the NFA are read off the diagrams, so those must be whole.
	o.mayDefer, o.fixedAllowance = !goal.NFA, goal.allowance
	if goal.NFA {
		for _, f := range o.conjuncts(translate(goal.Required), 0) {
			a.Conjuncts = append(a.Conjuncts, newLazy(o, f))
		}
	} else {
		a.Conjuncts = divide(o, translate(goal.Required))
	}
	ensured := divide(o, translate(goal.Ensured))
	a.Conjuncts = append(a.Conjuncts, ensured...)
	for _, c := range a.Conjuncts {
		c.listIgnored(al)
	}
	if len(ensured) > 0 {
		a.Ensured = &Automaton{budget: b, Letters: a.Letters}
		for _, c := range ensured {
			c.Ensured = true
			// The copy shares the table, and has its own place in a tuple.
			alone := *c
			a.Ensured.Conjuncts = append(a.Ensured.Conjuncts, &alone)
		}
		a.Ensured.link()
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
		if c.readsUnnamed {
			a.unnamedReaders = append(a.unnamedReaders, int32(i))
		}
		for class, letters := range c.Classes {
			for _, letter := range letters {
				a.mentions[letter] = append(a.mentions[letter], mention{int32(i), int32(class)})
			}
		}
	}
	a.tuples, a.scratch = intern.NewVectors(a.budget, a.layout.Width()), make([]uint64, a.layout.Width())
	a.Start = a.number(a.scratch)
}

// EnsuredPart returns the state of Ensured within a state.
func (a *Automaton) EnsuredPart(state int32) int32 {
	first := len(a.Conjuncts) - len(a.Ensured.Conjuncts)
	for i, c := range a.Ensured.Conjuncts {
		c.field.Set(a.Ensured.scratch, a.Part(state, first+i))
	}
	return a.Ensured.number(a.Ensured.scratch)
}

// Deterministic reports whether Successors never returns more than one state.
func (a *Automaton) Deterministic() bool { return !a.nfa }

// Accepting reports whether a trace may end in state.
func (a *Automaton) Accepting(state int32) bool { return a.rejecting[state] == 0 }

// Part returns the state of one conjunct within a state.
func (a *Automaton) Part(state int32, conjunct int) int32 {
	return a.tuples.Get(state, a.Conjuncts[conjunct].field)
}

// Changed yields the conjuncts whose states differ between two states, or all if from is Dead.
// States that are looked at in turn mostly differ in few, so analyses update only those.
func (a *Automaton) Changed(from, to int32) iter.Seq[int] {
	if from != Dead {
		return a.layout.Fields(a.tuples.Differences(from, to))
	}
	return func(yield func(int) bool) {
		for i := range a.Conjuncts {
			if !yield(i) {
				return
			}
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
	a.rejecting = budget.Grow(a.budget, a.rejecting, 1)
	id, added := a.tuples.Add(tuple)
	if added {
		var rejecting int32
		for _, c := range a.Conjuncts {
			rejecting += c.rejects(c.field.Get(tuple))
		}
		a.rejecting = append(a.rejecting, rejecting)
		a.budget.Tick(len(a.Conjuncts))
	}
	return id
}
