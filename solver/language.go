package solver

import (
	"context"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
)

// ShortestTrace returns a shortest sequence of the given actions that meets every formula, if
// there is one.
//
// If the formulas see services, any of those may take any action and be in any state. The sequence
// then also has such entries as "ann.check", and as "(oven is hot)" for what the next step shows.
//
// It fails with ErrMemory or the context's error when a budget runs out.
func ShortestTrace(ctx context.Context, formulas []*model.Formula, actions []string, maxMemory int64) (trace []string, found bool, err error) {
	err = budget.Run(func() {
		b := budget.New(ctx, maxMemory)
		a, symbols := automatonOver(b, formulas, actions)
		if a.Start != automaton.Dead {
			trace, found = shortestTrace(b, a, symbols)
		}
	})
	return trace, found, err
}

// shortestTrace searches breadth first, which is the order in which a numbers its states.
func shortestTrace(b *budget.Budget, a *automaton.Automaton, symbols []symbol) ([]string, bool) {
	type arrival struct{ from, symbol int32 }
	arrivals := []arrival{{}}
	reached := a.Start
	for state := int32(0); !a.Accepting(reached); state++ {
		if int(state) == len(arrivals) {
			return nil, false
		}
		for i := 0; i < len(symbols) && !a.Accepting(reached); i++ {
			if next := a.Step(state, symbols[i].letter); int(next) == len(arrivals) {
				arrivals, reached = budget.Append(b, arrivals, arrival{state, int32(i)}), next
			}
		}
	}
	trace := []string{}
	for ; reached != a.Start; reached = arrivals[reached].from {
		trace = append(trace, symbols[arrivals[reached].symbol].name)
	}
	slices.Reverse(trace)
	return trace, true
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

// minimizeCells bounds the table that AutomatonOf builds in the hope that it shrinks enough.
const minimizeCells = 1 << 21

// AutomatonOf returns the automaton for the conjunction of the formulas over the given actions.
// It is minimal unless it is huge, and is cut to the maxStates states that are nearest the start.
// What the formulas see of services is listed among the actions, as in [ShortestTrace].
// It fails with ErrMemory or the context's error when a budget runs out.
func AutomatonOf(ctx context.Context, formulas []*model.Formula, actions []string, maxStates int, maxMemory int64) (*Automaton, error) {
	result := &Automaton{States: []AutomatonState{{}}}
	err := budget.Run(func() {
		b := budget.New(ctx, maxMemory)
		a, symbols := automatonOver(b, formulas, actions)
		if a.Start == automaton.Dead {
			return
		}
		table, whole := tabulate(b, a, symbols, max(1, maxStates))
		if whole {
			table, _ = table.Minimize(b)
		}
		if len(table.Accepting) > 0 {
			result = describe(table, symbols, max(1, maxStates))
		}
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// tabulate lists the states of a, with the indexes of symbols for letters. Beyond the first few that
// are wanted, it goes on only while they may all fit in minimizeCells.
func tabulate(b *budget.Budget, a *automaton.Automaton, symbols []symbol, wanted int) (table *automaton.DFA, whole bool) {
	limit := max(wanted, minimizeCells/(len(symbols)+1))
	table = &automaton.DFA{Classes: [][]int32{nil}}
	for i := range symbols {
		table.Classes = append(table.Classes, []int32{int32(i)})
	}
	last := a.Start
	for state := a.Start; state <= last; state++ {
		if int(state) >= wanted && int(last) >= limit {
			return table, false
		}
		table.Accepting = append(table.Accepting, a.Accepting(state))
		table.Next = budget.Append(b, table.Next, automaton.Dead)
		for _, symbol := range symbols {
			next := a.Step(state, symbol.letter)
			table.Next, last = budget.Append(b, table.Next, next), max(last, next)
		}
	}
	return table, true
}

func describe(table *automaton.DFA, symbols []symbol, maxStates int) *Automaton {
	classOf := make([]int, len(symbols))
	for class, letters := range table.Classes {
		for _, letter := range letters {
			classOf[letter] = class
		}
	}
	result := &Automaton{States: make([]AutomatonState, min(maxStates, len(table.Accepting)))}
	for s := range result.States {
		state := &result.States[s]
		state.Accepting = table.Accepting[s]
		for i, symbol := range symbols {
			target := int(table.Row(int32(s))[classOf[i]])
			if target == automaton.Dead {
				continue
			}
			if target >= len(result.States) {
				target, result.Cut = -1, true
			}
			at := slices.IndexFunc(state.Edges, func(e AutomatonEdge) bool { return e.Target == target })
			if at < 0 {
				at, state.Edges = len(state.Edges), append(state.Edges, AutomatonEdge{Target: target})
			}
			state.Edges[at].Actions = append(state.Edges[at].Actions, symbol.name)
		}
	}
	return result
}
