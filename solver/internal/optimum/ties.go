package optimum

import (
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/mdp"
)

// This file chooses among the policies that are optimal under Expected.

// idlingSize is the size of a graph up to which exact ties are too quick to notice.
const idlingSize = 1 << 15

// avoidIdling replaces a policy that takes free steps, in a small graph, with the optimal one that
// takes the fewest steps on average.
func (s *Solution) avoidIdling(policy graph.Policy) graph.Policy {
	if s.problem.ValuesOnly || s.stages.last == nil || s.graph.Size() > idlingSize || !s.takesFreeStep(policy) {
		return policy
	}
	one := big.NewRat(1, 1)
	solver := &mdp.Solver{Budget: s.budget, Roots: s.problem.Roots}
	steps := solver.Total(s.stages.last.Optimal().Priced(s.budget, func(*graph.Label) *big.Rat { return one }), 0, nil)
	if !steps.Estimated() {
		return policy
	}
	return steps.Policy()
}

func (s *Solution) takesFreeStep(policy graph.Policy) bool {
	scratch := s.budget.Scope()
	defer scratch.Close()
	return slices.ContainsFunc(s.graph.Follow(scratch, policy, s.problem.Roots).Rows, func(row []int32) bool {
		if len(row) == 0 || graph.Choice(row).Label() == graph.Link {
			return false
		}
		label := &s.graph.Labels[graph.Choice(row).Label()]
		return label.Free() && !slices.ContainsFunc(label.Later, func(amount *big.Rat) bool { return amount.Sign() != 0 })
	})
}

// avoidRetries prefers, where success can be guaranteed, an optimal policy that never retries.
// Floats mostly show that there is none, and else fractions decide.
func (s *Solution) avoidRetries(policy graph.Policy) graph.Policy {
	root, last := s.problem.Roots[0], s.stages.last
	if s.Verdict(root) != model.Realizable || !s.graph.Cycles(s.budget, policy, root) {
		return policy
	}
	scratch := s.budget.Scope()
	defer scratch.Close()
	if last.Candidates().Acyclic(scratch, root, policy) == nil {
		return policy
	}
	if acyclic := last.Optimal().Acyclic(s.budget, root, policy); acyclic != nil {
		return acyclic
	}
	return policy
}
