package relax

import (
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
)

// A singleton is a part with one service and no task: it only has to reach a final state.
type singleton struct {
	table
	unit  int32
	alone *problem.Problem
}

func newSingleton(b *budget.Budget, c *problem.Problem, unit int32, objective finding.Objective) *singleton {
	s := &singleton{unit: unit, alone: c.Subset([]int32{unit}, func(letter int32) int32 { return letter })}
	states := s.alone.Units[0].States
	g := &graph.Graph{Labels: s.alone.Labels, Rows: make([][]int32, graph.First+len(states))}
	for i, state := range states {
		for _, move := range state.Moves {
			if state.Final {
				break
			}
			row := &g.Rows[graph.First+i]
			*row = append(*row, ^move.Label)
			for _, t := range move.Targets {
				*row = append(*row, s.index(t))
			}
		}
	}
	s.extend(b, g, objective, c.Objectives)
	return s
}

// index returns the table's entry for a state of the service.
func (s *singleton) index(state int32) int32 {
	switch {
	case state == problem.Doomed:
		return graph.Fail
	case s.alone.Units[0].States[state].Final:
		return graph.Goal
	}
	return graph.First + state
}

func (s *singleton) value(state int32) *Value { return s.values[s.index(state)] }

func (s *singleton) regret(objective finding.Objective, move *problem.Move) (regret Estimate, taken bool) {
	own := s.alone.Units[0].States[move.From].Moves[move.Index].Label
	q := Backup(objective, &s.alone.Labels[own], func(i int) *Value { return s.value(move.Targets[i]) })
	return q.minus(s.value(move.From).As(objective)), s.takes(objective, s.index(move.From), own)
}
