// Package optimum answers a task on an explicit graph: its verdict, its values and a policy.
//
// A run ends in success at graph.Goal, or by giving up. A policy gives up by making no choice,
// which it may do in every state but those that are marked as unmet. A state from which
// Goal is out of reach is lost, and the clean-up is how a policy goes on from there until it may
// give up.
package optimum

import (
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/game"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/mdp"
)

// A Criterion says how policies compare.
type Criterion int

// The criteria. Each includes the verdict.
const (
	// VerdictOnly asks for no values and no policy.
	VerdictOnly Criterion = iota
	// WorstCase is the least worst run, where runs compare by their objectives in order.
	WorstCase
	// Expected is the greatest probability, and then the least expectation of each objective given
	// success. With a worth it is the greatest gain, then the greatest probability, and then the
	// least expectation of each objective over all runs.
	Expected
)

// A Problem is a graph and what to optimise on it.
type Problem struct {
	Graph *graph.Graph
	// Roots are the states whose values and policy are wanted. There is at least one.
	Roots []int32
	// Unmet marks the states in which the trace does not meet every ensure clause, so that a run
	// may not give up there. It is nil, or has an entry for each state, false for Fail and Goal.
	// A run that is lost but must go on is an ordinary state that is marked and cannot reach Goal.
	// A marked state with no choices is one that no policy may risk.
	Unmet []bool

	Criterion Criterion
	// Objectives is how many of each label's amounts count. 0 stands for 1.
	Objectives int
	// Worth, if set, is what success is worth in units of the first objective. Only Expected uses it.
	Worth *big.Rat
	// Exact asks for bounds that coincide.
	Exact bool
	// ValuesOnly tells that the policy will not be followed, so it need not be more than the
	// values require. It is then nil in a game that cannot be won, and lacks the clean-up.
	ValuesOnly bool

	// Progress, if set, is called with what is proven so far: before each phase of the work, and
	// with a policy if fractions are taking long. The solution is only valid during the call.
	Progress func(phase string, sofar *Solution)
	// EarlyPolicy asks Progress for a policy as soon as the probability is known, unless there is a
	// worth. It keeps about that probability, and is the cheapest if the outcomes are kind.
	EarlyPolicy bool

	// impatient counts all work in fractions as long, so that tests can use small graphs.
	impatient bool
}

// Values are bounds on the values from one state. A side that is not known is nil, and so are both
// sides of a value that the state lacks.
type Values struct {
	// Probability and Gain belong to Expected.
	Probability, Gain mdp.Bounds
	// Objectives has an entry for each objective.
	Objectives []mdp.Bounds
}

// A Solution is what is proven of a problem. The values of a complete one are tight.
type Solution struct {
	// Policy is optimal once the solution is complete. Before that it is nil, or some policy that
	// ends almost surely. From a safe root it never gives up in an unmet state. It is nil under
	// VerdictOnly.
	Policy graph.Policy

	budget  *budget.Budget
	problem Problem
	phase   string
	// graph has the choices of the problem from which an end stays almost sure.
	graph      *graph.Graph
	regions    graph.Regions
	realizable []bool // nil until it is asked for

	strategy *game.Solution // under WorstCase
	stages   *stages        // under Expected
	rough    *stages        // set while fractions are taking long
	complete bool
}

// Solve solves a problem. The solution's memory is counted in b.
func Solve(b *budget.Budget, p Problem) *Solution {
	p.Objectives = max(1, p.Objectives)
	s := &Solution{budget: b, problem: p, graph: keepEndSure(b, p.Graph, p.Unmet)}
	s.regions = s.graph.Regions(b)
	switch p.Criterion {
	case VerdictOnly:
	case WorstCase:
		s.solveGame()
	case Expected:
		s.solveExpected()
	}
	s.complete = true
	return s
}

func (s *Solution) solveGame() {
	p := s.problem
	if p.ValuesOnly && !slices.ContainsFunc(p.Roots, func(root int32) bool { return s.Verdict(root) == model.Realizable }) {
		return
	}
	s.enter("cost")
	s.strategy = game.Solve(s.budget, s.graph, s.regions, p.Objectives)
	s.Policy = s.withCleanUp(s.strategy.Choice, s.worstCaseCleanUp)
}

func (s *Solution) enter(phase string) {
	s.phase = phase
	if s.problem.Progress != nil {
		s.problem.Progress(phase, s)
	}
}

// Verdict returns the verdict of any state.
func (s *Solution) Verdict(state int32) model.Verdict {
	if s.strategy != nil {
		return s.strategy.Verdict(state)
	}
	if !s.regions.AlmostSure[state] {
		return s.regions.Verdict(state)
	}
	if s.realizable == nil {
		s.realizable = s.graph.Realizable(s.budget, s.regions)
	}
	if s.realizable[state] {
		return model.Realizable
	}
	return model.AlmostSure
}

// Safe reports whether some policy from a state ends almost surely, in success or where it may give
// up. If so, Policy does from a root, even one that cannot succeed.
func (s *Solution) Safe(state int32) bool { return s.mayGiveUp(state) || len(s.graph.Rows[state]) > 0 }

// Values returns bounds on the optimal values from a root.
func (s *Solution) Values(root int32) Values {
	v := Values{Objectives: make([]mdp.Bounds, s.problem.Objectives)}
	switch {
	case s.strategy != nil:
		for i := range v.Objectives {
			amount := s.strategy.Amount(root, i)
			v.Objectives[i] = mdp.Bounds{Low: amount, High: amount}
		}
	case s.problem.Criterion != Expected:
	case !s.regions.Possible[root] && (s.problem.Worth == nil || !s.Safe(root)):
		// Under a worth failing runs count, so there are values wherever a run can end.
		v.Probability = mdp.Bounds{Low: new(big.Rat), High: new(big.Rat)}
	default:
		if s.rough != nil {
			s.rough.bound(root, &v)
		}
		s.stages.fill(root, &v)
	}
	return v
}

// Attained returns bounds on the values of Policy itself from a root.
func (s *Solution) Attained(root int32) Values {
	if s.complete || !s.regions.Possible[root] {
		return s.Values(root)
	}
	b := s.budget.Scope()
	defer b.Close()
	chain := s.graph.Follow(b, s.Policy, []int32{root})
	regions := chain.Regions(b)
	own := s.newStages(b, []int32{root})
	own.solve(chain, regions, func(state int32) bool { return len(chain.Rows[state]) == 0 })
	v := Values{Objectives: make([]mdp.Bounds, s.problem.Objectives)}
	own.fill(root, &v)
	return v
}

// Near returns about the probability and the first objective from a root that can succeed, in a
// complete solution under Expected. The second may be infinite.
func (s *Solution) Near(root int32) (probability, first float64) {
	return s.stages.chance.Near(root), s.stages.costs[0].Near(root)
}

// Cycles reports whether some run of the policy from a root goes on for ever. If success can be
// guaranteed from the first root, that is so there only if it is for every optimal policy.
func (s *Solution) Cycles(root int32) bool { return s.graph.Cycles(s.budget, s.Policy, root) }
