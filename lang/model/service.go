package model

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/lang/source"
)

// A Service is a state machine that the orchestrator can ask for actions.
type Service struct {
	// Name includes the index of a family's member, as in "press[2]".
	Name string
	// States has, for a service with variables, each reachable pair of a state and values.
	States  []State
	Initial int
	// Variables are in the order of declaration.
	Variables []Variable
	// Outline is set if there are variables.
	Outline *Outline
	// Span covers the name in the declaration.
	Span source.Span
}

// A Variable is a whole number from Low to High that belongs to one service.
type Variable struct {
	Name      string
	Low, High int
}

// A State lists each of its actions once.
type State struct {
	// Name is as declared, so states that differ only in their Values share it.
	Name string
	// Values has one for each of the service's Variables.
	Values      []int
	Final       bool
	Transitions []Transition
	// Span covers the name in the declaration, which may be a template's.
	Span source.Span
}

// A Transition is an action on offer.
type Transition struct {
	Action string
	// Outcomes is not empty, and its targets differ.
	Outcomes []Outcome
	// Cost is at least 0.
	Cost *big.Rat
	// Amounts has the other measures that it lists. See [Transition.Amount].
	Amounts []Amount
	// Span covers the whole transition, which may be a template's.
	Span source.Span
}

// An Outcome is a state in which a service may land.
type Outcome struct {
	// Target indexes the service's States.
	Target int
	// Probability is above 0, and a transition's sum to 1. A lone outcome has 1.
	// It is nil in every outcome of a nondeterministic transition.
	Probability *big.Rat
}

// Nondeterministic reports whether the transition has several outcomes and no probabilities.
func (t *Transition) Nondeterministic() bool { return t.Outcomes[0].Probability == nil }

// Describe returns a state's name with all its values, as in "ready(x=3, y=1)".
func (s *Service) Describe(state int) string {
	return s.spell(state, func(int) bool { return true })
}

// Report returns what the service reports after an outcome of one of its transitions: the state's
// name, with the variables that tell it from the transition's other outcomes of that name.
func (s *Service) Report(t *Transition, outcome int) string {
	landed := &s.States[t.Outcomes[outcome].Target]
	return s.spell(t.Outcomes[outcome].Target, func(variable int) bool {
		return slices.ContainsFunc(t.Outcomes, func(o Outcome) bool {
			other := &s.States[o.Target]
			return other.Name == landed.Name && other.Values[variable] != landed.Values[variable]
		})
	})
}

func (s *Service) spell(state int, shown func(variable int) bool) string {
	var values []string
	for i, value := range s.States[state].Values {
		if shown(i) {
			values = append(values, s.Variables[i].Name+"="+strconv.Itoa(value))
		}
	}
	if values == nil {
		return s.States[state].Name
	}
	return s.States[state].Name + "(" + strings.Join(values, ", ") + ")"
}

// Distances returns the fewest steps from each state to a final one, or -1 if it can reach none.
func (s *Service) Distances() []int32 {
	distance, before := make([]int32, len(s.States)), make([][]int32, len(s.States))
	var queue []int32
	for i, state := range s.States {
		distance[i] = -1
		if state.Final {
			distance[i] = 0
			queue = append(queue, int32(i))
		}
		for _, transition := range state.Transitions {
			for _, outcome := range transition.Outcomes {
				before[outcome.Target] = append(before[outcome.Target], int32(i))
			}
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, state := range before[queue[i]] {
			if distance[state] < 0 {
				distance[state] = distance[queue[i]] + 1
				queue = append(queue, state)
			}
		}
	}
	return distance
}

// Holds reports whether an InState or InRange formula about this service holds in a state.
func (s *Service) Holds(f *Formula, state int) bool {
	if f.Op == InState {
		return s.States[state].Name == f.Name
	}
	variable := slices.IndexFunc(s.Variables, func(v Variable) bool { return v.Name == f.Name })
	value := s.States[state].Values[variable]
	return f.Low <= value && value <= f.High
}
