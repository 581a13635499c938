package replay

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A FaultKind is a way in which an orchestrator can fail to fit its task.
type FaultKind string

// The kinds of fault.
const (
	UnknownService FaultKind = "unknown-service"
	NotOffered     FaultKind = "action-not-offered"
	MissingOutcome FaultKind = "missing-outcome"
	FalseSuccess   FaultKind = "false-success"
)

// A Fault is a run on which the orchestrator goes wrong.
type Fault struct {
	Kind FaultKind
	// Node is to blame. It made the run's last request if an outcome is missing, and otherwise
	// comes after the run.
	Node    int
	Run     []Step
	Message string
	// Span covers the part of the specification that the orchestrator is at odds with.
	Span source.Span
}

func (e *explorer) fault(kind FaultKind, s int32) *Fault {
	f := &Fault{Kind: kind, Node: int(e.positions[s].node), Run: e.graph.RunTo(s)}
	switch kind {
	case UnknownService:
		f.Span = e.task.Span
		f.Message = fmt.Sprintf("asks the service %q, which is not in the task's community", e.nodes[f.Node].Service)
	case NotOffered:
		service := e.task.Services[e.asked[f.Node]]
		state := statesAfter(e.task, f.Run)[service]
		f.Span = state.Span
		f.Message = fmt.Sprintf("asks %q for %q, but in state %q it offers %s", service.Name, e.nodes[f.Node].Action, state.Name, listOffers(state))
	case MissingOutcome:
		last := f.Run[len(f.Run)-1]
		f.Node, f.Span = last.Node, last.Transition.Span
		f.Message = fmt.Sprintf("has no next node for the state %q, in which %q may land after %q", last.Target().Name, last.Service.Name, last.Transition.Action)
	case FalseSuccess:
		f.Message, f.Span = e.shortfall(f.Run)
		f.Message = "claims success, but " + f.Message
	}
	f.Message = fmt.Sprintf("node %d %s", f.Node, f.Message)
	return f
}

// statesAfter returns every service's state, the forgotten ones too.
func statesAfter(task *model.Task, run []Step) map[*model.Service]*model.State {
	states := map[*model.Service]*model.State{}
	for _, service := range task.Services {
		states[service] = &service.States[service.Initial]
	}
	for _, step := range run {
		states[step.Service] = step.Target()
	}
	return states
}

func listOffers(state *model.State) string {
	const most = 5
	if len(state.Transitions) == 0 {
		return "nothing"
	}
	var names []string
	for _, transition := range state.Transitions[:min(most, len(state.Transitions))] {
		names = append(names, strconv.Quote(transition.Action))
	}
	if rest := len(state.Transitions) - most; rest > 0 {
		return fmt.Sprintf("only %s and %d more", strings.Join(names, ", "), rest)
	}
	return "only " + strings.Join(names, ", ")
}

// shortfall gives one reason why the goal does not hold after a run.
func (e *explorer) shortfall(run []Step) (string, source.Span) {
	states := statesAfter(e.task, run)
	for _, service := range e.task.Services {
		if state := states[service]; !state.Final {
			return fmt.Sprintf("%q is in state %q, which is not final", service.Name, state.Name), state.Span
		}
	}
	// Some requirement is broken, so halving the list finds the first.
	trace := slices.DeleteFunc(slices.Clone(run), func(step Step) bool { return e.ignored[step.Transition.Action] })
	suspects := e.task.Requirements
	for len(suspects) > 1 {
		if half := len(suspects) / 2; e.meets(trace, suspects[:half]) {
			suspects = suspects[half:]
		} else {
			suspects = suspects[:half]
		}
	}
	return "the trace does not meet this requirement", suspects[0].Span
}

func (e *explorer) meets(trace []Step, requirements []model.Requirement) bool {
	m := monitor.New(e.budget, formulas(requirements))
	state := m.Start
	for _, step := range trace {
		e.budget.Tick(1)
		state = m.Step(state, step.Transition.Action)
	}
	return m.Accepts(state)
}

func formulas(requirements []model.Requirement) []*model.Formula {
	list := make([]*model.Formula, len(requirements))
	for i, requirement := range requirements {
		list[i] = requirement.Formula
	}
	return list
}
