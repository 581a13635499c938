package problem

import (
	"slices"

	"example.com/compc/solver/budget"
)

// Fork returns the problem for one more engine, which shares all but the states of the automaton.
// Unless symmetric is set, each unit has one member. It returns nil if the task has to be lowered
// again for that.
func (p *Problem) Fork(b *budget.Budget, symmetric bool) *Problem {
	if !symmetric && slices.ContainsFunc(p.Units, func(u *Unit) bool { return len(u.Members) > 1 }) {
		return nil
	}
	fork := *p
	fork.Automaton = p.Automaton.Fork(b)
	if fork.Automaton == nil {
		return nil
	}
	return &fork
}
