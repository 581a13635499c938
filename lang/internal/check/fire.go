package check

import (
	"math/big"
	"slices"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
)

// visit calls take for each rule that is enabled in a pair, with u.outcomes set. It returns the pair's
// declared state.
func (u *unfolding) visit(pair int, take func(*rule, *weights)) (state int) {
	u.current, u.visits, state = pair, u.visits+1, pair
	if u.pairs != nil {
		vector := u.pairs.at(pair)
		u.values, state = vector[:len(vector)-1], int(vector[len(vector)-1])
	}
	outer := u.bound
	for i, r := range u.machine.rules[state] {
		u.rule, u.ruleIndex, u.bound = r, i, slices.Clip(r.bound)
		if !u.enabled(r) || !u.exclusive(r) {
			continue
		}
		if w := u.weightsOf(r); w.sound && u.land(r, w) {
			take(r, w)
		} else {
			u.failed = true
		}
	}
	u.bound = outer
	return state
}

func (u *unfolding) enabled(r *rule) bool {
	const often = 8
	r.tries++
	if r.tries == often {
		r.compiled = u.compile(r)
	}
	if r.Guard.Term == nil {
		return true
	}
	if r.compiled != nil {
		if result := r.compiled.guard(u.values); result != undecided {
			return result == yes
		}
	}
	return u.condition(r.Guard.Term) == yes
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
	if r.read == nil {
		r.read = newVectorSet(len(r.reads))
	}
	u.next = u.next[:0]
	for _, variable := range r.reads {
		u.next = append(u.next, u.values[variable])
	}
	if i, _ := r.read.find(u.next); i >= 0 {
		return r.weights[i]
	}
	const most = 1 << 16
	w := u.weigh(r.Transition)
	if w.sound && len(r.weights) < most {
		r.read.add(u.next)
		r.weights = append(r.weights, w)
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
		if u.pairs != nil {
			u.next = append(append(u.next[:0], u.values...), int32(target))
			switch {
			case outcome.Updates == nil && target == u.stateOf(u.current):
				target = u.current
			case u.updateCompiled(r, i) || u.update(outcome):
				target = u.find(u.next)
			default:
				return false
			}
		}
		u.outcomes = append(u.outcomes, model.Outcome{Target: target, Probability: p})
	}
	return true
}

// updateCompiled is update for a compiled rule. If it gives up, update has to try.
func (u *unfolding) updateCompiled(r *rule, outcome int) bool {
	if r.compiled == nil {
		return false
	}
	updates := r.compiled.updates[outcome]
	for i := range updates {
		update := &updates[i]
		v := update.value.of(u.values)
		if v < update.low || v > update.high {
			return false
		}
		u.next[update.variable] = int32(v)
	}
	return true
}

// update changes u.next to the values after an outcome.
func (u *unfolding) update(outcome *syntax.Outcome) bool {
	for _, update := range outcome.Updates {
		o, t := u.file.Of(update.Variable), update.Value.Term
		v := u.number(t)
		if o == nil || v.kind == unknown {
			return false
		}
		variable := u.machine.variables[o.Index]
		switch {
		case v.kind == wholeValue && int64(variable.Low) <= v.whole && v.whole <= int64(variable.High):
			u.next[o.Index] = int32(v.whole)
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

func (u *unfolding) transition(r *rule, w *weights, outcomes []model.Outcome) model.Transition {
	t := model.Transition{Action: r.action, Outcomes: outcomes, Cost: w.cost, Amounts: w.amounts, Span: u.file.Span(r.Range)}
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

// merge appends u.outcomes to a list, with those that have one target made one.
func (u *unfolding) merge(list []model.Outcome) []model.Outcome {
	const few = 8
	var positions map[int]int
	if len(u.outcomes) > few {
		positions = make(map[int]int, len(u.outcomes))
	}
	first := len(list)
	for _, o := range u.outcomes {
		merged, i := list[first:], -1
		if positions == nil {
			i = slices.IndexFunc(merged, func(m model.Outcome) bool { return m.Target == o.Target })
		} else {
			i += positions[o.Target]
		}
		switch {
		case i < 0:
			list = append(list, o)
			if positions != nil {
				positions[o.Target] = len(merged) + 1
			}
		case o.Probability != nil:
			merged[i].Probability = u.sum(merged[i].Probability, o.Probability)
		}
	}
	return list
}

// sum adds two probabilities. The same two meet in many states, which then share their sum.
func (u *unfolding) sum(a, b *big.Rat) *big.Rat {
	const most = 1 << 12
	key := [2]*big.Rat{a, b}
	if u.sums[key] == nil {
		if u.sums == nil || len(u.sums) == most {
			u.sums = map[[2]*big.Rat]*big.Rat{}
		}
		u.sums[key] = arithmetic(scan.Plus, false, exact(a), exact(b)).rat()
	}
	return u.sums[key]
}
