package replay

import (
	"slices"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A tracker follows some requirements of a task along its runs.
type tracker struct {
	*monitor.Monitor
	ignored map[string]bool
	// start is the state after the task's past.
	start monitor.State
}

func newTracker(b *budget.Budget, task *model.Task, requirements []model.Requirement) *tracker {
	formulas := make([]*model.Formula, len(requirements))
	for i, requirement := range requirements {
		formulas[i] = requirement.Formula
	}
	t := &tracker{Monitor: monitor.New(b, formulas, task.Services), ignored: map[string]bool{}}
	for _, action := range task.Ignored {
		t.ignored[action] = true
	}
	t.start = t.Start
	for _, event := range task.Start.Events() {
		b.Tick(budget.Lookup)
		t.start = t.after(t.start, event)
	}
	return t
}

func (t *tracker) after(s monitor.State, event model.Event) monitor.State {
	s = t.See(s, event.Service, event.State)
	if event.Action == "" || t.ignored[event.Action] {
		return s
	}
	return t.Step(s, event.Service, event.Action)
}

// ensured returns those of a task's requirements that are ensured, or else the others.
func ensured(task *model.Task, wanted bool) []model.Requirement {
	return slices.DeleteFunc(slices.Clone(task.Requirements), func(r model.Requirement) bool { return r.Ensured != wanted })
}

// Meets reports whether the task's past, followed by a run, meets some requirements.
func Meets(b *budget.Budget, task *model.Task, run []Step, requirements []model.Requirement) bool {
	places := map[*model.Service]int{}
	for i, service := range task.Services {
		places[service] = i
	}
	scope := b.Scope()
	defer scope.Close()
	t := newTracker(scope, task, requirements)
	state := t.start
	for _, step := range run {
		b.Tick(budget.Lookup)
		state = t.after(state, model.Event{Service: places[step.Service], Action: step.Transition.Action, State: step.Transition.Outcomes[step.Outcome].Target})
	}
	return t.Accepts(state)
}

// FirstUnmet returns the first of some requirements that a run does not meet. There must be one.
func FirstUnmet(b *budget.Budget, task *model.Task, run []Step, suspects []model.Requirement) model.Requirement {
	for len(suspects) > 1 {
		if half := len(suspects) / 2; Meets(b, task, run, suspects[:half]) {
			suspects = suspects[half:]
		} else {
			suspects = suspects[:half]
		}
	}
	return suspects[0]
}
