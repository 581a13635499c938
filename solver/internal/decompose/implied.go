package decompose

import (
	"slices"

	"example.com/compc/lang/model"
)

// WithoutImplied returns a task without the requirements that every run meets by ending with its
// services in final states, as G(m is broken -> F !(m is broken)) often is. Such a rule would
// otherwise draw all the services that it observes into the driver.
//
// The last step of the trace must show those states. So none of the services may have an ignored
// action, and if the task has a past, the solver insists on one more step.
func (s *Solver) WithoutImplied(task *model.Task) *model.Task {
	e := &runEnd{task: task, places: map[string]int{}, start: task.Start.States(task.Services), known: map[claim]bool{}}
	for i, service := range task.Services {
		e.places[service.Name] = i
	}
	rest := *task
	rest.Requirements = slices.DeleteFunc(slices.Clone(task.Requirements), func(r model.Requirement) bool {
		implied := r.Formula.Op == model.Always && e.holds(claim{r.Formula.Left, true, true})
		s.ensuring = s.ensuring || implied && r.Ensured
		s.needsStep = s.needsStep || implied && task.Start != nil
		return implied
	})
	return &rest
}

// A claim is that a formula has a value at the last step of every successful run, or at all steps.
type claim struct {
	formula         *model.Formula
	value, allSteps bool
}

type runEnd struct {
	task   *model.Task
	places map[string]int
	start  []int
	known  map[claim]bool
}

// holds is false if in doubt.
func (e *runEnd) holds(c claim) bool {
	result, ok := e.known[c]
	if !ok {
		result = e.decide(c)
		e.known[c] = result
	}
	return result
}

func (e *runEnd) decide(c claim) bool {
	f := c.formula
	of := func(operand *model.Formula, value bool) bool { return e.holds(claim{operand, value, c.allSteps}) }
	switch {
	case f.Op == model.Not:
		return of(f.Left, !c.value)
	case f.Op == model.And && c.value, f.Op == model.Or && !c.value:
		return of(f.Left, c.value) && of(f.Right, c.value)
	case f.Op == model.And, f.Op == model.Or:
		return of(f.Left, c.value) || of(f.Right, c.value)
	case f.Op == model.Implies && c.value:
		return of(f.Left, false) || of(f.Right, true)
	case f.Op == model.Eventually && c.value:
		return e.holds(claim{f.Left, true, false})
	case (f.Op == model.InState || f.Op == model.InRange) && !c.allSteps:
		return e.observes(f, c.value)
	}
	return false
}

// observes reports whether an observation has a value in every state in which its service may end.
func (e *runEnd) observes(f *model.Formula, value bool) bool {
	place, ok := e.places[f.Service]
	if !ok {
		return false
	}
	service := e.task.Services[place]
	if e.task.Start.Withdrew(place) {
		return service.Holds(f, e.start[place]) == value
	}
	ignored := func(t model.Transition) bool { return slices.Contains(e.task.Ignored, t.Action) }
	for i, state := range service.States {
		if state.Final && service.Holds(f, i) != value || slices.ContainsFunc(state.Transitions, ignored) {
			return false
		}
	}
	return true
}
