package check

import (
	"encoding/binary"
	"fmt"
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
