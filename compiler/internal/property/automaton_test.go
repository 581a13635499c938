package property

import (
	"fmt"
	"slices"
	"testing"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// A step is an action by a service, with the state of each service after it.
type step struct {
	action, service string
	community       []*model.Service
	states          []int
}

func (s step) shows(f *model.Formula) bool {
	i := slices.IndexFunc(s.community, func(service *model.Service) bool { return service.Name == f.Service })
	state := s.community[i].States[s.states[i]]
	if f.Op == model.InState {
		return state.Name == f.Name
	}
	value := state.Values[slices.IndexFunc(s.community[i].Variables, func(v model.Variable) bool { return v.Name == f.Name })]
	return f.Low <= value && value <= f.High
}

// holds is the language's definition of a formula's truth at the start of a trace.
func holds(f *model.Formula, trace []step) bool {
	not := func(f *model.Formula) *model.Formula { return unary(model.Not, f) }
	switch f.Op {
	case model.True, model.False:
		return f.Op == model.True
	case model.Action:
		return len(trace) > 0 && trace[0].action == f.Name
	case model.ActionBy:
		return len(trace) > 0 && trace[0].action == f.Name && trace[0].service == f.Service
	case model.InState, model.InRange:
		return len(trace) > 0 && trace[0].shows(f)
	case model.Buffer:
		level := 0
		for i := 0; i < len(trace) && 0 <= level && level <= f.Count; i++ {
			if holds(f.Left, trace[i:]) {
				level++
			}
			if holds(f.Right, trace[i:]) {
				level--
			}
		}
		return 0 <= level && level <= f.Count
	case model.Not:
		return !holds(f.Left, trace)
	case model.And:
		return holds(f.Left, trace) && holds(f.Right, trace)
	case model.Or:
		return holds(f.Left, trace) || holds(f.Right, trace)
	case model.Implies:
		return !holds(f.Left, trace) || holds(f.Right, trace)
	case model.Iff:
		return holds(f.Left, trace) == holds(f.Right, trace)
	case model.Next:
		return len(trace) > 1 && holds(f.Left, trace[1:])
	case model.Until:
		return len(trace) > 0 && (holds(f.Right, trace) || holds(f.Left, trace) && holds(f, trace[1:]))
	case model.AtLeast:
		count := 0
		for i := range trace {
			if holds(f.Left, trace[i:]) {
				count++
			}
		}
		return count >= f.Count
	case model.WeakNext:
		return !holds(unary(model.Next, not(f.Left)), trace)
	case model.Eventually:
		return holds(binary(&model.Formula{Op: model.True}, model.Until, f.Left), trace)
	case model.Always:
		return !holds(unary(model.Eventually, not(f.Left)), trace)
	case model.Last:
		return holds(unary(model.WeakNext, &model.Formula{Op: model.False}), trace)
	case model.WeakUntil:
		return holds(binary(f.Left, model.Until, f.Right), trace) || holds(unary(model.Always, f.Left), trace)
	case model.Release:
		return !holds(binary(not(f.Left), model.Until, not(f.Right)), trace)
	}
	panic(fmt.Sprint("unknown operator ", f.Op))
}

// A language is some formulas over some actions, which need not be those that they name.
type language struct {
	formulas []*model.Formula
	actions  []string
	// traces has all the short traces, shortest first, and a few long ones.
	traces [][]string
}

func (l *language) accepts(actions []string) bool {
	trace := make([]step, len(actions))
	for i, action := range actions {
		trace[i].action = action
	}
	return !slices.ContainsFunc(l.formulas, func(f *model.Formula) bool { return !holds(f, trace) })
}

func randomLanguage(g *generator) *language {
	l := &language{actions: jobs[:pick(g, 1, 2, 3, 3, 4)], traces: [][]string{nil}}
	for range pick(g, 1, 1, 1, 2, 3, 5) {
		l.formulas = append(l.formulas, pick(g, g.formula(2, jobs[:3]), g.formula(4, jobs[:3]), g.constraint(jobs[:3])))
		if g.percent(10) {
			l.formulas = append(l.formulas, buffer(g.IntN(3), g.formula(g.IntN(2), jobs[:3]), g.formula(g.IntN(2), jobs[:3])))
		}
	}
	for i := 0; len(l.traces) < 300 && len(l.traces[i]) < 7; i++ {
		for _, a := range l.actions {
			l.traces = append(l.traces, append(slices.Clip(l.traces[i]), a))
		}
	}
	for range 20 {
		trace := make([]string, 8+g.IntN(4))
		for i := range trace {
			trace[i] = pick(g, l.actions...)
		}
		l.traces = append(l.traces, trace)
	}
	return l
}

func forEachLanguage(t *testing.T, check func(*language) error) {
	t.Helper()
	t.Parallel()
	for seed := range cases(t, 1000) {
		l := randomLanguage(newGenerator(seed))
		if err := check(l); err != nil {
			var texts []string
			for _, f := range l.formulas {
				texts = append(texts, formulaText(f))
			}
			t.Fatalf("seed %d: %v\nformulas %q over %v", seed, err, texts, l.actions)
		}
	}
}

func TestLanguagesAreVaried(t *testing.T) {
	const total = 300
	seen, mixed := map[model.Op]bool{}, 0
	var note func(f *model.Formula)
	note = func(f *model.Formula) {
		if f != nil {
			seen[f.Op] = true
			note(f.Left)
			note(f.Right)
		}
	}
	for seed := range total {
		l := randomLanguage(newGenerator(seed))
		note(l.formulas[0])
		if slices.ContainsFunc(l.traces, func(trace []string) bool { return l.accepts(trace) != l.accepts(nil) }) {
			mixed++
		}
	}
	if len(seen) != int(model.Release)+1 || mixed < total/2 {
		t.Errorf("%d operators occur, and %d languages of %d are neither empty nor full", len(seen), mixed, total)
	}
}

func TestMonitorFollowsTheSemantics(t *testing.T) {
	forEachLanguage(t, func(l *language) error {
		m := newMonitor(l.formulas, []*model.Service{{}})
		for _, trace := range l.traces {
			state := m.Start
			for _, a := range trace {
				state = m.Step(state, 0, a)
			}
			if got := m.Accepts(state); got != l.accepts(trace) {
				return fmt.Errorf("acceptance of %v is %t", trace, got)
			}
		}
		return nil
	})
}

// The targets of an automaton's edges that are not states.
const cutOff, rejected = -1, -2

func target(a *solver.Automaton, state int, action string) int {
	if state < 0 {
		return state
	}
	for _, edge := range a.States[state].Edges {
		if slices.Contains(edge.Actions, action) {
			return edge.Target
		}
	}
	return rejected
}

func TestAutomatonFollowsTheSemantics(t *testing.T) {
	forEachLanguage(t, func(l *language) error {
		for _, limit := range []int{3, 100_000} {
			a, err := solver.AutomatonOf(t.Context(), l.formulas, l.actions, limit, 0)
			if err != nil {
				return err
			}
			if len(a.States) > limit || a.Cut && len(a.States) < limit {
				return fmt.Errorf("%d states under a limit of %d, and Cut is %t", len(a.States), limit, a.Cut)
			}
			if err := checkAutomaton(l, a); err != nil {
				return fmt.Errorf("limit %d: %w", limit, err)
			}
		}
		return nil
	})
}

func checkAutomaton(l *language, a *solver.Automaton) error {
	for _, trace := range l.traces {
		state := 0
		for _, action := range trace {
			state = target(a, state, action)
		}
		if got := state >= 0 && a.States[state].Accepting; got != l.accepts(trace) && (state != cutOff || !a.Cut) {
			return fmt.Errorf("acceptance of %v is %t", trace, got)
		}
	}
	if a.Cut {
		return nil
	}
	// The rejecting sink joins the states, so that one which can never accept is seen to equal it.
	sink := len(a.States)
	classes := countClasses(sink+1, func(s int) (label string, next []int) {
		for _, action := range l.actions {
			if s < sink && target(a, s, action) >= 0 {
				next = append(next, target(a, s, action))
			} else {
				next = append(next, sink)
			}
		}
		return fmt.Sprint(s < sink && a.States[s].Accepting), next
	})
	if empty := sink == 1 && len(a.States[0].Edges) == 0; classes <= sink && !empty {
		return fmt.Errorf("%d states, where %d would do", sink, classes-1)
	}
	return nil
}

// countClasses returns how many states of a deterministic machine behave differently.
func countClasses(size int, describe func(state int) (label string, next []int)) int {
	classes := make([]int, size)
	for count := 0; ; {
		var signatures numbering[string]
		refined := make([]int, size)
		for s := range size {
			label, next := describe(s)
			for i, n := range next {
				next[i] = classes[n]
			}
			refined[s] = signatures.of(fmt.Sprint(label, next))
		}
		if len(signatures.keys) == count {
			return count
		}
		classes, count = refined, len(signatures.keys)
	}
}

// shortestLength returns the length of a shortest accepted trace, or -1.
func (l *language) shortestLength() int {
	m := newMonitor(l.formulas, []*model.Service{{}})
	var states numbering[monitor.State]
	for s, length := states.of(m.Start), 0; s < len(states.keys); length++ {
		for end := len(states.keys); s < end; s++ {
			if m.Accepts(states.keys[s]) {
				return length
			}
			for _, a := range l.actions {
				states.of(m.Step(states.keys[s], 0, a))
			}
		}
	}
	return -1
}

func TestShortestTraceIsShortest(t *testing.T) {
	forEachLanguage(t, func(l *language) error {
		trace, found, err := solver.ShortestTrace(t.Context(), l.formulas, l.actions, 0)
		if err != nil {
			return err
		}
		foreign := slices.ContainsFunc(trace, func(a string) bool { return !slices.Contains(l.actions, a) })
		if want := l.shortestLength(); found != (want >= 0) || found && (len(trace) != want || foreign || !l.accepts(trace)) {
			return fmt.Errorf("got %v, %t, want an accepted trace of length %d", trace, found, want)
		}
		return nil
	})
}
