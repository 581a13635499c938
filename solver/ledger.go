package solver

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/mdp"
)

// A ledger keeps the best of all that the engines have proven.
type ledger struct {
	task               *model.Task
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
	k.Gain = intersect(k.Gain, f.Gain)
	for i, bounds := range f.Later {
		if i == len(k.Later) {
			k.Later = append(k.Later, mdp.Bounds{})
		}
		k.Later[i] = intersect(k.Later[i], bounds)
	}
	k.Retries, k.Unsafe = k.Retries || f.Retries, k.Unsafe || f.Unsafe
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
	r.Retries, r.Unsafe = k.Retries && r.Verdict == model.Realizable, k.Unsafe
	if !l.values {
		return r
	}
	priced := l.stochastic && l.task.Worth != nil
	switch {
	case !l.stochastic:
	case r.AtMost == model.Impossible:
		r.Probability = newValue(finding.Exactly(new(big.Rat)), nil)
	case r.AtLeast >= model.AlmostSure && !priced:
		r.Probability = newValue(finding.Exactly(big.NewRat(1, 1)), nil)
		k.Cost = intersect(k.Cost, mdp.Bounds{Low: k.CostIfCertain})
	default:
		r.Probability = newValue(k.Probability, big.NewRat(1, 1))
	}
	var totals []mdp.Bounds
	if r.AtMost == model.Realizable || l.stochastic && r.AtMost != model.Impossible {
		totals = append([]mdp.Bounds{k.Cost}, k.Later...)
	}
	r.setObjectives(l.task, totals)
	if priced && totals != nil && k.Gain.Low != nil {
		r.Gain = copyOf(k.Gain)
	}
	return r
}

// setObjectives gives the result the bounds that are known of the task's first few objectives.
func (r *Result) setObjectives(task *model.Task, totals []mdp.Bounds) {
	objectives := task.Objectives()
	values := make([]*Value, len(objectives))
	var cost *Value
	for i, bounds := range totals {
		values[i] = newValue(bounds, nil)
		if cost == nil && objectives[i].Is(model.Cost) {
			cost = newValue(bounds, nil)
		}
	}
	if r.Stochastic {
		r.ExpectedCost = cost
	} else {
		r.WorstCaseCost = cost
	}
	if task.Minimize != nil {
		r.Objectives = &Objectives{values}
	}
}

// newValue returns nil if neither side is known. It copies, so that callers share nothing.
func newValue(b mdp.Bounds, ceiling *big.Rat) *Value {
	if b.Low == nil && b.High == nil {
		return nil
	}
	return copyOf(intersect(b, mdp.Bounds{Low: new(big.Rat), High: ceiling}))
}

func copyOf(b mdp.Bounds) *Value {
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
			c.Nodes[i].Next[k] = Edge{State: edge.State, Node: edge.Node, Report: edge.Report}
		}
	}
	return c
}
