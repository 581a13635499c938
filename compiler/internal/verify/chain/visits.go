package chain

import (
	"math/big"
	"slices"
)

// forward solves X(t) = entering(t) + Σ X(s)·p in place. If runs enter once, at the start, X counts
// the expected visits. A loop that no outcome leaves keeps what enters it.
func (s *solution[T]) forward(visits []T) []T {
	s.budget.Reserve(40 * s.graph.Len())
	// Until its component is solved, a state holds what enters the component there.
	nothing, inside := slices.Repeat([]T{s.zero}, s.graph.Len()), make([]float64, s.graph.Len())
	sys := &system[T]{budget: s.budget, arithmetic: s.arithmetic, zero: s.zero, transposed: true}
	for i, component := range slices.Backward(s.components) {
		if s.graph.Transition(component[0]) == nil || s.traps[i] {
			continue
		}
		for i, state := range component {
			s.places[state], inside[state] = int32(i), -1
		}
		s.setUp(sys, component, nothing, inside)
		entries := make([]T, len(component))
		for i, state := range component {
			entries[i] = visits[state]
		}
		solveTransposed(sys, entries)
		for i, state := range component {
			visits[state] = sys.rows[i].value
			s.budget.Reserve(visits[state].bytes())
			for k, target := range s.graph.Successors(state) {
				s.budget.Tick(1 + visits[state].bytes())
				if inside[target] == 0 {
					p := s.constant(s.graph.Transition(state).Outcomes[k].Probability)
					visits[target] = visits[target].add(visits[state].mul(p))
				}
			}
		}
		for _, state := range component {
			inside[state] = 0
		}
	}
	sys.reset(0)
	return visits
}

// solveTransposed sets each row's value to its expected visits, given the chance of entering at
// each row. It uses the entries up. An eliminated row hands what enters it on to its links, and
// gets its visits back from the rows that bypassed it.
func solveTransposed[T number[T]](s *system[T], entries []T) {
	handed := 0
	handOn := func() {
		for _, i := range s.eliminated[handed:] {
			s.rows[i].value = push(s, i, entries)
		}
		handed = len(s.eliminated)
	}
	s.reduce(func(sweeps int) bool {
		handOn()
		return s.spread != nil && s.spread(s, slices.Clone(entries), sweeps)
	})
	handOn()
	for _, i := range slices.Backward(s.eliminated) {
		r := &s.rows[i]
		s.budget.Tick(len(r.shares) * (1 + r.value.bytes()))
		for _, share := range r.shares {
			r.value = r.value.add(share.weight.mul(s.rows[share.target].value))
		}
	}
}

// push moves on what waits at a row, and returns the visits that it makes there.
func push[T number[T]](s *system[T], i int32, waiting []T) T {
	r := &s.rows[i]
	s.budget.Tick(1 + len(r.links))
	visits := waiting[i].quo(s.total(r))
	waiting[i] = s.zero
	for _, l := range r.links {
		waiting[l.target] = waiting[l.target].add(visits.mul(l.weight))
	}
	return visits
}

// spread sets the visits of the rows that are not eliminated, if so many sweeps prove them.
//
// Each sweep's visits are the last one's under a linear map with no negative entry. So if those of
// sweep k are at most ε of the sum so far in every row, all later ones add at most kε of the total.
func spread(s *system[wide], waiting []wide, sweeps int) bool {
	const missing = 1e-14
	order := nearestExitFirst(s)
	slices.Reverse(order)
	sums := make([]wide, len(s.rows))
	for sweep := 1; sweep <= sweeps; sweep++ {
		epsilon, settled := wideOf(new(big.Rat).SetFloat64(missing/float64(sweep))), true
		for _, i := range order {
			visits := push(s, i, waiting)
			sums[i] = sums[i].add(visits)
			settled = settled && !sums[i].mul(epsilon).less(visits)
		}
		if settled {
			for _, i := range order {
				s.rows[i].value = sums[i]
			}
			return true
		}
	}
	return false
}
