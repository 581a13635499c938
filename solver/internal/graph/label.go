package graph

import (
	"math/big"

	"example.com/compc/solver/budget"
)

// A Label is the amounts and the outcome probabilities that many choices share.
//
// The floats are rounded from the exact numbers, so they may be 0 or infinite where those are not.
type Label struct {
	// Cost and ExactCost are the amount of the first objective.
	Cost      float64
	Prob      []float64
	ExactCost *big.Rat
	ExactProb []*big.Rat
	// Later has the amounts of the other objectives, in order. Those past its end are 0.
	Later []*big.Rat
}

// NewLabel returns a label with an amount of the first objective alone.
func NewLabel(cost *big.Rat, prob ...*big.Rat) Label {
	l := Label{Prob: make([]float64, len(prob)), ExactCost: cost, ExactProb: prob}
	l.Cost, _ = cost.Float64()
	for i, p := range prob {
		l.Prob[i], _ = p.Float64()
	}
	return l
}

// NewVectorLabel returns a label with an amount of each objective, of which there is at least one.
func NewVectorLabel(amounts []*big.Rat, prob ...*big.Rat) Label {
	l := NewLabel(amounts[0], prob...)
	l.Later = amounts[1:]
	return l
}

// Amount returns the amount of an objective. The caller must not change it.
func (l *Label) Amount(objective int) *big.Rat {
	switch {
	case objective == 0:
		return l.ExactCost
	case objective <= len(l.Later):
		return l.Later[objective-1]
	}
	return new(big.Rat)
}

// Free reports whether the label has no amount of the first objective.
func (l *Label) Free() bool { return l.ExactCost.Sign() == 0 }

// Priced returns a graph with the rows of g, in which each label has only the given amount.
func (g *Graph) Priced(b *budget.Budget, amount func(*Label) *big.Rat) *Graph {
	labels := budget.Make[Label](b, len(g.Labels))
	for i := range labels {
		b.Tick(budget.Lookup)
		labels[i] = NewLabel(amount(&g.Labels[i]))
		labels[i].Prob, labels[i].ExactProb = g.Labels[i].Prob, g.Labels[i].ExactProb
	}
	return &Graph{Labels: labels, Rows: g.Rows}
}

// Link is the label of a free and certain step. Every list of labels starts with it.
const Link = 0

// NewLabels returns a list that has Link alone.
func NewLabels() []Label { return []Label{NewLabel(new(big.Rat), big.NewRat(1, 1))} }
