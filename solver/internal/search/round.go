package search

import (
	"math"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/game"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/mdp"
)

// A round solves both graphs once.
type round struct {
	*Search
	scratch             *budget.Budget
	restricted, relaxed side
}

type side struct {
	*graph.Graph
	regions graph.Regions
}

// solve reports what the tried moves prove. Unless that settles the objective, it returns the
// states to look at.
func (s *Search) solve() (fringe []int32, solved bool) {
	r := &round{Search: s, scratch: s.budget.Scope()}
	defer r.scratch.Close()
	restricted, relaxed := s.graphs(r.scratch)
	r.restricted, r.relaxed = side{restricted, restricted.Regions(r.scratch)}, side{relaxed, relaxed.Regions(r.scratch)}
	verdicts := finding.Finding{
		AtLeast: restricted.Verdict(r.scratch, r.restricted.regions, s.root),
		AtMost:  relaxed.Verdict(r.scratch, r.relaxed.regions, s.root),
	}
	s.request.Report(verdicts)
	s.verdictKnown = verdicts.AtLeast == verdicts.AtMost
	switch {
	case verdicts.AtMost == model.Impossible, s.objective == finding.Verdict && s.verdictKnown:
		return nil, true
	case s.objective == finding.Expected:
		return r.solveExpected()
	}
	return r.solveGame()
}

func near(x, y float64) bool { return math.Abs(x-y) <= 1e-10*max(x, y) }

func (r *round) solveExpected() (fringe []int32, solved bool) {
	relaxedChance := mdp.SolveChance(r.scratch, r.relaxed.Graph, r.relaxed.regions, []int32{r.root})
	relaxedCost := mdp.SolveCost(relaxedChance, false)
	relaxedPolicy := relaxedCost.Policy
	restrictedChance := mdp.SolveChance(r.scratch, r.restricted.Graph, r.restricted.regions, r.follow(relaxedPolicy, []int32{r.root}, nil))
	restrictedCost := mdp.SolveCost(restrictedChance, false)

	if restrictedChance.Bounds(r.root).High.Cmp(relaxedChance.Bounds(r.root).Low) >= 0 {
		restrictedChance.MakeExact()
		relaxedChance.MakeExact()
	}
	f := finding.Finding{Probability: mdp.Bounds{Low: restrictedChance.Bounds(r.root).Low, High: relaxedChance.Bounds(r.root).High}}
	if r.relaxed.regions.AlmostSure[r.root] {
		f.CostIfCertain = relaxedCost.Bounds(r.root).Low
	}
	policy := restrictedCost.Policy
	// Costs compare only between orchestrators with the very same probability.
	if f.Probability.Exact() {
		f.Cost = mdp.Bounds{Low: relaxedCost.Bounds(r.root).Low, High: restrictedCost.Bounds(r.root).High}
		solved = f.Cost.Tight()
		if solved && r.request.Exact {
			low, high := mdp.SolveCost(relaxedChance, true), mdp.SolveCost(restrictedChance, true)
			f.Cost, policy, relaxedPolicy = mdp.Bounds{Low: low.Bounds(r.root).Low, High: high.Bounds(r.root).High}, high.Policy, low.Policy
			solved = f.Cost.Exact()
			if !solved {
				r.report(f, policy)
				return r.fringe(relaxedPolicy, []int32{r.root}, nil), false
			}
		}
	}
	r.report(f, policy)
	if solved {
		return nil, true
	}
	return r.fringe(relaxedPolicy, []int32{r.root}, func(s int32) bool {
		return r.restricted.regions.Possible[s] && r.restricted.regions.AlmostSure[s] == r.relaxed.regions.AlmostSure[s] &&
			near(restrictedChance.Near(s), relaxedChance.Near(s)) && near(restrictedCost.Near(s), relaxedCost.Near(s))
	}), false
}

// solveGame needs the verdicts to agree in every state that the controller can reach, since it
// must win wherever it can and give up only where it must.
func (r *round) solveGame() (fringe []int32, solved bool) {
	free := r.objective == finding.Verdict
	restricted := game.Solve(r.scratch, r.restricted.Graph, r.restricted.regions, free)
	relaxed := game.Solve(r.scratch, r.relaxed.Graph, r.relaxed.regions, free)
	priced := !free && relaxed.Verdict(r.root) == model.Realizable
	sameVerdict := func(s int32) bool { return restricted.Verdict(s) == relaxed.Verdict(s) }
	agree := func(s int32) bool {
		r.budget.Tick(128)
		return sameVerdict(s) && (!priced || restricted.Cost(s) == nil || restricted.Cost(s).Cmp(relaxed.Cost(s)) == 0)
	}
	starts := []int32{r.root}
	if !free {
		if agree(r.root) {
			starts = slices.DeleteFunc(r.follow(restricted.Choice, starts, nil), sameVerdict)
		}
		r.report(finding.Finding{Cost: mdp.Bounds{Low: relaxed.Cost(r.root), High: restricted.Cost(r.root)}}, restricted.Choice)
	}
	return r.fringe(relaxed.Choice, starts, agree), len(starts) == 0
}

func (r *round) report(f finding.Finding, policy graph.Policy) {
	if r.objective == finding.Expected && f.Cost.Tight() {
		f.Retries = r.restricted.Cycles(r.scratch, policy, r.root)
	}
	if r.request.Controller && r.restricted.regions.Possible[r.root] {
		f.Controller = controller.Build(r.scratch, r.space, r.root, policy)
	}
	r.request.Report(f)
}

// follow lists the states that a policy reaches from starts, short of those that stop accepts.
func (r *round) follow(policy graph.Policy, starts []int32, stop func(int32) bool) []int32 {
	seen := budget.Make[bool](r.scratch, len(r.rows))
	var states []int32
	visit := func(targets []int32) {
		r.budget.Tick(16)
		for _, t := range targets {
			if !seen[t] && (stop == nil || !r.relaxed.regions.Possible[t] || !stop(t)) {
				states = budget.Append(r.scratch, states, t)
			}
			seen[t] = true
		}
	}
	visit(starts)
	for i := 0; i < len(states); i++ {
		if choice := policy(states[i]); choice != nil {
			visit(choice.Targets())
		}
	}
	return states
}

// fringe lists the states in which the relaxed policy takes the exit. It leaves out those
// behind a state in which the graphs agree, unless that leaves none.
func (r *round) fringe(policy graph.Policy, starts []int32, agree func(int32) bool) []int32 {
	fringe := slices.DeleteFunc(r.follow(policy, starts, agree), func(s int32) bool {
		return policy(s) == nil || int(policy(s).Label()) < len(r.restricted.Labels)
	})
	if len(fringe) == 0 && agree != nil {
		return r.fringe(policy, starts, nil)
	}
	return fringe
}
