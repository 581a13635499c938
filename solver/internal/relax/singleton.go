package relax

import (
	"math/big"

	"example.com/compc/lang/model"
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
	s.extend(b, g, objective)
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

// A marginal is the least that any move with some letter adds to the value of its singleton: a factor on
// the probability, and then a cost. The singletons do not count it, so a surrogate may charge it for
// each use of the letter. That makes a job pay for the repairs that it causes.
type marginal struct {
	probability, cost *big.Rat // a nil cost is infinite
}

// lower makes the marginal cover a move.
func (t *marginal) lower(s *singleton, move *problem.Move, label *graph.Label, objective finding.Objective) {
	var own marginal
	if objective == finding.Expected {
		own = s.expectedMarginal(move, label)
	} else {
		own = s.worstMarginal(move, label)
	}
	order := 1
	if t.probability != nil {
		order = own.probability.Cmp(t.probability)
	}
	if order > 0 || order == 0 && own.cost != nil && (t.cost == nil || own.cost.Cmp(t.cost) < 0) {
		*t = own
	}
}

func (s *singleton) expectedMarginal(move *problem.Move, label *graph.Label) marginal {
	mass, cost, from := new(big.Rat), new(big.Rat), s.value(move.From)
	for i, t := range move.Targets {
		if t != problem.Doomed {
			share := new(big.Rat).Mul(label.ExactProb[i], s.value(t).Probability)
			mass.Add(mass, share)
			cost.Add(cost, share.Mul(share, s.value(t).Cost))
		}
	}
	cost.Quo(cost, mass).Add(cost, label.ExactCost).Sub(cost, from.Cost)
	if cost.Sign() < 0 {
		// The move trades probability for cost. A surrogate cannot pay back, so it charges nothing.
		return marginal{one, zero}
	}
	return marginal{mass.Quo(mass, from.Probability), cost}
}

// worstMarginal marks a move that risks failure with a probability below 1. Only a move that keeps a win
// forced has a cost, since no strategy with a worst-case cost makes another.
func (s *singleton) worstMarginal(move *problem.Move, label *graph.Label) marginal {
	verdict, highest := model.Realizable, zero
	for _, t := range move.Targets {
		verdict = min(verdict, s.value(t).Verdict)
		if s.value(t).Cost.Cmp(highest) > 0 {
			highest = s.value(t).Cost
		}
	}
	switch verdict {
	case model.Realizable:
		cost := new(big.Rat).Add(label.ExactCost, highest)
		return marginal{one, cost.Sub(cost, s.value(move.From).Cost)}
	case model.AlmostSure:
		return marginal{probability: one}
	default:
		return marginal{probability: big.NewRat(1, 2)}
	}
}

func (t *marginal) label() graph.Label {
	cost := t.cost
	if cost == nil {
		cost = zero
	}
	if t.probability.Cmp(one) == 0 {
		return graph.NewLabel(cost, one)
	}
	return graph.NewLabel(cost, t.probability, new(big.Rat).Sub(one, t.probability))
}
