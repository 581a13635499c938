package solver

import (
	"cmp"
	"errors"
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/optimum"
)

// errSettled stops the engines once their findings together are the complete answer.
var errSettled = errors.New("the bounds have met")

// judge tells whether the work may stop. Findings come at fixed points of the counted work, so it
// says so at the same point in every run.
func (l *ledger) judge() error {
	atLeast, atMost := l.verdicts()
	switch {
	case atLeast != atMost || l.finishing:
		return nil
	case atMost == model.Impossible && l.ensures():
		// Whether a run can fail safely, and how, is still open.
		return nil
	case l.answered, l.options.VerdictOnly, atMost == model.Impossible:
		return errSettled
	case l.plan == nil:
		return nil
	}
	v := l.bounds()
	if l.isOptimal(v) {
		return errSettled
	}
	if l.options.Gap <= 0 {
		return nil
	}
	if gap := l.gap(&l.plan.Plan, v); gap != nil {
		if share, _ := gap.Float64(); share <= l.options.Gap {
			return ErrGap
		}
	}
	return nil
}

// isOptimal reports whether the plan is proven as good as a complete answer must be. It is not said
// of a plan that may fail while something is ensured, or that has no worst case, since the values do
// not show how well such a plan goes on from there.
func (l *ledger) isOptimal(v optimum.Values) bool {
	p := l.plan
	if l.priced() || l.stochastic && (!atMost(v.Probability.High, p.Probability.Low) || l.ensures() && !isCertain(p.Values)) {
		return false
	}
	for i, best := range v.Objectives {
		best.High = p.Objectives[i].High
		mayBeNear := l.stochastic && !l.options.Exact && i == len(v.Objectives)-1
		if !best.Exact() && (!mayBeNear || !best.Tight()) {
			return false
		}
	}
	return true
}

// gap returns the least share by which a plan is proven to be near the optimum, or nil if there
// is none: in gain under a worth, and otherwise in both probability and the first objective.
func (l *ledger) gap(p *finding.Plan, v optimum.Values) *big.Rat {
	_, best := l.verdicts()
	switch {
	case l.priced():
		return share(p.Gain.Low, v.Gain.High, v.Gain.High)
	case !l.stochastic && p.Verdict != best:
		return nil
	case !l.stochastic && best != model.Realizable:
		return new(big.Rat)
	}
	least := cmp.Or(v.Objectives[0].Low, new(big.Rat))
	gap := share(least, p.Objectives[0].High, least)
	if !l.stochastic || gap == nil {
		return gap
	}
	likeliest := cmp.Or(v.Probability.High, big.NewRat(1, 1))
	if inProbability := share(p.Probability.Low, likeliest, likeliest); inProbability != nil {
		return extreme(gap, inProbability, 1)
	}
	return nil
}

// share returns how far high is above low as a share of base, or nil if that is not finite.
func share(low, high, base *big.Rat) *big.Rat {
	switch {
	case atMost(high, low):
		return new(big.Rat)
	case low == nil || high == nil || base.Sign() <= 0:
		return nil
	}
	difference := new(big.Rat).Sub(high, low)
	return difference.Quo(difference, base)
}
