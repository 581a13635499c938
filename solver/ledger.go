package solver

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/mdp"
	"example.com/compc/solver/internal/optimum"
)

// A ledger keeps the best of all that the engines have proven, and the best plan.
type ledger struct {
	task       *model.Task
	options    Options
	stochastic bool
	// budget pays for the controllers of plans. Its work is counted apart, so that the engines take
	// the same turns whether or not a controller is wanted.
	budget *budget.Budget

	known finding.Finding
	plan  *keptPlan
	// answered tells that an engine has the optimal values, and finishing that it had the verdict
	// too, so that it only lacks the last touches.
	answered, finishing bool
	// enough is errSettled or ErrGap once the work may stop.
	enough error
}

// A keptPlan is a plan with its controller, if one is wanted.
type keptPlan struct {
	finding.Plan
	nodes  []controller.Node
	memory *budget.Budget
}

// extreme returns whichever is set or else, for sign 1, the greater and for -1 the less.
func extreme(x, y *big.Rat, sign int) *big.Rat {
	if x == nil || y != nil && y.Cmp(x) == sign {
		return y
	}
	return x
}

func intersect(x, y mdp.Bounds) mdp.Bounds {
	return mdp.Bounds{Low: extreme(x.Low, y.Low, 1), High: extreme(x.High, y.High, -1)}
}

// atMost reports whether both numbers are known, and x is at most y.
func atMost(x, y *big.Rat) bool { return x != nil && y != nil && x.Cmp(y) <= 0 }

func (l *ledger) record(f finding.Finding) {
	k := &l.known
	k.AtLeast = max(k.AtLeast, f.AtLeast)
	if f.AtMost != model.Unknown && (k.AtMost == model.Unknown || f.AtMost < k.AtMost) {
		k.AtMost = f.AtMost
	}
	k.Probability, k.Cost = intersect(k.Probability, f.Probability), intersect(k.Cost, f.Cost)
	k.Gain = intersect(k.Gain, f.Gain)
	for i, bounds := range f.Later {
		if i == len(k.Later) {
			k.Later = append(k.Later, mdp.Bounds{})
		}
		k.Later[i] = intersect(k.Later[i], bounds)
	}
	k.Retries, k.Unsafe = k.Retries || f.Retries, k.Unsafe || f.Unsafe
	k.CostIfCertain = extreme(k.CostIfCertain, f.CostIfCertain, 1)
	if f.Controller != nil {
		k.Controller = f.Controller
	}
	if f.Plan != nil && (l.plan == nil || l.prefers(f.Plan, &l.plan.Plan)) {
		l.keep(f.Plan)
	}
	loose := func(b mdp.Bounds) bool { return !b.Tight() }
	if f.Cost.Tight() && !slices.ContainsFunc(f.Later, loose) {
		l.answered, l.finishing = true, k.AtLeast == k.AtMost
	}
	l.enough = l.judge()
}

// prefers reports whether one plan is better than another, as far as their bounds tell.
func (l *ledger) prefers(x, y *finding.Plan) bool {
	// above compares values of which less is better. One that a plan lacks is the worst.
	above := func(x, y mdp.Bounds) bool { return y.High != nil && (x.Low == nil || x.Low.Cmp(y.High) > 0) }
	type criterion struct{ x, y mdp.Bounds }
	var criteria []criterion
	switch {
	case !l.stochastic && x.Verdict != y.Verdict:
		return x.Verdict > y.Verdict
	case l.priced():
		criteria = []criterion{{y.Gain, x.Gain}, {y.Probability, x.Probability}}
	case l.stochastic && isCertain(x.Values) != isCertain(y.Values):
		return isCertain(x.Values)
	case l.stochastic:
		criteria = []criterion{{y.Probability, x.Probability}}
	}
	for i := range x.Objectives {
		criteria = append(criteria, criterion{x.Objectives[i], y.Objectives[i]})
	}
	for _, c := range criteria {
		if better, worse := above(c.y, c.x), above(c.x, c.y); better || worse {
			return better
		}
	}
	return y.Cycles && !x.Cycles
}

func isCertain(v optimum.Values) bool { return atMost(big.NewRat(1, 1), v.Probability.Low) }

func (l *ledger) keep(p *finding.Plan) {
	kept := &keptPlan{Plan: *p, memory: l.budget.Scope()}
	kept.Build = nil
	if l.options.Controller {
		kept.nodes = p.Build(kept.memory)
	}
	if l.plan != nil {
		l.plan.memory.Close()
	}
	l.plan = kept
}

// priced tells that the gain comes first.
func (l *ledger) priced() bool { return l.stochastic && l.task.Worth != nil }

func (l *ledger) verdicts() (atLeast, atMost model.Verdict) {
	return max(l.known.AtLeast, model.Impossible), cmp.Or(l.known.AtMost, model.Realizable)
}

// bounds returns all that follows about the optimal values, provided that the task has them.
func (l *ledger) bounds() optimum.Values {
	k := &l.known
	v := optimum.Values{Probability: k.Probability, Gain: k.Gain, Objectives: make([]mdp.Bounds, len(l.task.Objectives()))}
	v.Objectives[0] = k.Cost
	copy(v.Objectives[1:], k.Later)
	if l.priced() {
		l.boundGain(&v)
		return v
	}
	if l.stochastic && k.AtLeast >= model.AlmostSure {
		v.Probability = finding.Exactly(big.NewRat(1, 1))
		v.Objectives[0] = intersect(v.Objectives[0], mdp.Bounds{Low: k.CostIfCertain})
	}
	if l.plan == nil {
		return v
	}
	// A plan bounds an objective only if it is optimal in all that comes before.
	v.Probability = intersect(v.Probability, mdp.Bounds{Low: l.plan.Probability.Low})
	optimal := !l.stochastic || atMost(v.Probability.High, l.plan.Probability.Low)
	for i := 0; optimal && i < len(v.Objectives); i++ {
		v.Objectives[i] = intersect(v.Objectives[i], mdp.Bounds{High: l.plan.Objectives[i].High})
		optimal = atMost(l.plan.Objectives[i].High, v.Objectives[i].Low)
	}
	return v
}

// boundGain uses gain = worth × probability − cost, where the cost is that of all runs.
func (l *ledger) boundGain(v *optimum.Values) {
	worth := l.task.Worth.Value
	if l.plan != nil {
		v.Gain = intersect(v.Gain, mdp.Bounds{Low: l.plan.Gain.Low})
	}
	if !l.ensures() {
		v.Gain = intersect(v.Gain, mdp.Bounds{Low: new(big.Rat)})
	}
	income := new(big.Rat).Mul(worth, cmp.Or(v.Probability.High, big.NewRat(1, 1)))
	v.Gain = intersect(v.Gain, mdp.Bounds{High: income})
	if v.Gain.Low == nil {
		return
	}
	if v.Gain.Low.Sign() > 0 {
		v.Probability = intersect(v.Probability, mdp.Bounds{Low: new(big.Rat).Quo(v.Gain.Low, worth)})
	}
	v.Objectives[0] = intersect(v.Objectives[0], mdp.Bounds{High: new(big.Rat).Sub(income, v.Gain.Low)})
}

func (l *ledger) ensures() bool {
	return slices.ContainsFunc(l.task.Requirements, func(r model.Requirement) bool { return r.Ensured })
}
