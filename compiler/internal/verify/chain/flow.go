package chain

import (
	"slices"

	"example.com/compc/compiler/internal/verify/figure"
	"example.com/compc/lang/model"
)

// A Flow tells what the runs from the start do in a group of states that share a transition.
type Flow struct {
	// These count the expected visits: given success, given failure, and over all runs. An
	// expectation given what never happens is 0.
	Success, Failure, All figure.Number
	// Lost has, for each outcome, the chance that it is the one that puts success out of reach.
	Lost []figure.Number
	// sums has what Rate needs of each outcome.
	sums []sums[figure.Number]
}

// The sums over a group's states of N or A there, times V, Q or W after an outcome.
type sums[T any] struct{ nv, nq, nw, av, aq T }

// An Outlook is a rough idea of how the runs go at a state.
type Outlook struct {
	// Visits is over all runs. The others are from there on, and Cost is the query's objective.
	Visits, Success, Failure, Cost float64
}

// Flows tell where the runs of a chain go.
type Flows struct {
	Groups []Flow
	// Outlooks has one for each state.
	Outlooks []Outlook
	// Success and Failure are the chances from the start.
	Success, Failure figure.Number
	cost, scale      figure.Number
	allRuns          bool
}

// Flows adds up the expected visits by group. Each state with a transition must have a group from 0
// up to size, all outcomes must have probabilities, and the query must have one objective.
//
// The chance of success from the origin is the one that Rate is to tell of, as that from the start
// may count a risk several times.
//
// The visits N solve N(t) = [t is the start] + Σ N(s)·p, and N(s)·V(s)/V(start) of them fall on a
// successful run. The chance of failure Q is solved for as V is. As with the values, nothing is
// subtracted, so small numbers keep their digits.
func (c *Chain) Flows(groups []int32, size int, origin int32, q Query) *Flows {
	if q.Exact {
		return flows(solve(c, fractions, q), groups, size, origin, q)
	}
	return flows(solve(c, floats, q), groups, size, origin, q)
}

func flows[T number[T]](s *solution[T], groups []int32, size int, origin int32, q Query) *Flows {
	s.budget.Reserve(96 * s.graph.Len())
	chance, cost := s.chance.values, s.costs[0].values
	failure := s.totals(func(state int32) (T, bool) {
		if s.verdicts[state] == model.Impossible {
			return s.one, true
		}
		return s.zero, s.verdicts[state] >= model.AlmostSure
	}).values
	visits := slices.Repeat([]T{s.zero}, s.graph.Len())
	visits[0] = s.one
	s.forward(visits)
	paid := s.paid(visits, q)

	type tally struct {
		success, failure, all T
		lost                  []T
		sums                  []sums[T]
	}
	tallies := slices.Repeat([]tally{{success: s.zero, failure: s.zero, all: s.zero}}, size)
	result := &Flows{Success: chance[0].figure(), Failure: failure[0].figure(), allRuns: q.AllRuns}
	result.scale = chance[origin].figure().Quo(result.Success)
	result.cost = cost[0].figure().Quo(result.Success)
	for state, n := range visits {
		remaining := cost[state]
		if !q.AllRuns && s.verdicts[state] != model.Impossible {
			remaining = remaining.quo(chance[state])
		}
		result.Outlooks = append(result.Outlooks, Outlook{n.approximate(), chance[state].approximate(), failure[state].approximate(), remaining.approximate()})
		transition := s.graph.Transition(int32(state))
		if transition == nil {
			continue
		}
		t := &tallies[groups[state]]
		if t.lost == nil {
			t.lost = slices.Repeat([]T{s.zero}, len(transition.Outcomes))
			t.sums = slices.Repeat([]sums[T]{{s.zero, s.zero, s.zero, s.zero, s.zero}}, len(transition.Outcomes))
		}
		t.success, t.failure, t.all = t.success.add(n.mul(chance[state])), t.failure.add(n.mul(failure[state])), t.all.add(n)
		for k, target := range s.graph.Successors(int32(state)) {
			s.budget.Tick(8 * (1 + n.bytes()))
			if s.verdicts[state] != model.Impossible && s.verdicts[target] == model.Impossible {
				t.lost[k] = t.lost[k].add(n.mul(s.constant(transition.Outcomes[k].Probability)))
			}
			old, a, v, q := t.sums[k], paid[state], chance[target], failure[target]
			t.sums[k] = sums[T]{old.nv.add(n.mul(v)), old.nq.add(n.mul(q)), old.nw.add(n.mul(cost[target])), old.av.add(a.mul(v)), old.aq.add(a.mul(q))}
		}
	}
	for _, t := range tallies {
		s.budget.Reserve(512 * (1 + len(t.lost)))
		s.budget.Tick(64 * (1 + len(t.lost)))
		flow := Flow{Success: t.success.figure().Quo(result.Success), Failure: t.failure.figure().Quo(result.Failure), All: t.all.figure()}
		for k, x := range t.sums {
			flow.Lost = append(flow.Lost, t.lost[k].figure())
			flow.sums = append(flow.sums, sums[figure.Number]{x.nv.figure(), x.nq.figure(), x.nw.figure(), x.av.figure(), x.aq.figure()})
		}
		result.Groups = append(result.Groups, flow)
	}
	return result
}

// paid returns A, which sums over the visits to each state what the run has paid, that step included.
// It solves A(t) = N(t)·cost(t) + Σ A(s)·p. It is left at 0 where it does not matter to Rate.
func (s *solution[T]) paid(visits []T, q Query) []T {
	paid := slices.Repeat([]T{s.zero}, len(visits))
	if q.AllRuns || s.verdicts[0] != model.Possible {
		return paid
	}
	amount := s.amounts(q.Objectives[0])
	for state, n := range visits {
		if transition := s.graph.Transition(int32(state)); transition != nil {
			paid[state] = n.mul(amount(transition))
		}
	}
	return s.forward(paid)
}

// Rate returns the derivatives of the chance of success and of the query's objective, as
// probability moves from one outcome of a group's transition to another.
//
// Each visit that changes its outcome trades one future for another. So V(start) changes by Σ N·ΔV,
// and W(start) by Σ N·ΔW. Given success, what was paid before counts only if the run succeeds,
// which adds Σ A·ΔV; the objective is then W/V.
func (f *Flows) Rate(group, from, to int) (chance, cost figure.Number) {
	old, changed := f.Groups[group].sums[from], f.Groups[group].sums[to]
	// ΔV is also −ΔQ, and the smaller pair has more digits to spare.
	chance, sunk := changed.nv.Sub(old.nv), changed.av.Sub(old.av)
	if changed.nq.Add(old.nq).Cmp(changed.nv.Add(old.nv)) < 0 {
		chance, sunk = old.nq.Sub(changed.nq), old.aq.Sub(changed.aq)
	}
	cost = changed.nw.Sub(old.nw)
	if f.allRuns {
		return chance, cost
	}
	return chance.Mul(f.scale), cost.Sub(sunk.Neg()).Sub(f.cost.Mul(chance)).Quo(f.Success)
}
