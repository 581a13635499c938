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
	scratch        *budget.Budget
	sober, hopeful side
}

type side struct {
	*graph.Graph
	regions graph.Regions
}

// solve reports what the tried moves prove. Unless that settles the objective, it returns the
// states to look at.
func (s *Search) solve() (doubts []int32, solved bool) {
	r := &round{Search: s, scratch: s.budget.Scope()}
	defer r.scratch.Close()
	sober, hopeful := s.graphs(r.scratch)
	r.sober, r.hopeful = side{sober, sober.Regions(r.scratch)}, side{hopeful, hopeful.Regions(r.scratch)}
	verdicts := finding.Finding{
		AtLeast: sober.Verdict(r.scratch, r.sober.regions, s.root),
		AtMost:  hopeful.Verdict(r.scratch, r.hopeful.regions, s.root),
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

func (r *round) solveExpected() (doubts []int32, solved bool) {
	hopefulChance := mdp.SolveChance(r.scratch, r.hopeful.Graph, r.hopeful.regions, []int32{r.root})
	hopefulCost := mdp.SolveCost(hopefulChance, false)
	hopefulPolicy := hopefulCost.Policy
	soberChance := mdp.SolveChance(r.scratch, r.sober.Graph, r.sober.regions, r.follow(hopefulPolicy, []int32{r.root}, nil))
	soberCost := mdp.SolveCost(soberChance, false)

	if soberChance.Bounds(r.root).High.Cmp(hopefulChance.Bounds(r.root).Low) >= 0 {
		soberChance.MakeExact()
		hopefulChance.MakeExact()
	}
	f := finding.Finding{Probability: mdp.Bounds{Low: soberChance.Bounds(r.root).Low, High: hopefulChance.Bounds(r.root).High}}
	if r.hopeful.regions.AlmostSure[r.root] {
		f.CostIfCertain = hopefulCost.Bounds(r.root).Low
	}
	policy := soberCost.Policy
	// Costs compare only between orchestrators with the very same probability.
	if f.Probability.Exact() {
		f.Cost = mdp.Bounds{Low: hopefulCost.Bounds(r.root).Low, High: soberCost.Bounds(r.root).High}
		if solved = f.Cost.Tight(); solved && r.request.Exact {
			low, high := mdp.SolveCost(hopefulChance, true), mdp.SolveCost(soberChance, true)
			f.Cost, policy, hopefulPolicy = mdp.Bounds{Low: low.Bounds(r.root).Low, High: high.Bounds(r.root).High}, high.Policy, low.Policy
			if solved = f.Cost.Exact(); !solved {
				r.report(f, policy)
				return r.doubts(hopefulPolicy, []int32{r.root}, nil), false
			}
		}
	}
	if r.report(f, policy); solved {
		return nil, true
	}
	return r.doubts(hopefulPolicy, []int32{r.root}, func(s int32) bool {
		return r.sober.regions.Possible[s] && r.sober.regions.AlmostSure[s] == r.hopeful.regions.AlmostSure[s] &&
			near(soberChance.Near(s), hopefulChance.Near(s)) && near(soberCost.Near(s), hopefulCost.Near(s))
	}), false
}

// solveGame needs the verdicts to agree in every state that the controller can reach, since it
// must win wherever it can and give up only where it must.
func (r *round) solveGame() (doubts []int32, solved bool) {
	free := r.objective == finding.Verdict
	sober := game.Solve(r.scratch, r.sober.Graph, r.sober.regions, free)
	hopeful := game.Solve(r.scratch, r.hopeful.Graph, r.hopeful.regions, free)
	priced := !free && hopeful.Verdict(r.root) == model.Realizable
	sameVerdict := func(s int32) bool { return sober.Verdict(s) == hopeful.Verdict(s) }
	agree := func(s int32) bool {
		r.budget.Tick(128)
		return sameVerdict(s) && (!priced || sober.Cost(s) == nil || sober.Cost(s).Cmp(hopeful.Cost(s)) == 0)
	}
	starts := []int32{r.root}
	if !free {
		if agree(r.root) {
			starts = slices.DeleteFunc(r.follow(sober.Choice, starts, nil), sameVerdict)
		}
		r.report(finding.Finding{Cost: mdp.Bounds{Low: hopeful.Cost(r.root), High: sober.Cost(r.root)}}, sober.Choice)
	}
	return r.doubts(hopeful.Choice, starts, agree), len(starts) == 0
}

func (r *round) report(f finding.Finding, policy graph.Policy) {
	if r.request.Controller && r.sober.regions.Possible[r.root] {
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
			if !seen[t] && (stop == nil || !r.hopeful.regions.Possible[t] || !stop(t)) {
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

// doubts lists the states in which the hopeful policy relies on a promise. It leaves out those
// behind a state in which the graphs agree, unless that leaves none.
func (r *round) doubts(policy graph.Policy, starts []int32, agree func(int32) bool) []int32 {
	doubts := slices.DeleteFunc(r.follow(policy, starts, agree), func(s int32) bool {
		return policy(s) == nil || int(policy(s).Label()) < len(r.sober.Labels)
	})
	if len(doubts) == 0 && agree != nil {
		return r.doubts(policy, starts, nil)
	}
	return doubts
}
