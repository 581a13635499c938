package automaton

import (
	"slices"

	"example.com/compc/solver/budget"
)

// Twin returns an automaton for the same goal that shares the conjuncts' tables and numbers its own
// states, so that another engine can use it in turn. It returns nil if some table is still growing.
func (a *Automaton) Twin(b *budget.Budget) *Automaton {
	if slices.ContainsFunc(a.Conjuncts, func(c *Conjunct) bool { return !c.Whole() }) {
		return nil
	}
	twin := &Automaton{budget: b, Letters: a.Letters, nfa: a.nfa}
	for _, c := range a.Conjuncts {
		b.Tick(budget.Lookup)
		own := *c
		own.comparisons = nil
		twin.Conjuncts = append(twin.Conjuncts, &own)
	}
	if a.Ensured != nil {
		twin.Ensured = a.Ensured.Twin(b)
	}
	twin.link()
	return twin
}
