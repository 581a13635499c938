package replay

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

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
	BrokenEnsure   FaultKind = "broken-ensure"
	EndlessLoop    FaultKind = "endless-loop"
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

func (e *explorer) fault(kind FaultKind, s int32, run []Step) *Fault {
	f := &Fault{Kind: kind, Node: int(e.positions[s].node), Run: run}
	switch kind {
	case UnknownService:
		f.Span = e.task.Span
		f.Message = fmt.Sprintf("asks the service %q, which the task does not use", e.nodes[f.Node].Service)
	case NotOffered:
		place := e.flow.requests[f.Node].service
		service := e.task.Services[place]
		at := statesAfter(e.task, f.Run)[service]
		obstacle := fmt.Sprintf("in state %q it offers %s", service.Describe(at), listOffers(&service.States[at]))
		f.Span = service.States[at].Span
		if e.withdrawn[place] {
			obstacle, f.Span = "it is withdrawn", service.Span
		}
		f.Message = fmt.Sprintf("asks %q for %q, but %s", service.Name, e.nodes[f.Node].Action, obstacle)
	case MissingOutcome:
		last := f.Run[len(f.Run)-1]
		f.Node, f.Span = last.Node, last.Transition.Span
		f.Message = fmt.Sprintf("has no next node for the state %q, in which %q may land after %q", last.Report(), last.Service.Name, last.Transition.Action)
	case FalseSuccess:
		f.Message, f.Span = e.shortfall(f.Run)
		f.Message = "claims success, but " + f.Message
	case BrokenEnsure:
		broken := FirstUnmet(e.budget, e.task, f.Run, ensured(e.task, true))
		f.Span, f.Message = broken.Span, "gives up, but the trace does not meet this `ensure`"+where(broken.Binding)
	default:
	}
	f.Message = fmt.Sprintf("node %d %s", f.Node, f.Message)
	return f
}

// Endless returns the fault of an orchestrator that must end, given a state from which no run does.
func (g *Graph) Endless(task *model.Task, s int32) *Fault {
	f := &Fault{Kind: EndlessLoop, Node: int(g.states[s].Node), Run: g.RunTo(s)}
	reason := "a task with `ensure` must succeed or give up"
	if clauses := ensured(task, true); len(clauses) > 0 {
		f.Span = clauses[0].Span
	} else {
		f.Span, reason = task.Worth.Span, "under `worth` every run must end, since those that fail are paid for too"
	}
	f.Message = fmt.Sprintf("node %d loops for ever, whatever the outcomes are, but %s", f.Node, reason)
	return f
}

func where(binding string) string {
	if binding == "" {
		return ""
	}
	return ", where " + binding
}

// statesAfter returns the index of every service's state, the forgotten ones too.
func statesAfter(task *model.Task, run []Step) map[*model.Service]int {
	states := map[*model.Service]int{}
	for i, state := range task.Start.States(task.Services) {
		states[task.Services[i]] = state
	}
	for _, step := range run {
		states[step.Service] = step.Transition.Outcomes[step.Outcome].Target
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
	for i, service := range e.task.Services {
		if state := service.States[states[service]]; !state.Final && !e.withdrawn[i] {
			return fmt.Sprintf("%q is in state %q, which is not final", service.Name, state.Name), state.Span
		}
	}
	if i := FirstExceeded(e.task, run); i >= 0 {
		return "the run has passed this limit" + where(e.task.Limits[i].Binding), e.task.Limits[i].Span
	}
	unmet := FirstUnmet(e.budget, e.task, run, e.task.Requirements)
	return "the trace does not meet this requirement" + where(unmet.Binding), unmet.Span
}

// FirstExceeded returns the index of the first limit that the task's past and a run pass, or -1.
func FirstExceeded(task *model.Task, run []Step) int {
	return slices.IndexFunc(task.Limits, func(limit model.Limit) bool {
		return Total(limit.Objective, run).Cmp(task.Start.Left(limit)) > 0
	})
}

// Total returns what a run adds to an objective.
func Total(objective model.Objective, run []Step) *big.Rat {
	total := new(big.Rat)
	for _, step := range run {
		total.Add(total, objective.Of(step.Transition))
	}
	return total
}
