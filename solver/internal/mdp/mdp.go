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
	"math/big"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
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

// SolveChance returns the greatest probability, made exact if floats fall short.
func SolveChance(b *budget.Budget, g *graph.Graph, regions graph.Regions, roots []int32) *Chance {
	chance := (&Solver{Budget: b, Roots: roots}).Chance(g, regions)
	chance.Tighten()
	return chance
}

// A Cost is the first objective given success, and its policy.
type Cost struct {
	*Total
	Policy graph.Policy
}

// SolveCost solves the first objective given success, in fractions if exactly is set.
func SolveCost(chance *Chance, exactly bool) *Cost {
	cost := chance.solver.Total(chance.Optimal(), 0, chance)
	if exactly {
		cost.MakeExact()
	}
	cost.Tighten()
	return &Cost{cost, cost.Policy()}
}

func point(x *big.Rat) Bounds { return Bounds{x, x} }
