package relax

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/community"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/graph"
)

// A solo is a part with one service and no task: it only has to reach a final state.
type solo struct {
	table
	unit  int32
	alone *community.Community
}

func newSolo(b *budget.Budget, c *community.Community, unit int32, objective finding.Objective) *solo {
	s := &solo{unit: unit, alone: c.Subset([]int32{unit}, func(letter int32) int32 { return letter })}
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
	s.extend(b, g, objective)
	return s
}

// index returns the table's entry for a state of the service.
func (s *solo) index(state int32) int32 {
	switch {
	case state == community.Doomed:
		return graph.Fail
	case s.alone.Units[0].States[state].Final:
		return graph.Goal
	}
	return graph.First + state
}

func (s *solo) value(state int32) *Value { return s.values[s.index(state)] }

func (s *solo) regret(objective finding.Objective, move *community.Move) (regret Rough, taken bool) {
	own := s.alone.Units[0].States[move.From].Moves[move.Index].Label
	q := Backup(objective, &s.alone.Labels[own], func(i int) *Value { return s.value(move.Targets[i]) })
	return q.minus(s.value(move.From).As(objective)), s.takes(objective, s.index(move.From), own)
}

// A toll is the least that any move with some letter adds to the value of its solo: a factor on
// the probability, and then a cost. The solos do not count it, so a stand-in may charge it for
// each use of the letter. That makes a job pay for the repairs that it causes.
type toll struct {
	chance, cost *big.Rat // a nil cost is infinite
}

// lower makes the toll cover a move.
func (t *toll) lower(s *solo, move *community.Move, label *graph.Label, objective finding.Objective) {
	var own toll
	if objective == finding.Expected {
		own = s.expectedToll(move, label)
	} else {
		own = s.worstToll(move, label)
	}
	order := 1
	if t.chance != nil {
		order = own.chance.Cmp(t.chance)
	}
	if order > 0 || order == 0 && own.cost != nil && (t.cost == nil || own.cost.Cmp(t.cost) < 0) {
		*t = own
	}
}

func (s *solo) expectedToll(move *community.Move, label *graph.Label) toll {
	mass, cost, from := new(big.Rat), new(big.Rat), s.value(move.From)
	for i, t := range move.Targets {
		if t != community.Doomed {
			share := new(big.Rat).Mul(label.ExactProb[i], s.value(t).Chance)
			mass.Add(mass, share)
			cost.Add(cost, share.Mul(share, s.value(t).Cost))
		}
	}
	cost.Quo(cost, mass).Add(cost, label.ExactCost).Sub(cost, from.Cost)
	if cost.Sign() < 0 {
		// The move trades probability for cost. A stand-in cannot pay back, so it charges nothing.
		return toll{one, zero}
	}
	return toll{mass.Quo(mass, from.Chance), cost}
}

// worstToll marks a move that risks failure with a chance below 1. Only a move that keeps a win
// forced has a cost, since no strategy with a worst-case cost makes another.
func (s *solo) worstToll(move *community.Move, label *graph.Label) toll {
	verdict, dearest := model.Realizable, zero
	for _, t := range move.Targets {
		if verdict = min(verdict, s.value(t).Verdict); s.value(t).Cost.Cmp(dearest) > 0 {
			dearest = s.value(t).Cost
		}
	}
	switch verdict {
	case model.Realizable:
		cost := new(big.Rat).Add(label.ExactCost, dearest)
		return toll{one, cost.Sub(cost, s.value(move.From).Cost)}
	case model.AlmostSure:
		return toll{chance: one}
	default:
		return toll{chance: big.NewRat(1, 2)}
	}
}

func (t *toll) label() graph.Label {
	cost := t.cost
	if cost == nil {
		cost = zero
	}
	if t.chance.Cmp(one) == 0 {
		return graph.NewLabel(cost, one)
	}
	return graph.NewLabel(cost, t.chance, new(big.Rat).Sub(one, t.chance))
}
