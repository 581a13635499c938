// Package runs picks the telling runs of an orchestrator, and finds where its costs and risks lie.
package runs

import (
	"errors"
	"math/big"

	"example.com/compc/compiler/internal/verify/chain"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A Set holds all the runs of an orchestrator. Its methods must be called within [budget.Run].
type Set struct {
	*replay.Graph
	*chain.Chain
	budget *budget.Budget
}

// New replays an orchestrator, and fails if it does not fit the task.
func New(b *budget.Budget, task *model.Task, o *orchestrator.Orchestrator) (*Set, error) {
	graph := new(replay.Graph)
	if fault := graph.Explore(b, task, o); fault != nil {
		return nil, errors.New(fault.Message)
	}
	return &Set{graph, chain.New(b, graph), b}, nil
}

// A Move is one outcome of a service's transition.
type Move struct {
	Service    *model.Service
	Transition *model.Transition
	Outcome    int
}

// MoveOf returns what happens in a step.
func MoveOf(step replay.Step) Move { return Move{step.Service, step.Transition, step.Outcome} }

// Source returns the state that lists the transition.
func (m Move) Source() model.State {
	for _, state := range m.Service.States {
		for i := range state.Transitions {
			if &state.Transitions[i] == m.Transition {
				return state
			}
		}
	}
	panic("the transition is not the service's")
}

// Target returns the index of the state in which the service lands.
func (m Move) Target() int { return m.Transition.Outcomes[m.Outcome].Target }

// moves lists, nearest the start first, the moves that make some edge of a kind.
func (s *Set) moves(wanted func(from, to int32) bool) []Move {
	var list []Move
	seen := map[Move]bool{}
	for from := range int32(s.Len()) {
		s.budget.Tick(1)
		for outcome, to := range s.Successors(from) {
			if move := MoveOf(s.Step(from, outcome)); wanted(from, to) && !seen[move] {
				s.budget.Reserve(96)
				seen[move], list = true, append(list, move)
			}
		}
	}
	return list
}

func (s *Set) lost(state int32) bool { return s.Verdict(state) == model.Impossible }

// FatalMoves lists the moves that can put success out of reach.
func (s *Set) FatalMoves() []Move {
	return s.moves(func(from, to int32) bool { return !s.lost(from) && s.lost(to) })
}

// A Use is how often a service is asked for a transition.
type Use struct {
	Service    *model.Service
	Transition *model.Transition
	Times      *big.Rat
}

// A Loss is the chance that a move is the one that puts success out of reach.
type Loss struct {
	Move
	Chance *big.Rat
}

// Flows returns the expected uses given success, and the losses. All outcomes must have
// probabilities, and some run must succeed.
func (s *Set) Flows() (uses []Use, losses []Loss) {
	s.budget.Reserve(4 * s.Len())
	var requests []Move
	groups, numbers := make([]int32, s.Len()), map[Move]int32{}
	for state := range int32(s.Len()) {
		if s.budget.Tick(1); s.Transition(state) == nil {
			continue
		}
		request := MoveOf(s.Step(state, 0))
		if _, ok := numbers[request]; !ok {
			s.budget.Reserve(96)
			numbers[request], requests = int32(len(requests)), append(requests, request)
		}
		groups[state] = numbers[request]
	}
	for i, flow := range s.Chain.Flows(groups, len(requests)) {
		service, transition := requests[i].Service, requests[i].Transition
		if flow.Uses.Sign() > 0 {
			uses = append(uses, Use{service, transition, flow.Uses})
		}
		for outcome, chance := range flow.Lost {
			if chance.Sign() > 0 {
				losses = append(losses, Loss{Move{service, transition, outcome}, chance})
			}
		}
	}
	return uses, losses
}
