package check

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
)

// An unfolding lists a machine's states breadth first, and gives each its transitions. A body with no
// variables is the special case in which the pairs are the declared states.
type unfolding struct {
	*site
	machine *machine
	// pairs has every pair found so far, and vectors their values, one after the other.
	pairs   []pair
	vectors []int
	index   map[string]int32
	// current is the pair whose rule is being tried.
	current int
	rule    *rule
	// taken has, by slot, the last rule that was enabled, and takenIn the visit in which it was.
	taken   []*rule
	takenIn []int
	visits  int

	key      []byte
	next     []int
	outcomes []model.Outcome
}

// A pair is a declared state with values, and the step that first reached it.
type pair struct {
	state, parent int32
	by            *rule
}

func newUnfolding(m *machine) *unfolding {
	slots := 0
	for _, rules := range m.rules {
		for _, r := range rules {
			slots = max(slots, r.slot)
		}
	}
	u := &unfolding{site: m.site, machine: m, taken: make([]*rule, slots+1), takenIn: make([]int, slots+1)}
	u.unfolding = u
	return u
}

func (u *unfolding) plain() {
	u.pairs = make([]pair, len(u.machine.body.States))
	for i := range u.pairs {
		u.pairs[i].state = int32(i)
	}
	u.machine.states = u.complete(nil)
}

func (u *unfolding) fromStart() {
	m := u.machine
	u.index = map[string]int32{}
	u.current, u.rule = -1, nil
	u.find(m.initial, m.start)
	if u.counting {
		u.explore(0)
		return
	}
	m.states, m.initial = u.complete(nil), 0
	u.values, u.unfolding = nil, nil
}

// complete appends the states of the pairs that have none yet, and of all that they reach.
func (u *unfolding) complete(states []model.State) []model.State {
	// From this size on the rest is counted first, so that a refusal takes little memory.
	const large = 50_000
	states = slices.Grow(states, len(u.pairs)-len(states))
	for first := len(states); len(states) < len(u.pairs); {
		if len(states) == first+large && u.index != nil {
			if !u.explore(len(states)) {
				return nil
			}
			states = slices.Grow(states, len(u.pairs)-len(states))
		}
		i := len(states)
		declared := u.machine.body.States[u.pairs[i].state]
		state := model.State{Name: declared.Name.Text, Final: declared.Final, Span: u.file.Span(declared.Name.Range())}
		count := u.visit(i, func(r *rule, w *weights) { state.Transitions = append(state.Transitions, u.transition(r, w)) })
		state.Values, state.Transitions = slices.Clone(u.values), slices.Clip(state.Transitions)
		if i < first+large && !u.charge(count) {
			return nil
		}
		states = append(states, state)
	}
	return states
}

// explore finds all the pairs that those from one on reach, and reports whether they are within the limits.
func (u *unfolding) explore(from int) bool {
	for i := from; i < len(u.pairs); i++ {
		if !u.charge(u.visit(i, func(*rule, *weights) {})) {
			return false
		}
	}
	return true
}

// charge counts a state and its transitions against the limits.
func (u *unfolding) charge(transitions int) bool {
	if u.index == nil {
		return true
	}
	name := syntax.At(u.owner.Token)
	if len(u.pairs) <= limit.States {
		// A state with many variables takes the room of several.
		const variablesPerUnit = 8
		return u.spend(unfolded, 1+transitions+len(u.values)/variablesPerUnit, name)
	}
	u.values = nil
	entry := u.errorf(report.LimitExceeded, name, "%s reaches more than the limit of %s pairs of a state and values",
		show(u.owner.Name), limit.Text(limit.States))
	widest := slices.MaxFunc(u.machine.variables, func(a, b model.Variable) int { return (a.High - a.Low) - (b.High - b.Low) })
	entry.Notef(u.owner.Variables[widest.Name].NameSpan(),
		"the widest range is that of %s; narrow it, or move variables that are independent to services of their own", show(widest.Name))
	return false
}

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

// find returns the index of a pair, and adds it if it is new.
func (u *unfolding) find(state int, values []int) int {
	u.key = binary.AppendVarint(u.key[:0], int64(state))
	for _, v := range values {
		u.key = binary.AppendVarint(u.key, int64(v))
	}
	i, found := u.index[string(u.key)]
	if !found {
		i = int32(len(u.pairs))
		u.index[string(u.key)] = i
		u.pairs, u.vectors = append(u.pairs, pair{int32(state), int32(u.current), u.rule}), append(u.vectors, values...)
	}
	return int(i)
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

// whereabouts words the current pair, and a shortest way to it.
func (u *unfolding) whereabouts() string {
	p := u.pairs[u.current]
	service := model.Service{
		Variables: u.machine.variables, States: []model.State{{Name: u.machine.body.States[p.state].Name.Text, Values: u.values}},
	}
	var actions []string
	for ; p.parent >= 0; p = u.pairs[p.parent] {
		actions = append(actions, p.by.action)
	}
	if actions == nil {
		return fmt.Sprintf("in `%s`, at the start", service.Describe(0))
	}
	slices.Reverse(actions)
	return fmt.Sprintf("in `%s`, reached by %s", service.Describe(0), foldRepeats(actions))
}

// foldRepeats lists actions as in "`fill` 3 times, `drain`".
func foldRepeats(actions []string) string {
	const most = 20
	var runs []string
	for len(actions) > 0 && len(runs) < most {
		n := 1
		for n < len(actions) && actions[n] == actions[0] {
			n++
		}
		run := report.Show(actions[0])
		if n > 1 {
			run += " " + strconv.Itoa(n) + " times"
		}
		runs, actions = append(runs, run), actions[n:]
	}
	if len(actions) > 0 {
		runs = append(runs, "and "+report.Count(len(actions), "more step"))
	}
	return strings.Join(runs, ", ")
}
