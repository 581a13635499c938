package sample

import (
	"math/big"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A goal tells when a run has succeeded, whatever its orchestrator would do next.
type goal struct {
	task       *model.Task
	monitor    *monitor.Monitor
	ignored    map[string]bool
	start, now progress
	// left has what remains of each limit.
	left []big.Rat
}

type progress struct {
	demands monitor.State
	// unfinished counts the services that have yet to reach a final state.
	unfinished int
}

func newGoal(b *budget.Budget, task *model.Task) *goal {
	var formulas []*model.Formula
	for _, requirement := range task.Requirements {
		formulas = append(formulas, requirement.Formula)
	}
	g := &goal{task: task, monitor: monitor.New(b, formulas, task.Services), ignored: map[string]bool{}, left: make([]big.Rat, len(task.Limits))}
	for _, action := range task.Ignored {
		g.ignored[action] = true
	}
	g.now.demands = g.monitor.Start
	for _, event := range task.Start.Events() {
		g.see(event)
	}
	for i, state := range task.Start.States(task.Services) {
		if !task.Services[i].States[state].Final && !task.Start.Withdrew(i) {
			g.now.unfinished++
		}
	}
	g.start = g.now
	return g
}

func (g *goal) reset() {
	g.now = g.start
	for i, limit := range g.task.Limits {
		g.left[i].Set(g.task.Start.Left(limit))
	}
}

func (g *goal) see(event model.Event) {
	g.now.demands = g.monitor.See(g.now.demands, event.Service, event.State)
	if event.Action != "" && !g.ignored[event.Action] {
		g.now.demands = g.monitor.Step(g.now.demands, event.Service, event.Action)
	}
}

func (g *goal) step(service int, t *model.Transition, from, to int) {
	g.see(model.Event{Service: service, Action: t.Action, State: to})
	states := g.task.Services[service].States
	if states[from].Final {
		g.now.unfinished++
	}
	if states[to].Final {
		g.now.unfinished--
	}
	for i, limit := range g.task.Limits {
		g.left[i].Sub(&g.left[i], limit.Objective.Of(t))
	}
}

func (g *goal) holds() bool {
	for i := range g.left {
		if g.left[i].Sign() < 0 {
			return false
		}
	}
	return g.now.unfinished == 0 && g.monitor.Accepts(g.now.demands)
}
