package replay

import (
	"golang.org/x/text/unicode/norm"

	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// An offer is a transition, with the report of each outcome once it has been asked for.
type offer struct {
	*model.Transition
	reports []string
}

// offer returns what a node asks for, or nil if the service does not offer that now.
func (e *explorer) offer(node int32, services tuple.ID) *offer {
	asked := e.flow.requests[node]
	if e.withdrawn[asked.service] {
		return nil
	}
	service := e.task.Services[asked.service]
	state := &service.States[e.tuples.Value(e.tuples.Get(services, e.flow.places, int(asked.service)))]
	offers, ok := e.offers[state]
	if !ok {
		e.budget.Reserve(budget.MapEntry * (4 + 2*len(state.Transitions)))
		offers = make(map[string]*offer, len(state.Transitions))
		for i := range state.Transitions {
			offers[state.Transitions[i].Action] = &offer{Transition: &state.Transitions[i]}
		}
		e.offers[state] = offers
	}
	found := offers[asked.action]
	if found != nil && found.reports == nil {
		e.budget.Reserve(budget.MapEntry * len(found.Outcomes))
		for k := range found.Outcomes {
			found.reports = append(found.reports, service.Report(found.Transition, k))
		}
	}
	return found
}

// follow returns the node after a report. Names compare in NFC, as in the language.
func follow(node *orchestrator.Node, report string) int32 {
	if next, ok := node.Next[report]; ok {
		return int32(next)
	}
	spelling, next := "", unhandled
	for name, target := range node.Next {
		if norm.NFC.String(name) == report && name > spelling {
			spelling, next = name, target
		}
	}
	return int32(next)
}
