package chain

import (
	"math/big"
	"slices"

	"example.com/compc/lang/model"
)

// A Flow tells what the runs from the start do in a group of states that share a transition.
type Flow struct {
	// Uses is the expected number of visits, given success.
	Uses *big.Rat
	// Lost has, for each outcome, the chance that it is the one that puts success out of reach.
	Lost []*big.Rat
}

// Flows adds up the expected visits by group. Each state with a transition must have a group from 0
// up to size, all outcomes must have probabilities, and some run must succeed.
//
// The visits N solve N(t) = [t is the start] + Σ N(s)·p, and N(s)·V(s)/V(start) of them fall on a
// successful run. As with the values, nothing is subtracted, so small numbers keep their digits.
func (c *Chain) Flows(groups []int32, size int) []Flow {
	s := solve(c, arithmetic[wide]{of: wideOf, rat: wide.rat, rounding: rounding, iterate: iterate}, Query{})
	uses, lost := make([]wide, size), make([][]wide, size)
	for state, visits := range countVisits(s) {
		transition, group := c.graph.Transition(int32(state)), groups[state]
		c.budget.Tick(1)
		if transition == nil {
			continue
		}
		uses[group] = uses[group].add(visits.mul(s.chance.values[state]))
		if lost[group] == nil {
			lost[group] = make([]wide, len(transition.Outcomes))
		}
		for k, target := range c.graph.Successors(int32(state)) {
			if c.verdicts[state] != model.Impossible && c.verdicts[target] == model.Impossible {
				lost[group][k] = lost[group][k].add(visits.mul(s.constant(transition.Outcomes[k].Probability)))
			}
		}
	}
	flows := make([]Flow, size)
	for i := range flows {
		c.budget.Reserve(64 * (1 + len(lost[i])))
		flows[i].Uses = uses[i].quo(s.chance.values[0]).rat()
		for _, chance := range lost[i] {
			flows[i].Lost = append(flows[i].Lost, chance.rat())
		}
	}
	return flows
}

// countVisits returns the expected visits to each state from which a run can go on to succeed.
func countVisits(s *solution[wide]) []wide {
	s.budget.Reserve(40 * s.graph.Len())
	// Until its component is solved, a state holds the chance of entering the component there.
	visits, nothing := make([]wide, s.graph.Len()), make([]wide, s.graph.Len())
	visits[0] = wideOne
	inside := make([]float64, s.graph.Len())
	sys := &system[wide]{budget: s.budget, arithmetic: s.arithmetic, transposed: true}
	for _, component := range slices.Backward(s.components) {
		if first := component[0]; s.verdicts[first] == model.Impossible || s.graph.Succeeded(first) {
			continue
		}
		for i, state := range component {
			s.places[state], inside[state] = int32(i), -1
		}
		s.setUp(sys, component, nothing, inside)
		entries := make([]wide, len(component))
		for i, state := range component {
			entries[i] = visits[state]
		}
		solveTransposed(sys, entries)
		for i, state := range component {
			visits[state] = sys.rows[i].value
			for k, target := range s.graph.Successors(state) {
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
func solveTransposed(s *system[wide], entries []wide) {
	handed := 0
	handOn := func() {
		for _, i := range s.eliminated[handed:] {
			s.rows[i].value = push(s, i, entries)
		}
		handed = len(s.eliminated)
	}
	s.reduce(func(sweeps int) bool {
		handOn()
		return spread(s, slices.Clone(entries), sweeps)
	})
	handOn()
	for _, i := range slices.Backward(s.eliminated) {
		r := &s.rows[i]
		s.budget.Tick(len(r.shares))
		for _, share := range r.shares {
			r.value = r.value.add(share.weight.mul(s.rows[share.target].value))
		}
	}
}

// push moves on what waits at a row, and returns the visits that it makes there.
func push(s *system[wide], i int32, waiting []wide) wide {
	r := &s.rows[i]
	s.budget.Tick(1 + len(r.links))
	visits := waiting[i].quo(s.total(r))
	waiting[i] = wide{}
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
