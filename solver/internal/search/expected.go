package search

import (
	"math"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/mdp"
	"example.com/compc/solver/internal/optimum"
)

// maxRetryRounds bounds the rounds that look for an orchestrator that never retries, once one that
// does is proven optimal. There may be too many ties to rule that out.
const maxRetryRounds = 4

func near(x, y float64) bool { return x == y || math.Abs(x-y) <= 1e-10*min(x, y) }

// optima solves both graphs. The restricted one is solved wherever the relaxed policy leads.
func (r *round) optima(exact bool) (restricted, relaxed *optimum.Solution) {
	q := optimum.Problem{
		Graph: r.relaxed.Graph, Roots: []int32{r.root}, Criterion: optimum.Expected, Objectives: r.space.Objectives, Exact: exact,
	}
	relaxed = optimum.Solve(r.scratch, q)
	q.Graph, q.Roots = r.restricted.Graph, r.follow(relaxed.Policy, q.Roots, nil)
	return optimum.Solve(r.scratch, q), relaxed
}

// compare returns bounds on the optimal values, and whether they are tight. An objective compares
// only between orchestrators that tie exactly in all before it.
func (r *round) compare(restricted, relaxed *optimum.Solution) (v optimum.Values, tight bool) {
	v.Objectives = make([]mdp.Bounds, r.space.Objectives)
	before := &v.Probability
	read := func(objective int) mdp.Bounds {
		attained, ideal := restricted.Values(r.root), relaxed.Values(r.root)
		if objective < 0 {
			return mdp.Bounds{Low: attained.Probability.Low, High: ideal.Probability.High}
		}
		return mdp.Bounds{Low: ideal.Objectives[objective].Low, High: attained.Objectives[objective].High}
	}
	*before = read(-1)
	for i := range v.Objectives {
		if before.Tight() && !before.Exact() {
			restricted.MakeExact(i)
			relaxed.MakeExact(i)
			*before = read(i - 1)
		}
		if !before.Exact() {
			return v, false
		}
		v.Objectives[i], before = read(i), &v.Objectives[i]
	}
	return v, before.Tight()
}

func (r *round) solveExpected() (fringe []int32, solved bool) {
	restricted, relaxed := r.optima(false)
	v, solved := r.compare(restricted, relaxed)
	agree := func(s int32) bool {
		if !r.restricted.regions.Possible[s] || r.restricted.regions.AlmostSure[s] != r.relaxed.regions.AlmostSure[s] {
			return false
		}
		realProbability, realCost := restricted.Near(s)
		idealProbability, idealCost := relaxed.Near(s)
		return near(realProbability, idealProbability) && near(realCost, idealCost)
	}
	if solved && r.request.Exact {
		restricted, relaxed = r.optima(true)
		v, _ = r.compare(restricted, relaxed)
		solved, agree = v.Objectives[len(v.Objectives)-1].Exact(), nil
	}
	retries := solved && relaxed.Verdict(r.root) == model.Realizable && restricted.Cycles(r.root)
	if retries && r.retryRounds < maxRetryRounds && !relaxed.Cycles(r.root) {
		r.retryRounds++
		if fringe := r.fringe(relaxed.Policy, []int32{r.root}, nil); len(fringe) > 0 {
			return fringe, false
		}
	}
	if solved {
		r.reportOptimum(v, retries, restricted.Policy)
		return nil, true
	}
	f := lowerBounds(v)
	if r.relaxed.regions.AlmostSure[r.root] {
		f.CostIfCertain = relaxed.Values(r.root).Objectives[0].Low
	}
	f.Plan = finding.NewPlan(r.space, r.root, restricted)
	r.request.Report(f)
	return r.fringe(relaxed.Policy, []int32{r.root}, agree), false
}
