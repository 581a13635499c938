package solver

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/mdp"
	"example.com/compc/solver/internal/optimum"
)

// result returns what is proven. It shares nothing with the ledger.
func (l *ledger) result() Result {
	r := Result{Stochastic: l.stochastic, Unsafe: l.known.Unsafe}
	r.AtLeast, r.AtMost = l.verdicts()
	if r.AtLeast == r.AtMost {
		r.Verdict = r.AtLeast
	}
	if l.options.VerdictOnly {
		return r
	}
	r.Retries = l.known.Retries
	if l.showsPlan() {
		r.Retries = l.plan.Cycles
	}
	r.Retries = r.Retries && r.Verdict == model.Realizable

	v := l.bounds()
	if r.AtMost == model.Impossible {
		v.Probability = finding.Exactly(new(big.Rat))
	}
	if l.stochastic {
		r.Probability = newValue(v.Probability, big.NewRat(1, 1))
	}
	if r.AtMost == model.Impossible || !l.stochastic && r.AtMost != model.Realizable {
		r.setObjectives(l.task, nil)
	} else {
		r.setObjectives(l.task, v.Objectives)
		r.Gain = copyOf(v.Gain)
	}
	if p := l.returnedPlan(v); p != nil {
		r.Plan = &Plan{copyOf(p.Probability), copyOf(p.Objectives[0]), copyOf(p.Gain), l.gap(p, v)}
	}
	return r
}

// showsPlan tells that the orchestrator of the answer is the best plan, as no engine has its own.
func (l *ledger) showsPlan() bool {
	if l.options.Controller {
		return l.plan != nil && l.known.Controller == nil
	}
	return l.plan != nil && !l.answered
}

// returnedPlan returns what the orchestrator of the answer attains, or nil if there is none.
func (l *ledger) returnedPlan(best optimum.Values) *finding.Plan {
	switch {
	case l.showsPlan():
		return &l.plan.Plan
	case l.answered && (l.known.Controller != nil || !l.options.Controller):
		// An engine may have the optimal orchestrator before the verdict is known.
		return &finding.Plan{Values: best, Verdict: l.known.AtLeast}
	}
	return nil
}

// setObjectives gives the result the bounds that are known of the task's objectives, if it has any.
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

// newValue returns nil if neither side is known.
func newValue(b mdp.Bounds, ceiling *big.Rat) *Value {
	if b.Low == nil && b.High == nil {
		return nil
	}
	return copyOf(intersect(b, mdp.Bounds{Low: new(big.Rat), High: ceiling}))
}

// copyOf returns nil if the lower side is not known.
func copyOf(b mdp.Bounds) *Value {
	if b.Low == nil {
		return nil
	}
	v := &Value{Low: new(big.Rat).Set(b.Low)}
	if b.High != nil {
		v.High = new(big.Rat).Set(b.High)
	}
	return v
}

func (l *ledger) controller() *Controller {
	if l.showsPlan() {
		return controllerOf(l.plan.nodes)
	}
	return controllerOf(l.known.Controller)
}

func controllerOf(nodes []controller.Node) *Controller {
	if nodes == nil {
		return nil
	}
	c := &Controller{Nodes: make([]Node, len(nodes))}
	for i, node := range nodes {
		c.Nodes[i] = Node{Service: node.Service, Action: node.Action, Success: node.Success, Next: make([]Edge, len(node.Next))}
		c.Nodes[i].Cell, c.Nodes[i].Stores = (*Cell)(node.Cell), node.Stores
		for k, edge := range node.Next {
			c.Nodes[i].Next[k] = Edge{State: edge.State, Node: edge.Node, Report: edge.Report}
		}
	}
	return c
}
