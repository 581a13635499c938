package chain

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
	"example.com/compc/solver/budget"
)

// maxDrift keeps bounds within a relative 1e-9 of each other.
const maxDrift = 4e-10

// A Query says which values to find.
type Query struct {
	Objectives []model.Objective
	// AllRuns asks for expectations over all runs, and not given success. The chain must have no trap.
	AllRuns bool
	// Exact asks for bounds that coincide. Otherwise they are tight.
	Exact bool
}

// Values holds the chance of success from each state, and the expectations from there on.
type Values interface {
	Probability(state int32) *solver.Value
	// Expected returns nil for an expectation given success where no run succeeds.
	Expected(objective int, state int32) *solver.Value
}

// Values solves a chain whose outcomes all have probabilities.
func (c *Chain) Values(q Query) Values {
	if !q.Exact {
		// Iteration is quicker, but its errors can pile up over thousands of components.
		for _, iterate := range []iterator[wide]{iterate, nil} {
			a := floats
			a.iterate = iterate
			v := solve(c, a, q)
			if v.proven() {
				return v
			}
		}
	}
	return solve(c, fractions, q)
}

// An arithmetic is a kind of number.
type arithmetic[T number[T]] struct {
	of  func(*big.Rat) T
	rat func(T) *big.Rat
	// rounding bounds the drift of one operation or conversion.
	rounding float64
	// iterate, if set, is tried on components that elimination is slow to solve.
	iterate iterator[T]
	// spread is the same for the transposed equations.
	spread func(s *system[T], waiting []T, sweeps int) bool
}

var (
	floats    = arithmetic[wide]{of: wideOf, rat: wide.rat, rounding: rounding, iterate: iterate, spread: spread}
	fractions = arithmetic[fraction]{
		of:  func(x *big.Rat) fraction { return fraction{x} },
		rat: func(x fraction) *big.Rat { return x.Rat },
	}
)

// A vector has a value for each state, and a bound on the drift of them all.
type vector[T any] struct {
	values []T
	drift  float64
}

type solution[T number[T]] struct {
	*Chain
	arithmetic[T]
	zero, one T
	constants map[*big.Rat]T
	allRuns   bool
	chance    vector[T]
	// costs has W for each objective.
	costs []vector[T]
	// places holds each state's index in its component.
	places []int32
}

func solve[T number[T]](c *Chain, a arithmetic[T], q Query) *solution[T] {
	c.budget.Reserve(24 * (1 + len(q.Objectives)) * c.graph.Len())
	s := &solution[T]{
		Chain: c, arithmetic: a, zero: a.of(new(big.Rat)), one: a.of(big.NewRat(1, 1)),
		allRuns: q.AllRuns, constants: map[*big.Rat]T{}, places: make([]int32, c.graph.Len()),
	}
	s.chance = s.totals(func(state int32) (T, bool) {
		if c.verdicts[state] >= model.AlmostSure {
			return s.one, true
		}
		return s.zero, c.verdicts[state] == model.Impossible
	})
	for _, objective := range q.Objectives {
		s.costs = append(s.costs, s.expect(objective))
	}
	return s
}

func (s *solution[T]) expect(objective model.Objective) vector[T] {
	amount := s.amounts(objective)
	cost := s.totals(func(state int32) (T, bool) {
		transition := s.graph.Transition(state)
		switch {
		case transition != nil && s.allRuns:
			return amount(transition), false
		case transition == nil || s.verdicts[state] == model.Impossible:
			return s.zero, true
		}
		return amount(transition).mul(s.chance.values[state]), false
	})
	// The chance is a factor of the rewards, and then the divisor.
	cost.drift += 2*s.chance.drift + 3*s.rounding
	return cost
}

// amounts returns a function that converts each transition's amount of an objective once.
func (s *solution[T]) amounts(objective model.Objective) func(*model.Transition) T {
	known := map[*model.Transition]T{}
	return func(transition *model.Transition) T {
		amount, ok := known[transition]
		if !ok {
			s.budget.Reserve(budget.MapEntry)
			amount = s.of(objective.Of(transition))
			known[transition] = amount
		}
		return amount
	}
}

func (s *solution[T]) constant(x *big.Rat) T {
	value, ok := s.constants[x]
	if !ok {
		s.budget.Reserve(budget.MapEntry)
		value = s.of(x)
		s.constants[x] = value
	}
	return value
}

// totals returns the expected sum of the rewards along the runs from each state. A sum ends at a
// state that is reported as last. A component's states must agree on that, and every component
// that cannot be left must be last.
func (s *solution[T]) totals(reward func(state int32) (value T, last bool)) vector[T] {
	result := vector[T]{values: make([]T, s.graph.Len())}
	// A state's drift is at least that of its successors; it is negative until the state is solved.
	drifts := make([]float64, s.graph.Len())
	sys := &system[T]{budget: s.budget, arithmetic: s.arithmetic, zero: s.zero}
	for _, component := range s.components {
		last := false
		for i, state := range component {
			s.budget.Tick(1)
			result.values[state], last = reward(state)
			if !last {
				s.places[state], drifts[state] = int32(i), -1
			}
		}
		if last {
			continue
		}
		drift := s.setUp(sys, component, result.values, drifts)
		sys.solve()
		drift += sys.drift
		for i, state := range component {
			result.values[state], drifts[state] = sys.rows[i].value, drift
			s.budget.Reserve(result.values[state].bytes())
		}
		result.drift = max(result.drift, drift)
	}
	sys.reset(0)
	return result
}

// setUp writes a component's equations, given its states' rewards and the values beyond it. It
// returns the greatest drift of those values, which the solution inherits as it is linear in them.
func (s *solution[T]) setUp(sys *system[T], component []int32, values []T, drifts []float64) (inherited float64) {
	sys.reset(len(component))
	for i, state := range component {
		r := &sys.rows[i]
		r.gain, r.exit = values[state], s.zero
		outcomes := s.graph.Transition(state).Outcomes
		for k, target := range s.graph.Successors(state) {
			switch p := s.constant(outcomes[k].Probability); {
			case target == state:
			case drifts[target] < 0:
				sys.addLink(int32(i), s.places[target], p)
			default:
				r.gain, r.exit = r.gain.add(p.mul(values[target])), r.exit.add(p)
				inherited = max(inherited, drifts[target])
				s.budget.Tick(r.gain.bytes())
			}
		}
		sys.finishRow(int32(i), len(outcomes)+2)
	}
	return inherited
}

// proven reports whether every drift is small. One that is not a number is not.
func (s *solution[T]) proven() bool {
	drift := s.chance.drift
	for _, cost := range s.costs {
		drift = max(drift, cost.drift)
	}
	return drift <= maxDrift
}

func (s *solution[T]) Probability(state int32) *solver.Value {
	if s.verdicts[state] != model.Possible {
		return bounds(s.rat(s.chance.values[state]), 0)
	}
	value := bounds(s.rat(s.chance.values[state]), s.chance.drift)
	if one := big.NewRat(1, 1); value.High.Cmp(one) > 0 {
		value.High = one
	}
	return value
}

func (s *solution[T]) Expected(objective int, state int32) *solver.Value {
	cost := s.costs[objective]
	switch {
	case s.allRuns:
		return bounds(s.rat(cost.values[state]), cost.drift)
	case s.verdicts[state] == model.Impossible:
		return nil
	}
	return bounds(s.rat(cost.values[state].quo(s.chance.values[state])), cost.drift)
}

// bounds returns the numbers within a drift of x, which must be at most maxDrift.
func bounds(x *big.Rat, drift float64) *solver.Value {
	if drift == 0 {
		return &solver.Value{Low: x, High: x}
	}
	// The margin covers both exp(drift) > 1 + drift and the rounding in the sums of drifts.
	const margin = 1.01
	one, radius := big.NewRat(1, 1), new(big.Rat).SetFloat64(drift*margin)
	low, high := new(big.Rat).Sub(one, radius), new(big.Rat).Add(one, radius)
	return &solver.Value{Low: low.Mul(low, x), High: high.Mul(high, x)}
}
