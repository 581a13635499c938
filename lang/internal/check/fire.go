package check

import (
	"encoding/binary"
	"math/big"
	"slices"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
)

// visit calls take for each rule that is enabled in a pair, with u.outcomes set, and counts them.
func (u *unfolding) visit(i int, take func(*rule, *weights)) (count int) {
	u.current, u.visits = i, u.visits+1
	if n := len(u.machine.variables); u.index != nil {
		u.values = u.vectors[i*n : (i+1)*n : (i+1)*n]
	}
	outer := u.bound
	for _, r := range u.machine.rules[u.pairs[i].state] {
		u.rule, u.bound = r, slices.Clip(r.bound)
		if r.Guard.Term != nil && u.condition(r.Guard.Term) != yes || !u.exclusive(r) {
			continue
		}
		if w := u.weightsOf(r); w.sound && u.land(r, w) {
			take(r, w)
			count++
		} else {
			u.failed = true
		}
	}
	u.bound = outer
	return count
}

// exclusive reports an enabled rule whose action another has taken in the same pair.
func (u *unfolding) exclusive(r *rule) bool {
	if r.slot == 0 || u.takenIn[r.slot] != u.visits {
		u.taken[r.slot], u.takenIn[r.slot] = r, u.visits
		return true
	}
	u.noteFirst(u.errorf(report.DuplicateAction, r.Action.Range, "two transitions offer %s at once; their guards must exclude each other",
		show(r.action)), u.taken[r.slot])
	return false
}

func (u *unfolding) weightsOf(r *rule) *weights {
	if r.reads == nil {
		if r.fixed == nil {
			r.fixed = u.weigh(r.Transition)
		}
		return r.fixed
	}
	u.key = u.key[:0]
	for _, variable := range r.reads {
		u.key = binary.AppendVarint(u.key, int64(u.values[variable]))
	}
	w := r.weights[string(u.key)]
	if w != nil {
		return w
	}
	w = u.weigh(r.Transition)
	const most = 1 << 16
	if r.weights == nil {
		r.weights = map[string]*weights{}
	}
	if w.sound && len(r.weights) < most {
		r.weights[string(u.key)] = w
	}
	return w
}

// land works out where a rule's outcomes lead, and reports whether all are sound.
func (u *unfolding) land(r *rule, w *weights) bool {
	u.outcomes = u.outcomes[:0]
	for i, outcome := range r.Outcomes {
		var p *big.Rat
		if w.probabilities != nil {
			p = w.probabilities[i]
		}
		if p != nil && p.Sign() == 0 {
			continue
		}
		target := r.targets[i]
		if u.index != nil {
			if !u.update(outcome) {
				return false
			}
			target = u.find(target, u.next)
		}
		u.outcomes = append(u.outcomes, model.Outcome{Target: target, Probability: p})
	}
	return true
}

// update sets u.next to the values after an outcome.
func (u *unfolding) update(outcome *syntax.Outcome) bool {
	u.next = append(u.next[:0], u.values...)
	for _, update := range outcome.Updates {
		o, t := u.file.Of(update.Variable), update.Value.Term
		v := u.number(t)
		if o == nil || v.kind == unknown {
			return false
		}
		variable := u.machine.variables[o.Index]
		switch {
		case v.kind == wholeValue && int64(variable.Low) <= v.whole && v.whole <= int64(variable.High):
			u.next[o.Index] = int(v.whole)
			continue
		case v.rat().IsInt():
			u.errorf(report.VariableRange, t.Range, "this sets %s to %s, outside its range %d..%d",
				show(o.Name), v.brief(), variable.Low, variable.High).
				Notef(o.NameSpan(), "widen the range, guard the transition with `when`, or bound the value with `min` or `max`")
		default:
			u.errorf(report.VariableRange, t.Range, "this sets %s to %s, which is not a whole number; `floor` rounds down",
				show(o.Name), v.brief())
		}
		return false
	}
	return true
}

func (u *unfolding) transition(r *rule, w *weights) model.Transition {
	t := model.Transition{Action: r.action, Outcomes: merge(u.outcomes), Cost: w.cost, Amounts: w.amounts, Span: u.file.Span(r.Range)}
	switch m := u.machine; {
	case len(t.Outcomes) == 1:
		t.Outcomes[0].Probability = one
	case t.Nondeterministic() && m.nondeterministic.File == nil:
		m.nondeterministic = t.Span
	case !t.Nondeterministic() && m.stochastic.File == nil:
		m.stochastic = t.Span
	}
	return t
}

// merge returns a copy of some outcomes in which those with one target are one.
func merge(outcomes []model.Outcome) []model.Outcome {
	const few = 8
	var positions map[int]int
	if len(outcomes) > few {
		positions = make(map[int]int, len(outcomes))
	}
	merged := make([]model.Outcome, 0, len(outcomes))
	for _, o := range outcomes {
		i := positions[o.Target] - 1
		if positions == nil {
			i = slices.IndexFunc(merged, func(m model.Outcome) bool { return m.Target == o.Target })
		}
		switch {
		case i < 0:
			merged = append(merged, o)
			if positions != nil {
				positions[o.Target] = len(merged)
			}
		case o.Probability != nil:
			merged[i].Probability = new(big.Rat).Add(merged[i].Probability, o.Probability)
		}
	}
	return merged
}
