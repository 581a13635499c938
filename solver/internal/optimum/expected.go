package optimum

import (
	"slices"

	"example.com/compc/solver/internal/game"
	"example.com/compc/solver/internal/graph"
)

// leastPatience is the work in fractions, some hundredths of a second, that is never worth
// interrupting.
const leastPatience = 1 << 24

func (s *Solution) solveExpected() {
	p := s.problem
	s.stages = s.newStages(s.budget, p.Roots)
	s.stages.enter = func(phase string) {
		s.enter(phase)
		if phase == "cost" && p.EarlyPolicy && p.Worth == nil {
			s.reportLikelyPolicy()
		}
	}
	var optimal graph.Policy
	if p.Progress != nil {
		s.stages.solver.OnFractions = s.onceSlow(func() { s.reportPolicy(optimal) })
	}
	if p.Worth != nil || slices.ContainsFunc(p.Roots, func(root int32) bool { return s.regions.Possible[root] }) {
		s.stages.solve(s.graph, s.regions, s.mayGiveUp)
	}
	optimal = s.stages.policy()
	if p.Exact {
		s.stages.makeExact()
		optimal = s.stages.policy()
	}
	optimal = s.avoidRetries(s.avoidIdling(optimal))
	if p.Worth == nil {
		s.Policy = s.withCleanUp(optimal, s.expectedCleanUp)
	} else {
		s.Policy = optimal
	}
}

func (s *Solution) mayGiveUp(state int32) bool {
	return s.problem.Unmet == nil || !s.problem.Unmet[state]
}

// onceSlow returns a function for mdp.Solver.OnFractions that calls report once, when fractions
// take as much work as all that came before. So a report at most doubles the time.
func (s *Solution) onceSlow(report func()) func(ahead int64) {
	start, due, reported := s.budget.Work(), int64(0), false
	return func(ahead int64) {
		now := s.budget.Work()
		if due == 0 {
			due = now + max(now-start, leastPatience)
		}
		if !reported && (now+ahead > due || s.problem.impatient) {
			reported = true
			report()
		}
	}
}

func (s *Solution) reportLikelyPolicy() {
	b := s.budget.Scope()
	defer b.Close()
	likely := s.stages.chance.Plausible()
	s.reportPolicy(game.Solve(b, likely, likely.Regions(b), 1).Choice)
}

// reportPolicy reports the given policy or, if that is nil, one that takes near ties for ties.
func (s *Solution) reportPolicy(policy graph.Policy) {
	interim := *s
	interim.budget = s.budget.Scope()
	defer interim.budget.Close()
	if policy == nil {
		rough := s.newStages(interim.budget, s.problem.Roots)
		rough.rough = true
		if solved := rough.solve(s.graph, s.regions, s.mayGiveUp); solved {
			policy = rough.policy()
		}
		interim.rough = rough
	}
	cleansUp := s.problem.Worth != nil && policy != nil
	if policy == nil {
		policy = game.Solve(interim.budget, s.graph, s.regions, 1).Choice
	}
	if !cleansUp {
		policy = interim.withCleanUp(policy, interim.worstCaseCleanUp)
	}
	interim.Policy = policy
	interim.enter(s.phase)
}
