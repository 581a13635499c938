package solver

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/mdp"
)

// A ledger keeps the best of all that the engines have proven.
type ledger struct {
	stochastic, values bool
	known              finding.Finding
}

// extreme returns whichever is set or else, for sign 1, the greater and for -1 the less.
func extreme(x, y *big.Rat, sign int) *big.Rat {
	if x == nil || y != nil && y.Cmp(x) == sign {
		return y
	}
	return x
}

func intersect(x, y mdp.Bounds) mdp.Bounds {
	return mdp.Bounds{Low: extreme(x.Low, y.Low, 1), High: extreme(x.High, y.High, -1)}
}

func (l *ledger) record(f finding.Finding) {
	k := &l.known
	k.AtLeast = max(k.AtLeast, f.AtLeast)
	if f.AtMost != model.Unknown && (k.AtMost == model.Unknown || f.AtMost < k.AtMost) {
		k.AtMost = f.AtMost
	}
	k.Probability, k.Cost = intersect(k.Probability, f.Probability), intersect(k.Cost, f.Cost)
	k.CostIfCertain = extreme(k.CostIfCertain, f.CostIfCertain, 1)
	if f.Controller != nil {
		k.Controller = f.Controller
	}
}

func (l *ledger) result() Result {
	k := l.known
	r := Result{Stochastic: l.stochastic, AtLeast: max(k.AtLeast, model.Impossible), AtMost: k.AtMost}
	if r.AtMost == model.Unknown {
		r.AtMost = model.Realizable
	}
	if r.AtLeast == r.AtMost {
		r.Verdict = r.AtLeast
	}
	switch {
	case !l.values:
	case !l.stochastic:
		if r.AtMost == model.Realizable {
			r.WorstCaseCost = newValue(k.Cost, nil)
		}
	case r.AtMost == model.Impossible:
		r.Probability = newValue(finding.Exactly(new(big.Rat)), nil)
	case r.AtLeast >= model.AlmostSure:
		r.Probability = newValue(finding.Exactly(big.NewRat(1, 1)), nil)
		r.ExpectedCost = newValue(intersect(k.Cost, mdp.Bounds{Low: k.CostIfCertain}), nil)
	default:
		r.Probability, r.ExpectedCost = newValue(k.Probability, big.NewRat(1, 1)), newValue(k.Cost, nil)
	}
	return r
}

// newValue returns nil if neither side is known. It copies, so that callers share nothing.
func newValue(b mdp.Bounds, ceiling *big.Rat) *Value {
	if b.Low == nil && b.High == nil {
		return nil
	}
	b = intersect(b, mdp.Bounds{Low: new(big.Rat), High: ceiling})
	v := &Value{Low: new(big.Rat).Set(b.Low)}
	if b.High != nil {
		v.High = new(big.Rat).Set(b.High)
	}
	return v
}

func (l *ledger) controller() *Controller {
	if l.known.Controller == nil {
		return nil
	}
	c := &Controller{Nodes: make([]Node, len(l.known.Controller))}
	for i, node := range l.known.Controller {
		c.Nodes[i] = Node{Service: node.Service, Action: node.Action, Success: node.Success, Next: make([]Edge, len(node.Next))}
		for k, edge := range node.Next {
			c.Nodes[i].Next[k] = Edge{State: edge.State, Node: edge.Node, Report: node.Service.States[edge.State].Name}
		}
	}
	return c
}
