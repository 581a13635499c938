package solver

import (
	"context"

	"example.com/compc/lang/model"
)

// ShortestTrace returns a shortest sequence of the given actions that meets every formula, if
// there is one. It fails with ErrMemory or the context's error when a budget runs out.
func ShortestTrace(ctx context.Context, formulas []*model.Formula, actions []string, maxMemory int64) (trace []string, found bool, err error) {
	panic("not written yet")
}

// An Automaton is a deterministic automaton over actions. It starts in state 0.
type Automaton struct {
	States []AutomatonState
	// Cut tells that states were left out. Edges to them have a Target of -1.
	Cut bool
}

// An AutomatonState has no edge for an action after which the trace cannot be accepted.
type AutomatonState struct {
	Accepting bool
	Edges     []AutomatonEdge
}

// An AutomatonEdge stands for all the actions that lead to one state.
type AutomatonEdge struct {
	Actions []string
	Target  int
}

// AutomatonOf returns the automaton for the conjunction of the formulas over the given actions.
// It is minimal if it has at most maxStates states, and otherwise cut to those nearest the start.
// It fails with ErrMemory or the context's error when a budget runs out.
func AutomatonOf(ctx context.Context, formulas []*model.Formula, actions []string, maxStates int, maxMemory int64) (*Automaton, error) {
	panic("not written yet")
}
