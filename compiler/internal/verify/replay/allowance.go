package replay

import (
	"math/big"
	"slices"
	"strings"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// An allowance numbers what a run may still spend under each of the task's limits.
type allowance int32

const (
	// exceeded is the allowance of a run that has passed some limit.
	exceeded allowance = -1
	// ample is that of a run that no limit can stop any more.
	ample allowance = 0
)

// allowances keeps the allowances that runs reach. Once the orchestrator cannot spend what is left
// under a limit, that amount is forgotten, so a limit that is far off adds no states.
type allowances struct {
	budget *budget.Budget
	limits []model.Limit
	// left has an amount for each allowance and limit, which is nil once it is forgotten.
	left    [][]*big.Rat
	numbers map[string]allowance
	charges map[charge]allowance
	// needs bounds, for each limit and node, what the runs from there spend. It is nil for no bound.
	needs [][]*big.Rat
}

type charge struct {
	from       allowance
	transition *model.Transition
}

func newAllowances(b *budget.Budget, task *model.Task, flow *controlFlow) *allowances {
	a := &allowances{budget: b, limits: task.Limits, numbers: map[string]allowance{}, charges: map[charge]allowance{}}
	a.number(make([]*big.Rat, len(task.Limits)))
	for _, limit := range task.Limits {
		a.needs = append(a.needs, needs(b, task, flow, limit.Objective))
	}
	return a
}

// needs finds the longest paths among the nodes, where a request counts as its dearest transition.
func needs(b *budget.Budget, task *model.Task, flow *controlFlow, objective model.Objective) []*big.Rat {
	dearest := map[request]*big.Rat{}
	for i, service := range task.Services {
		for _, state := range service.States {
			for k := range state.Transitions {
				b.Tick(budget.Lookup)
				r, amount := request{int32(i), state.Transitions[k].Action}, objective.Of(&state.Transitions[k])
				if old, ok := dearest[r]; !ok || amount.Cmp(old) > 0 {
					dearest[r] = amount
				}
			}
		}
	}
	b.Reserve(2 * budget.MapEntry * len(flow.requests))
	bounds, done := make([]*big.Rat, len(flow.requests)), make([]bool, len(flow.requests))
	for _, component := range flow.components {
		own, beyond, loops, unbounded := new(big.Rat), new(big.Rat), false, false
		for _, node := range component {
			b.Tick(budget.Fraction)
			if amount, ok := dearest[flow.requests[node]]; ok && amount.Cmp(own) > 0 {
				own = amount
			}
			for _, next := range flow.successors(node) {
				switch {
				case !done[next]:
					loops = true
				case bounds[next] == nil:
					unbounded = true
				case bounds[next].Cmp(beyond) > 0:
					beyond = bounds[next]
				}
			}
		}
		var bound *big.Rat
		if !unbounded && (!loops || own.Sign() == 0) {
			bound = new(big.Rat).Add(own, beyond)
		}
		for _, node := range component {
			bounds[node], done[node] = bound, true
		}
	}
	return bounds
}

func (a *allowances) number(left []*big.Rat) allowance {
	var key strings.Builder
	for _, amount := range left {
		if amount != nil {
			if amount.Sign() < 0 {
				return exceeded
			}
			key.WriteString(amount.RatString())
		}
		key.WriteByte(' ')
	}
	a.budget.Tick(budget.Fraction * len(left))
	number, ok := a.numbers[key.String()]
	if !ok {
		a.budget.Reserve(budget.MapEntry*(1+2*len(left)) + 2*key.Len())
		number = allowance(len(a.left))
		a.left, a.numbers[key.String()] = append(a.left, left), number
	}
	return number
}

// initial returns the allowance after a task's past.
func (a *allowances) initial(start *model.Start) allowance {
	left := make([]*big.Rat, len(a.limits))
	for i, limit := range a.limits {
		left[i] = start.Left(limit)
	}
	return a.number(left)
}

// after returns what a transition leaves of an allowance.
func (a *allowances) after(from allowance, transition *model.Transition) allowance {
	if from <= ample {
		return from
	}
	to, ok := a.charges[charge{from, transition}]
	if !ok {
		left := slices.Clone(a.left[from])
		for i, amount := range left {
			if amount != nil {
				left[i] = new(big.Rat).Sub(amount, a.limits[i].Objective.Of(transition))
			}
		}
		to = a.number(left)
		budget.Put(a.budget, a.charges, charge{from, transition}, to)
	}
	return to
}

// at forgets the amounts that cannot run out from a node on.
func (a *allowances) at(number allowance, node int32) allowance {
	for i := 0; number > ample && i < len(a.limits); i++ {
		left, need := a.left[number], a.needs[i][node]
		if left[i] != nil && need != nil && need.Cmp(left[i]) <= 0 {
			left = slices.Clone(left)
			left[i] = nil
			number = a.number(left)
		}
	}
	return number
}
