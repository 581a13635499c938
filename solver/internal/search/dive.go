package search

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/relax"
)

// admit bounds the states that the space has newly numbered.
func (s *Search) admit() {
	for state := int32(len(s.rows)); int(state) < s.space.Len(); state++ {
		bound := s.relaxation.Bound(state)
		s.budget.Reserve(256 + (bound.Probability.Denom().BitLen()+len(bound.Amounts)*bound.Amounts.At(0).Denom().BitLen())/4)
		s.rows, s.bounds, s.stages = append(s.rows, nil), append(s.bounds, bound), append(s.stages, firstStage(bound))
	}
}

// try adds a candidate to the row of a state, unless it is there, and returns it with its value.
func (s *Search) try(state int32, candidate relax.Candidate) (graph.Choice, relax.Estimate) {
	choice := s.space.Choice(state, candidate.Move)
	s.admit()
	if !slices.Contains(s.rows[state], choice[0]) {
		s.rows[state] = budget.Append(s.budget, s.rows[state], choice...)
	}
	targets := choice.Targets()
	if !slices.ContainsFunc(targets, func(t int32) bool { return t != state && t != graph.Fail }) {
		return choice, relax.Lost.Estimate
	}
	return choice, relax.Backup(s.objective, &s.space.Labels[choice.Label()], func(i int) *relax.Value { return s.bounds[targets[i]] })
}

// expand tries the moves of a state, all of them or only until none can be better than the best so
// far. It stacks the successors of the best.
func (s *Search) expand(state int32, all bool) {
	var chosen graph.Choice
	var preferred []*problem.Move
	best := relax.Lost.Estimate
	s.stages[state] = exhausted
	for candidate := range s.relaxation.Rank(state, s.bounds[state], s.objective) {
		if chosen != nil && !all && !candidate.Estimate.Below(best) {
			s.stages[state] = partial
			break
		}
		choice, value := s.try(state, candidate)
		if value.Below(best) {
			chosen, best = choice, value
		}
		if candidate.Preferred() {
			preferred = append(preferred, candidate.Move)
		}
	}
	if s.bounds[state].As(s.objective).Below(best) {
		s.Loose = true
		for _, move := range preferred {
			s.relaxation.MarkLoose(move)
		}
	}
	if chosen != nil {
		for _, t := range slices.Backward(chosen.Targets()) {
			s.stack = budget.Append(s.budget, s.stack, t)
		}
	}
}

// dive expands the stacked states depth first, until there are limit states.
func (s *Search) dive(limit int) {
	for len(s.stack) > 0 && len(s.rows) < limit {
		state := s.stack[len(s.stack)-1]
		s.stack = s.stack[:len(s.stack)-1]
		if s.stages[state] == untried {
			s.expand(state, false)
		}
	}
}

// revisit expands the fringe. It then expands the oldest states until there are about
// minimum states, so that the rounds, each of which solves everything anew, are few.
func (s *Search) revisit(fringe []int32, minimum int) {
	for _, state := range fringe {
		s.expand(state, s.stages[state] == partial)
	}
	s.dive(2 * minimum)
	kept := len(s.stack)
	for ; int(s.oldest) < len(s.rows) && (len(s.rows) < minimum || len(fringe) == 0); s.oldest++ {
		if s.stages[s.oldest] != exhausted {
			s.expand(s.oldest, true)
			fringe = append(fringe, s.oldest)
		}
	}
	s.stack = s.stack[:kept]
}
