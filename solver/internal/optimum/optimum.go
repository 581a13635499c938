// Package optimum answers a task on an explicit graph: its verdict, its values and a policy.
//
// A run ends in success at graph.Goal, or by giving up. A policy gives up by making no choice,
// which it may do in every state but those that are marked as unmet.
package optimum

import (
	"math/big"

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
	// Roots are the states whose values and policy are wanted.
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

	// Progress, if set, is called before each phase of the work with what is proven so far. The
	// solution is only valid during the call.
	Progress func(phase string, sofar *Solution)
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
	// ends almost surely. It never gives up in an unmet state. It is nil if no root can succeed.
	Policy graph.Policy

	budget  *budget.Budget
	problem Problem
	graph   *graph.Graph
	regions graph.Regions
	values  func(root int32, v *Values)
}

// Solve solves a problem. The solution's memory is counted in b.
func Solve(b *budget.Budget, p Problem) *Solution {
	p.Objectives = max(1, p.Objectives)
	s := &Solution{budget: b, problem: p, graph: p.Graph, regions: p.Graph.Regions(b)}
	switch p.Criterion {
	case VerdictOnly:
	case WorstCase:
		s.enter("cost")
		strategy := game.Solve(b, s.graph, s.regions, false)
		s.Policy = strategy.Choice
		s.values = func(root int32, v *Values) {
			v.Objectives[0] = mdp.Bounds{Low: strategy.Cost(root), High: strategy.Cost(root)}
		}
	case Expected:
		s.enter("probability")
		chance := mdp.SolveChance(b, s.graph, s.regions, p.Roots)
		cost := mdp.SolveCost(chance, p.Exact)
		s.Policy = cost.Policy
		s.values = func(root int32, v *Values) {
			v.Probability = chance.Bounds(root)
			if s.regions.Possible[root] {
				v.Objectives[0] = cost.Bounds(root)
			}
		}
	}
	return s
}

func (s *Solution) enter(phase string) {
	if s.problem.Progress != nil {
		s.problem.Progress(phase, s)
	}
}

// Verdict returns the verdict of any state.
func (s *Solution) Verdict(state int32) model.Verdict {
	return s.graph.Verdict(s.budget, s.regions, state)
}

// Values returns bounds on the optimal values from a root.
func (s *Solution) Values(root int32) Values {
	v := Values{Objectives: make([]mdp.Bounds, s.problem.Objectives)}
	if s.values != nil {
		s.values(root, &v)
	}
	return v
}

// Cycles reports whether some run of the policy from a root goes on for ever.
func (s *Solution) Cycles(root int32) bool { return s.graph.Cycles(s.budget, s.Policy, root) }
