package property

import (
	"fmt"
	"slices"
	"testing"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/lang/model"
)

// history returns random events, which need not follow the services' transitions.
func (g *generator) history(task *model.Task) []model.Event {
	events := make([]model.Event, g.IntN(8))
	for i := range events {
		service := g.IntN(len(task.Services))
		events[i] = model.Event{Service: service, State: g.IntN(len(task.Services[service].States))}
		if g.percent(80) {
			events[i].Action = pick(g, append(someJobs(task), "fix")...)
		}
	}
	return events
}

// traceOf leaves out the events that have no action, whose states the next step shows.
func traceOf(task *model.Task, events []model.Event) (trace []step) {
	for i, event := range events {
		if event.Action == "" {
			continue
		}
		s := step{action: event.Action, service: task.Services[event.Service].Name, community: task.Services}
		s.states = (&model.Start{Past: events[:i+1]}).States(task.Services)
		trace = append(trace, s)
	}
	return trace
}

// monitored settles each service after its last event.
func monitored(m *monitor.Monitor, events []model.Event) monitor.State {
	state := m.Start
	for i, event := range events {
		state = m.See(state, event.Service, event.State)
		if event.Action != "" {
			state = m.Step(state, event.Service, event.Action)
		}
		if !slices.ContainsFunc(events[i+1:], func(later model.Event) bool { return later.Service == event.Service }) {
			state = m.Settle(state, event.Service)
		}
	}
	return state
}

func TestMonitorSeesServices(t *testing.T) {
	t.Parallel()
	outcomes := map[bool]int{}
	for seed := range cases(t, 1500) {
		g := newGenerator(seed)
		task := g.task()
		g.addVariables(task)
		operand := func() *model.Formula { return g.observing(g.formula(g.IntN(3), jobs[:2]), task.Services) }
		formulas := []*model.Formula{pick(g,
			g.rule(task),
			g.observing(g.formula(4, jobs[:2]), task.Services),
			unary(pick(g, model.Not, model.Next, model.Always, model.Eventually), buffer(g.IntN(3), operand(), operand())),
		)}
		for range g.IntN(3) {
			formulas = append(formulas, g.rule(task))
		}
		m := newMonitor(formulas, task.Services)
		for range 40 {
			events := g.history(task)
			trace := traceOf(task, events)
			want := !slices.ContainsFunc(formulas, func(f *model.Formula) bool { return !holds(f, trace) })
			outcomes[want]++
			if m.Accepts(monitored(m, events)) != want {
				task.Start, task.Requirements = &model.Start{Past: events}, nil
				for _, f := range formulas {
					task.Requirements = append(task.Requirements, model.Requirement{Formula: f})
				}
				t.Fatalf("seed %d: acceptance should be %t\n%s", seed, want, sourceOf(task))
			}
		}
	}
	if min(outcomes[true], outcomes[false])*5 < outcomes[true]+outcomes[false] {
		t.Errorf("the verdicts are lopsided: %s", fmt.Sprint(outcomes))
	}
}
