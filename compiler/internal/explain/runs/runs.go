// Package runs picks the telling runs of an orchestrator, and finds where its costs and risks lie.
package runs

import (
	"errors"
	"math/big"
	"slices"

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
	task   *model.Task
}

// New replays an orchestrator, and fails if it does not fit the task.
func New(b *budget.Budget, task *model.Task, o *orchestrator.Orchestrator, stochastic bool) (*Set, error) {
	graph := &replay.Graph{Stochastic: stochastic}
	if fault := graph.Explore(b, task, o); fault != nil {
		return nil, errors.New(fault.Message)
	}
	return &Set{graph, chain.New(b, graph), b, task}, nil
}

// Step returns the step from a state by one of its outcomes, with the service's own transition.
func (s *Set) Step(state int32, outcome int) replay.Step {
	step := s.Graph.Step(state, outcome)
	step.Transition, _ = s.Original(state)
	return step
}

// echo reports whether a state of a serial graph only repeats a step that counts elsewhere.
func (s *Set) echo(state int32) bool {
	_, echo := s.Original(state)
	return echo
}

// A Move is one outcome of a service's transition.
type Move struct {
	Service    *model.Service
	Transition *model.Transition
	Outcome    int
}

// MoveOf returns what happens in a step.
func MoveOf(step replay.Step) Move { return Move{step.Service, step.Transition, step.Outcome} }

// Target returns the index of the state in which the service lands.
func (m Move) Target() int { return m.Transition.Outcomes[m.Outcome].Target }

// moves lists, nearest the start first, a step for each move that makes some edge of a kind.
func (s *Set) moves(wanted func(from int32, outcome int) bool) []replay.Step {
	var list []replay.Step
	seen := map[Move]bool{}
	for from := range int32(s.Len()) {
		s.budget.Tick(budget.Lookup)
		for outcome := range s.Successors(from) {
			if step := s.Step(from, outcome); wanted(from, outcome) && !seen[MoveOf(step)] {
				s.budget.Reserve(budget.MapEntry)
				seen[MoveOf(step)], list = true, append(list, step)
			}
		}
	}
	return list
}

func (s *Set) lost(state int32) bool { return s.Verdict(state) == model.Impossible }

// FatalMoves lists a step for each move that can put success out of reach.
func (s *Set) FatalMoves() []replay.Step {
	return s.moves(func(from int32, outcome int) bool { return !s.lost(from) && s.lost(s.Successors(from)[outcome]) })
}

// After returns the task's start with some more steps in its past.
func After(task *model.Task, steps []replay.Step) *model.Start {
	start, places := new(model.Start), map[*model.Service]int{}
	if task.Start != nil {
		start = &model.Start{Past: slices.Clone(task.Start.Past), Spent: slices.Clone(task.Start.Spent), Withdrawn: task.Start.Withdrawn}
	}
	for i, service := range task.Services {
		places[service] = i
	}
	for _, step := range steps {
		start.Past = append(start.Past, model.Event{Service: places[step.Service], Action: step.Transition.Action, State: MoveOf(step).Target()})
		for _, amount := range append([]model.Amount{{Measure: model.Cost, Value: step.Transition.Cost}}, step.Transition.Amounts...) {
			if i := slices.IndexFunc(start.Spent, func(a model.Amount) bool { return a.Measure == amount.Measure }); i >= 0 {
				start.Spent[i].Value = new(big.Rat).Add(start.Spent[i].Value, amount.Value)
			} else {
				start.Spent = append(start.Spent, amount)
			}
		}
	}
	return start
}
