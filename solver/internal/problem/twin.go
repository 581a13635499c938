package problem

import (
	"slices"

	"example.com/compc/solver/budget"
)

// Twin returns the problem for another engine, at a small part of the cost of lowering it again. It
// returns nil if a unit has several members, or the automaton has no twin.
func (p *Problem) Twin(b *budget.Budget) *Problem {
	if slices.ContainsFunc(p.Units, func(u *Unit) bool { return len(u.Members) > 1 }) {
		return nil
	}
	twin := *p
	twin.Automaton = p.Automaton.Twin(b)
	if twin.Automaton == nil {
		return nil
	}
	return &twin
}
