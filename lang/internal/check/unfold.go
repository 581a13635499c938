package check

import (
	"math/big"
	"slices"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
)

// An unfolding lists a machine's states breadth first, and gives each its transitions. A body with no
// variables is the special case in which the pairs are the declared states.
//
// A machine with variables is unfolded twice. The first time finds its errors and counts it against
// the limits, in a few words for each pair, so that a refusal takes little memory.
type unfolding struct {
	*site
	machine *machine
	// pairs has the values and then the state of every pair found so far, and is nil without variables.
	pairs *vectorSet
	// steps has the one that first reached each pair.
	steps []step
	// current is the pair whose rule is being tried.
	current   int
	rule      *rule
	ruleIndex int
	// taken has, by slot, the last rule that was enabled, and takenIn the visit in which it was.
	taken   []*rule
	takenIn []int
	visits  int
	// compiledTerms measures the compiled rules.
	compiledTerms int
	// sums has those of the probabilities of outcomes that were merged.
	sums map[[2]*big.Rat]*big.Rat

	next     []int32
	outcomes []model.Outcome
}

// A step is a rule of a pair's declared state. It has no parent for the first pair.
type step struct{ parent, rule int32 }

// A size counts the parts of some states. Outcomes that are merged count separately.
type size struct{ states, transitions, outcomes int }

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
	n := size{states: len(u.machine.rules)}
	for _, rules := range u.machine.rules {
		n.transitions += len(rules)
		for _, r := range rules {
			n.outcomes += len(r.Outcomes)
		}
	}
	u.machine.states = u.complete(nil, n)
}

// start makes a pair the first, or one more that no step reaches.
func (u *unfolding) start(state int, values []int32) {
	if u.pairs == nil {
		u.pairs = newVectorSet(len(values) + 1)
		u.pairs.ranges = append(slices.Clip(u.machine.variables), model.Variable{High: len(u.machine.rules) - 1})
	}
	u.current = -1
	u.find(append(slices.Clip(values), int32(state)))
}

// finish lets go of all that only this unfolding needs.
func (u *unfolding) finish() {
	u.values, u.unfolding = nil, nil
	for _, rules := range u.machine.rules {
		for _, r := range rules {
			r.tries, r.compiled = 0, nil
		}
	}
}

// count finds the errors and the size of a machine with variables.
func (u *unfolding) count() {
	u.start(u.machine.initial, u.machine.start)
	u.machine.size = u.explore(0)
	u.finish()
}

// buildStates gives the sound services with variables their states, unless they are too many together.
func (c *checker) buildStates() {
	spent := c.budget
	c.budget = budget{done: c.done}
	for _, f := range c.families {
		if f.Broken || len(f.body.Variables) == 0 {
			continue
		}
		f.Broken = spent.used[unfolded] > limit.Unfolded
		for _, member := range f.members {
			if m := member.machine; !f.Broken && m.states == nil {
				f.Broken = !newUnfolding(m).build()
			}
		}
	}
	spent.halted = spent.halted || c.halted
	c.budget = spent
}

// build makes the states of a machine that has been counted, and reports whether it came to the end.
func (u *unfolding) build() bool {
	m := u.machine
	u.start(m.initial, m.start)
	u.pairs.reserve(m.size.states + 1)
	u.steps = slices.Grow(u.steps, m.size.states)
	states := u.complete(nil, m.size)
	u.finish()
	if !u.halted {
		m.states, m.initial = states, 0
	}
	return !u.halted
}

// complete appends the states of the pairs that have none yet, and of all that they reach.
func (u *unfolding) complete(states []model.State, n size) []model.State {
	states = slices.Grow(states, n.states)
	transitions, outcomes := make([]model.Transition, 0, n.transitions), make([]model.Outcome, 0, n.outcomes)
	values := make([]int, 0, n.states*len(u.machine.variables))
	take := func(r *rule, w *weights) {
		first := len(outcomes)
		outcomes = u.merge(outcomes)
		transitions = append(transitions, u.transition(r, w, tail(outcomes, first)))
	}
	for range n.states {
		if u.pairs != nil && !u.alive() {
			break
		}
		firstTransition, firstValue := len(transitions), len(values)
		declared := u.machine.body.States[u.visit(len(states), take)]
		for _, v := range u.values {
			values = append(values, int(v))
		}
		states = append(states, model.State{
			Name: declared.Name.Text, Final: declared.Final, Span: u.file.Span(declared.Name.Range()),
			Values: tail(values, firstValue), Transitions: tail(transitions, firstTransition),
		})
	}
	return states
}

// tail returns a list from an index on, with no room to append, or nil if that is empty.
func tail[T any](list []T, first int) []T {
	if first == len(list) {
		return nil
	}
	return slices.Clip(list[first:])
}

// explore visits the pairs from one on, and all that they reach, as far as the limits allow.
func (u *unfolding) explore(from int) size {
	var n size
	take := func(*rule, *weights) { n.transitions, n.outcomes = n.transitions+1, n.outcomes+len(u.outcomes) }
	for within := true; within && from+n.states < u.pairs.size; n.states++ {
		before := n.transitions
		u.visit(from+n.states, take)
		within = u.charge(n.transitions - before)
	}
	return n
}

// charge counts a state and its transitions against the limits.
func (u *unfolding) charge(transitions int) bool {
	name := syntax.At(u.owner.Token)
	if u.pairs.size <= limit.States {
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

// find returns the index of a pair, and adds it if it is new.
func (u *unfolding) find(pair []int32) int {
	i := u.pairs.add(pair)
	if i == len(u.steps) {
		if i == cap(u.steps) {
			// append grows a long list by a quarter, which would leave four times its size as garbage.
			u.steps = slices.Grow(u.steps, i)
		}
		u.steps = append(u.steps, step{int32(u.current), int32(u.ruleIndex)})
	}
	return i
}

func (u *unfolding) stateOf(pair int) int { return int(u.pairs.at(pair)[u.pairs.width-1]) }
