package model

import (
	"math/big"
	"slices"
)

// A Start is the middle of a run. Formulas read its past, limits count what it has spent, and
// values are for the rest of the run. Services are named by their index in the task's community.
// The methods take a nil Start for that of a run with no past.
type Start struct {
	Past []Event
	// Spent has the past's total of each measure, the cost included.
	Spent []Amount
	// Withdrawn services take no more steps and need not end in a final state.
	Withdrawn []int
}

// An Event is a step of a service, or the news that it is in another state.
type Event struct {
	Service int
	// Action is empty if the service was found in the state. Like an ignored action, that is no
	// step of the trace, and the next step shows it.
	Action string
	// State indexes the service's States.
	State int
}

// Events returns the past, in order.
func (s *Start) Events() []Event {
	if s == nil {
		return nil
	}
	return s.Past
}

// States returns the state of each service of the community after the past.
func (s *Start) States(community []*Service) []int {
	states := make([]int, len(community))
	for i, service := range community {
		states[i] = service.Initial
	}
	for _, event := range s.Events() {
		states[event.Service] = event.State
	}
	return states
}

// Withdrew reports whether a service is withdrawn.
func (s *Start) Withdrew(service int) bool { return s != nil && slices.Contains(s.Withdrawn, service) }

// Left returns what the rest of the run may spend within a limit. It may be below 0.
func (s *Start) Left(limit Limit) *big.Rat {
	if s == nil {
		return limit.Bound
	}
	spent := limit.Objective.total(func(measure string) *big.Rat { return amountOf(s.Spent, measure) })
	return new(big.Rat).Sub(limit.Bound, spent)
}
