package search

import (
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/game"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/mdp"
	"example.com/compc/solver/internal/optimum"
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
	s.verdictKnown, s.impossible = verdicts.AtLeast == verdicts.AtMost, verdicts.AtMost == model.Impossible
	switch {
	case s.impossible, s.objective == finding.Verdict && s.verdictKnown:
		return nil, true
	case s.objective == finding.Expected:
		return r.solveExpected()
	}
	return r.solveGame()
}

// solveGame needs the verdicts to agree in every state that the controller can reach, since it
// must win wherever it can and give up only where it must.
func (r *round) solveGame() (fringe []int32, solved bool) {
	objectives := r.space.Objectives
	if r.objective == finding.Verdict {
		objectives = 0
	}
	restricted := game.Solve(r.scratch, r.restricted.Graph, r.restricted.regions, objectives)
	relaxed := game.Solve(r.scratch, r.relaxed.Graph, r.relaxed.regions, objectives)
	priced := relaxed.Verdict(r.root) == model.Realizable
	sameVerdict := func(s int32) bool { return restricted.Verdict(s) == relaxed.Verdict(s) }
	// ties returns the number of objectives in which a state's values agree, before the first that differs.
	ties := func(s int32) (n int) {
		for n < objectives && restricted.Verdict(s) == model.Realizable && restricted.Amount(s, n).Cmp(relaxed.Amount(s, n)) == 0 {
			n++
		}
		return n
	}
	agree := func(s int32) bool {
		r.budget.Tick(budget.Fraction)
		return sameVerdict(s) && (!priced || restricted.Verdict(s) != model.Realizable || ties(s) == objectives)
	}
	starts := []int32{r.root}
	if objectives == 0 {
		return r.fringe(relaxed.Choice, starts, agree), false
	}
	if agree(r.root) {
		starts = slices.DeleteFunc(r.follow(restricted.Choice, starts, nil), sameVerdict)
	}
	v := optimum.Values{Objectives: make([]mdp.Bounds, objectives)}
	for i := range min(ties(r.root)+1, objectives) {
		v.Objectives[i] = mdp.Bounds{Low: relaxed.Amount(r.root, i), High: restricted.Amount(r.root, i)}
	}
	if len(starts) == 0 {
		r.reportOptimum(v, false, restricted.Choice)
		return nil, true
	}
	f := lowerBounds(v)
	f.Plan = finding.NewPlan(r.space, r.root, optimum.Solve(r.scratch, optimum.Problem{
		Graph: r.restricted.Graph, Roots: []int32{r.root}, Criterion: optimum.WorstCase, Objectives: objectives,
	}))
	r.request.Report(f)
	return r.fringe(relaxed.Choice, starts, agree), false
}

// lowerBounds leaves out the upper bounds of the objectives, which the ledger takes from its best plan.
func lowerBounds(v optimum.Values) finding.Finding {
	lows := make([]mdp.Bounds, len(v.Objectives))
	for i, bounds := range v.Objectives {
		lows[i].Low = bounds.Low
	}
	return finding.Finding{Probability: v.Probability, Cost: lows[0], Later: lows[1:]}
}

func (r *round) reportOptimum(v optimum.Values, retries bool, policy graph.Policy) {
	f := finding.Finding{Probability: v.Probability, Cost: v.Objectives[0], Later: v.Objectives[1:], Retries: retries}
	if r.request.Controller {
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
