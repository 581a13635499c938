package automaton

import (
	"slices"

	"example.com/compc/solver/budget"
)

// Fork returns an automaton that shares the conjuncts' tables, but numbers its own states and draws
// on another budget. It returns nil if some table is still being filled in.
func (a *Automaton) Fork(b *budget.Budget) *Automaton {
	if slices.ContainsFunc(a.Conjuncts, func(c *Conjunct) bool { return !c.Whole() }) {
		return nil
	}
	fork := &Automaton{budget: b, Letters: a.Letters, nfa: a.nfa}
	for _, c := range a.Conjuncts {
		b.Tick(budget.Lookup * len(c.Classes))
		own := *c
		own.comparisons = nil
		fork.Conjuncts = append(fork.Conjuncts, &own)
	}
	if a.Ensured != nil {
		fork.Ensured = a.Ensured.Fork(b)
	}
	fork.link()
	return fork
}
