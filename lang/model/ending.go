package model

import "slices"

// WithoutImplied returns the task without the requirements that every run meets by ending with its
// services in final states, as G(m is broken -> F !(m is broken)) often is, and tells whether one of
// those was ensured. The same runs succeed, but for the empty one after a past.
//
// The last step of the trace must show those states, so none of the services that such a
// requirement observes may have an ignored action.
func (t *Task) WithoutImplied() (rest *Task, ensured bool) {
	e := &runEnd{task: t, places: map[string]int{}, start: t.Start.States(t.Services), known: map[claim]bool{}}
	for i, service := range t.Services {
		e.places[service.Name] = i
	}
	rest = new(*t)
	rest.Requirements = slices.DeleteFunc(slices.Clone(t.Requirements), func(r Requirement) bool {
		implied := r.Formula.Op == Always && e.holds(claim{r.Formula.Left, true, true})
		ensured = ensured || implied && r.Ensured
		return implied
	})
	return rest, ensured
}

// A claim is that a formula has a value at the last step of every successful run, or at all steps.
type claim struct {
	formula         *Formula
	value, allSteps bool
}

type runEnd struct {
	task   *Task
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
	of := func(operand *Formula, value bool) bool { return e.holds(claim{operand, value, c.allSteps}) }
	switch {
	case f.Op == Not:
		return of(f.Left, !c.value)
	case f.Op == And && c.value, f.Op == Or && !c.value:
		return of(f.Left, c.value) && of(f.Right, c.value)
	case f.Op == And, f.Op == Or:
		return of(f.Left, c.value) || of(f.Right, c.value)
	case f.Op == Implies && c.value:
		return of(f.Left, false) || of(f.Right, true)
	case f.Op == Eventually && c.value:
		return e.holds(claim{f.Left, true, false})
	case (f.Op == InState || f.Op == InRange) && !c.allSteps:
		return e.observes(f, c.value)
	}
	return false
}

// observes reports whether an observation has a value in every state in which its service may end.
func (e *runEnd) observes(f *Formula, value bool) bool {
	place, ok := e.places[f.Service]
	if !ok {
		return false
	}
	service := e.task.Services[place]
	if e.task.Start.Withdrew(place) {
		return service.Holds(f, e.start[place]) == value
	}
	ignored := func(t Transition) bool { return slices.Contains(e.task.Ignored, t.Action) }
	for i, state := range service.States {
		if state.Final && service.Holds(f, i) != value || slices.ContainsFunc(state.Transitions, ignored) {
			return false
		}
	}
	return true
}
