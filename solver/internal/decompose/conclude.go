package decompose

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
	"example.com/compc/solver/internal/mdp"
	"example.com/compc/solver/internal/optimum"
)

// A solvedPart is a process with its solution on the course.
type solvedPart struct {
	*process
	*optimum.Solution
	// exact tells that it is solved in fractions. That is needed where its values must be shown to
	// equal the relaxation's, and for a probability, whose errors would multiply.
	exact bool
}

// conclude solves the parts, and reports the orchestrator and the bounds.
func (a *attempt) conclude(processes []*process) {
	parts := make([]solvedPart, len(processes))
	plan := &finding.Plan{Values: a.driver.values, Verdict: a.driver.verdict, Cycles: a.driver.cycles}
	for i, p := range processes {
		exact := a.request.Exact || a.priced() || p.verdict == model.Possible || a.Objectives > 1 && p.mayLeaveCourse()
		parts[i] = solvedPart{p, p.solve(p.course, exact), exact}
		plan.Values = a.combine(plan.Values, parts[i].Values(graph.First))
		plan.Verdict, plan.Cycles = min(plan.Verdict, p.verdict), plan.Cycles || parts[i].Cycles(graph.First)
	}
	plan.Build = func(b *budget.Budget) []controller.Node { return a.controller(b, parts) }
	a.atLeast = plan.Verdict

	bound := a.relax(parts)
	f := finding.Finding{AtLeast: a.atLeast, AtMost: a.atMost}
	switch {
	case a.request.Objective == finding.Verdict:
		a.optimal = true
	case a.priced():
		a.boundGain(&f, plan, bound)
	case a.driver.criterion == optimum.Expected:
		a.boundExpected(&f, plan, bound)
	case a.atLeast < model.Realizable:
		// There is no cost, but the orchestrator must win wherever it can.
		a.optimal = bound.sameVerdicts && a.atLeast == a.atMost
		f.Plan = plan
	case !a.driver.branches:
		a.boundObjectives(&f, plan, bound)
	}
	if a.optimal && a.request.Objective != finding.Verdict {
		f.Plan, f.Retries = nil, plan.Cycles
		if a.request.Controller {
			f.Controller = plan.Build(a.budget)
		}
	}
	a.request.Report(f)
}

// A relaxation is the parts' relaxations together.
type relaxation struct {
	optimum.Values
	// agreed is how many values, from the probability on, are exactly the orchestrator's.
	agreed int
	// sameVerdicts tells that leaving the course raises no state's verdict.
	sameVerdicts bool
}

func (a *attempt) relax(parts []solvedPart) relaxation {
	r := relaxation{a.driver.values, 1 + a.Objectives, true}
	a.atMost = a.driver.verdict
	for i, share := range shares(parts) {
		p, relaxed := parts[i], parts[i].Solution
		if p.mayLeaveCourse() || a.priced() {
			g := p.relaxed(share)
			if a.priced() {
				regret := a.driver.leastRegretOfLoss()
				g = p.withGivingUp(g, regret.Mul(regret, share))
			}
			relaxed = p.solve(g, p.exact)
			own, best := p.Values(graph.First), relaxed.Values(graph.First)
			r.agreed = min(r.agreed, agreement(own, best))
			for s := range int32(len(p.graph.Rows)) {
				r.sameVerdicts = r.sameVerdicts && (a.driver.criterion == optimum.Expected || len(p.course.Rows[s]) == 0 || p.Verdict(s) == relaxed.Verdict(s))
			}
			if a.driver.chooses[p.part] && (relaxed.Verdict(graph.First) > p.verdict || !join(best.Objectives[0], own.Objectives[0]).Tight()) {
				a.steering = append(a.steering, p.part)
			}
		}
		r.Values, a.atMost = a.combine(r.Values, relaxed.Values(graph.First)), min(a.atMost, relaxed.Verdict(graph.First))
	}
	return r
}

// shares divides the regrets in proportion to what each part costs on the course, which is the most
// that it can save by leaving. They add up to less than 1, so that an option with a regret also
// loses where later objectives would favour it.
func shares(parts []solvedPart) []*big.Rat {
	const scale, kept = 1 << 16, 0.99
	costs, total := make([]float64, len(parts)), 0.0
	for i, p := range parts {
		if cost := p.Values(graph.First).Objectives[0].High; cost != nil {
			costs[i], _ = cost.Float64()
		}
		costs[i] = min(max(costs[i], 1e-100), 1e100)
		total += costs[i]
	}
	list := make([]*big.Rat, len(parts))
	for i, cost := range costs {
		list[i] = big.NewRat(int64(cost/total*kept*scale), scale)
	}
	return list
}

// agreement returns how many of the first values are known to be equal. A game has no probability.
func agreement(x, y optimum.Values) int {
	if x.Probability.Low != nil && !join(x.Probability, y.Probability).Exact() {
		return 0
	}
	for i := range x.Objectives {
		if !join(y.Objectives[i], x.Objectives[i]).Exact() {
			return 1 + i
		}
	}
	return 1 + len(x.Objectives)
}

func join(low, high mdp.Bounds) mdp.Bounds { return mdp.Bounds{Low: low.Low, High: high.High} }

func (a *attempt) boundExpected(f *finding.Finding, plan *finding.Plan, bound relaxation) {
	f.Probability = join(plan.Probability, bound.Probability)
	if a.atMost >= model.AlmostSure {
		f.CostIfCertain = bound.Objectives[0].Low
	}
	a.boundObjectives(f, plan, bound)
}

// boundGain says nothing of the other values unless the orchestrator, which never gives up, is optimal.
func (a *attempt) boundGain(f *finding.Finding, plan *finding.Plan, bound relaxation) {
	gain := func(cost mdp.Bounds) mdp.Bounds {
		return mdp.Bounds{Low: new(big.Rat).Sub(a.Worth, cost.High), High: new(big.Rat).Sub(a.Worth, cost.Low)}
	}
	plan.Gain = gain(plan.Objectives[0])
	f.Plan, f.Gain = plan, join(plan.Gain, gain(bound.Objectives[0]))
	a.optimal = bound.agreed > a.Objectives && f.Gain.Tight()
	if a.optimal {
		f.Probability, f.Cost, f.Later = plan.Probability, plan.Objectives[0], plan.Objectives[1:]
	}
}

// boundObjectives bounds each objective before which the orchestrator is exactly optimal.
func (a *attempt) boundObjectives(f *finding.Finding, plan *finding.Plan, bound relaxation) {
	f.Plan = plan
	known := make([]mdp.Bounds, a.Objectives)
	for i := range min(bound.agreed, a.Objectives) {
		known[i] = join(bound.Objectives[i], plan.Objectives[i])
	}
	last := known[a.Objectives-1]
	mayBeNear := !a.request.Exact && a.driver.criterion == optimum.Expected
	a.optimal = bound.agreed > a.Objectives || mayBeNear && last.Tight()
	// Tight bounds would pass for the answer, and the others follow from the plan.
	if a.optimal {
		f.Cost, f.Later = known[0], known[1:]
	} else {
		f.Cost.Low = known[0].Low
	}
}

// combine returns the values of two independent parts together.
func (a *attempt) combine(x, y optimum.Values) optimum.Values {
	v := optimum.Values{Probability: a.apply((*big.Rat).Mul, x.Probability, y.Probability)}
	for i := range x.Objectives {
		v.Objectives = append(v.Objectives, a.apply((*big.Rat).Add, x.Objectives[i], y.Objectives[i]))
	}
	return v
}

// apply takes an operation that grows with its operands to bounds. Unless they must be exact, it
// rounds long fractions outward.
func (a *attempt) apply(operation func(z, x, y *big.Rat) *big.Rat, x, y mdp.Bounds) mdp.Bounds {
	const precision = 256
	side := func(x, y *big.Rat, mode big.RoundingMode) *big.Rat {
		if x == nil || y == nil {
			return nil
		}
		z := operation(new(big.Rat), x, y)
		linear.Charge(a.budget, z)
		if !a.request.Exact && a.driver.criterion == optimum.Expected && z.Denom().BitLen() > 4*precision {
			z, _ = new(big.Float).SetPrec(precision).SetMode(mode).SetRat(z).Rat(nil)
		}
		return z
	}
	return mdp.Bounds{Low: side(x.Low, y.Low, big.ToNegativeInf), High: side(x.High, y.High, big.ToPositiveInf)}
}
