package relax

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
)

// A marginal is the least that any move with some letter adds to the value of its singleton: a
// factor on the probability, and then amounts. The singletons do not count it, so a surrogate may
// charge it for each use of the letter. That makes a job pay for the repairs that it causes.
//
// A move whose outcomes have different letters counts for each. The surrogate then picks the letter
// that suits it, which is at least as good as any that chance picks.
type marginal struct {
	// probability is nil if no move that can be part of a success has the letter.
	probability *big.Rat
	// amounts is nil if they are infinite.
	amounts Amounts
}

// lower makes the marginal cover another.
func (m *marginal) lower(other marginal) {
	order := 1
	if m.probability != nil {
		order = other.probability.Cmp(m.probability)
	}
	if order > 0 || order == 0 && other.amounts != nil && (m.amounts == nil || other.amounts.compare(m.amounts) < 0) {
		*m = other
	}
}

// marginal returns that of one move, unless all its outcomes are doomed.
func (s *singleton) marginal(move *problem.Move, label *graph.Label, objective finding.Objective) (m marginal, possible bool) {
	for _, t := range move.Targets {
		possible = possible || s.value(t) != Lost
	}
	if !possible {
		return marginal{}, false
	}
	amounts := amountsOf(s.alone.Objectives, label.Amount)
	if objective == finding.Expected {
		return s.expectedMarginal(move, label.ExactProb, amounts), true
	}
	return s.worstMarginal(move, amounts), true
}

func (s *singleton) expectedMarginal(move *problem.Move, prob []*big.Rat, own Amounts) marginal {
	mass, rest, from := new(big.Rat), noAmounts, s.value(move.From)
	for i, t := range move.Targets {
		if v := s.value(t); v != Lost {
			share := new(big.Rat).Mul(prob[i], v.Probability)
			mass.Add(mass, share)
			rest = rest.plus(v.Amounts.Times(share))
		}
	}
	added := own.plus(rest.Times(new(big.Rat).Inv(mass))).minus(from.Amounts)
	if added.compare(noAmounts) < 0 {
		// The move trades probability for cost. A surrogate cannot pay back, so it charges nothing.
		return marginal{one, noAmounts}
	}
	return marginal{mass.Quo(mass, from.Probability), added}
}

// worstMarginal marks a move that risks failure with a probability below 1. Only a move that keeps a
// win forced has amounts, since no strategy with a worst case makes another.
func (s *singleton) worstMarginal(move *problem.Move, own Amounts) marginal {
	verdict, highest := model.Realizable, noAmounts
	for _, t := range move.Targets {
		verdict = min(verdict, s.value(t).Verdict)
		if s.value(t).Amounts.compare(highest) > 0 {
			highest = s.value(t).Amounts
		}
	}
	switch verdict {
	case model.Realizable:
		return marginal{one, own.plus(highest).minus(s.value(move.From).Amounts)}
	case model.AlmostSure:
		return marginal{probability: one}
	default:
		return marginal{probability: big.NewRat(1, 2)}
	}
}

func (m *marginal) label(objective finding.Objective, objectives int) graph.Label {
	amounts := noAmounts
	if objective != finding.Verdict {
		amounts = m.amounts.withoutRefunds()
	}
	if m.probability == nil || m.probability.Cmp(one) == 0 {
		return graph.NewVectorLabel(amounts.Of(objectives), one)
	}
	return graph.NewVectorLabel(amounts.Of(objectives), m.probability, new(big.Rat).Sub(one, m.probability))
}
