// Package mdp optimises a Markov decision process, one objective at a time.
//
// A stage is one objective, solved over the choices that the stages before it left. All stages
// are one kind of problem: the best total of costs and of a prize at the end. Each is solved in
// floats with a proven relative error, its slack. Fractions are used where they are asked for or
// the floats fall short, and only on the candidates: the choices that floats cannot rule out.
//
// A backup is the value of a choice, given the values of its targets. A policy is proper if it
// stops almost surely.
package mdp

import (
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/linear"
)

// A Solver makes the stages of one problem.
type Solver struct {
	Budget *budget.Budget
	// Roots are the states whose values are wanted, with those that optimal choices lead to.
	Roots []int32
	// OnFractions, if set, is called all through the work in fractions, with a lower bound on the
	// steps of work that come next. It must not use this solver, but may read its stages' bounds.
	OnFractions func(ahead int64)

	pool *linear.Pool
}

func (s *Solver) numbers() *linear.Pool {
	if s.pool == nil {
		s.pool = linear.NewPool(s.Budget)
	}
	return s.pool
}
