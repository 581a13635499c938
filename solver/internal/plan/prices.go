package plan

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/lagrange"
	"example.com/compc/solver/internal/machine"
	"example.com/compc/solver/internal/optimum"
)

// prices is the planner's work on the lower bound.
type prices struct {
	relaxation *lagrange.Relaxation
	dual       *lagrange.Dual
	// conclude turns the dual's bound into what it proves of the task.
	conclude func(bound *big.Rat) finding.Finding
	// best has the values of the plan with the greatest gain or probability, and stale tells that the
	// dual was made for an earlier one.
	best  *optimum.Values
	stale bool
	// uncertain tells that no orchestrator succeeds almost surely.
	uncertain bool
}

func (p *prices) note(plan *optimum.Values) {
	better := func(x, y *big.Rat) bool { return x != nil && x.Cmp(y) > 0 }
	if p.best == nil || better(plan.Gain.Low, p.best.Gain.Low) || plan.Gain.Low == nil && better(plan.Probability.Low, p.best.Probability.Low) {
		p.best, p.stale = plan, true
	}
}

// raiseBound improves the prices for a while.
func (p *planner) raiseBound() {
	if p.relaxation == nil {
		p.relaxation = lagrange.New(p.budget, p.Problem, p.landmarks)
	}
	if p.verdict == model.Possible {
		p.ruleOutCertainty()
	}
	if p.request.Objective == finding.Verdict {
		return
	}
	deadline := p.budget.Work() + int64(p.effort)*firstPriceWork
	if p.dual == nil || p.stale {
		if p.dual != nil {
			p.dual.Close()
		}
		p.chooseDual()
		p.stale = false
	}
	for more := true; more && p.budget.Work() < deadline; more = p.dual.Ascend() {
		p.request.Report(p.conclude(p.dual.Bound()))
	}
	p.request.Report(p.conclude(p.dual.Bound()))
}

// ruleOutCertainty looks for a ceiling that outcomes can force a run past.
func (p *planner) ruleOutCertainty() {
	const firstCeilings = 2
	ceilings := p.relaxation.Ceilings()
	for _, c := range ceilings[:min(len(ceilings), len(p.Limits)+p.effort*firstCeilings)] {
		if !p.uncertain && p.relaxation.Overruns(c, int64(p.effort)*firstPriceWork/8) {
			p.uncertain = true
			p.request.Report(finding.Finding{AtMost: model.Possible})
		}
	}
}

func (p *planner) chooseDual() {
	costAtLeast := func(bound *big.Rat) (f finding.Finding) {
		f.Cost.Low = bound
		return f
	}
	switch {
	case p.request.Objective == finding.WorstCase:
		p.dual, p.conclude = p.relaxation.WorstCase(), costAtLeast
	case p.Worth != nil:
		p.chooseForGain()
	case p.verdict == model.Possible && p.best != nil && p.best.Probability.Low.Sign() > 0:
		p.dual, p.conclude = p.bestTilted(), costAtLeast
	default:
		p.dual = p.relaxation.Certain()
		p.conclude = func(bound *big.Rat) finding.Finding { return finding.Finding{CostIfCertain: bound} }
	}
}

// tiltFor returns 1/amount, within the range that a dual allows.
func tiltFor(amount *big.Rat) float64 {
	x, _ := amount.Float64()
	return 1 / min(max(x, 1e6/machine.MaxCost), machine.MaxCost/1e6)
}

// bestTilted picks the tilt with the best first bound. An optimal orchestrator is at least as likely
// to succeed as the best plan. A great tilt loses by the spread of the costs, and a small one by the
// probability that the relaxation has to spare.
func (p *planner) bestTilted() *lagrange.Dual {
	const factor, steps = 4, 9
	tilt := factor * tiltFor(p.best.Objectives[0].High)
	best := p.relaxation.Tilted(tilt, p.best.Probability.Low)
	for range steps {
		tilt /= factor
		next := p.relaxation.Tilted(tilt, p.best.Probability.Low)
		if next.Bound().Cmp(best.Bound()) <= 0 {
			next.Close()
			break
		}
		best.Close()
		best = next
	}
	return best
}

// chooseForGain bounds the gain by a tilted dual, whose bound at probability 1 is K.
//
// Failures cost at least 0 and −P·ln(P) ≤ 1−P, so an orchestrator with probability P gains at most
// P·(worth − K − ln(P)/θ) ≤ P·(worth − K) + (1−P)/θ. That is at most the greater of worth − K and 1/θ.
// The best θ makes those equal, and so is about 1/gain.
func (p *planner) chooseForGain() {
	gain := new(big.Rat).Mul(p.Worth, big.NewRat(1, 1000))
	if p.best != nil && p.best.Gain.Low.Cmp(gain) > 0 {
		gain = p.best.Gain.Low
	}
	tilt := tiltFor(gain)
	p.dual = p.relaxation.Tilted(tilt, big.NewRat(1, 1))
	p.conclude = func(bound *big.Rat) (f finding.Finding) {
		f.Gain.High = new(big.Rat).Inv(new(big.Rat).SetFloat64(tilt))
		if sure := new(big.Rat).Sub(p.Worth, bound); sure.Cmp(f.Gain.High) > 0 {
			f.Gain.High = sure
		}
		return f
	}
}
