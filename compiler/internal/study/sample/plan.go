// Package sample draws random runs of an orchestrator, and sums them up.
//
// Each run has a generator of its own, seeded by its number, and runs are tallied in integers. The
// result thus does not depend on the number of cores.
package sample

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

// Costs are added, and squared, as floats. Within these limits nothing overflows or vanishes.
var (
	greatestCost = new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(100), nil))
	leastCost    = new(big.Rat).Inv(greatestCost)
)

const pollEvery = 1 << 16

// An End tells how a run ended.
type End int

// The ends.
const (
	Success End = iota
	Failure
	// Capped is the end of a run that was stopped at the limit on steps.
	Capped
)

// A Plan is an orchestrator with its task's services, ready to be run.
type Plan struct {
	services []*model.Service
	start    int
	nodes    []node
}

type node struct {
	service int
	// moves holds what the action does in each state of the service, or nil. It is nil itself if the
	// node ends the run.
	moves []*move
	edges []edge
	end   End
}

type edge struct{ state, node int }

type move struct {
	transition *model.Transition
	cost       float64
	// A draw picks the first outcome whose limit it does not exceed.
	limits []uint64
}

// NewPlan joins an orchestrator, as it was built, with its task.
func NewPlan(task *model.Task, o *orchestrator.Orchestrator) (*Plan, error) {
	p := &Plan{services: task.Services, start: o.Start, nodes: make([]node, len(o.Nodes))}
	places, states, moves := map[string]int{}, map[[2]string]int{}, map[[2]string][]*move{}
	for i, service := range task.Services {
		places[service.Name] = i
		for j, state := range service.States {
			states[[2]string{service.Name, state.Name}] = j
		}
	}
	for i, from := range o.Nodes {
		n := &p.nodes[i]
		if from.End != "" {
			if from.End != orchestrator.Success {
				n.end = Failure
			}
			continue
		}
		place, ok := places[from.Service]
		if !ok {
			return nil, fmt.Errorf("node %d asks %q, which is not a service of the task", i, from.Service)
		}
		key := [2]string{from.Service, from.Action}
		if moves[key] == nil {
			var err error
			if moves[key], err = newMoves(task.Services[place], from.Action); err != nil {
				return nil, err
			}
		}
		n.service, n.moves = place, moves[key]
		for name, next := range from.Next {
			if state, ok := states[[2]string{from.Service, name}]; ok {
				n.edges = append(n.edges, edge{state, next})
			}
		}
	}
	return p, nil
}

func newMoves(service *model.Service, action string) ([]*move, error) {
	moves := make([]*move, len(service.States))
	for i, state := range service.States {
		at := slices.IndexFunc(state.Transitions, func(t model.Transition) bool { return t.Action == action })
		if at < 0 {
			continue
		}
		t := &state.Transitions[at]
		if t.Cost.Sign() != 0 && (t.Cost.Cmp(leastCost) < 0 || t.Cost.Cmp(greatestCost) > 0) {
			return nil, fmt.Errorf("the cost of %q in %q is not between 1e-100 and 1e100, which a simulation needs", action, service.Name)
		}
		cost, _ := t.Cost.Float64()
		moves[i] = &move{t, cost, limits(t)}
	}
	return moves, nil
}

// limits shares out the 2^64 draws among the outcomes, equally if they have no probabilities.
func limits(t *model.Transition) []uint64 {
	list, sum := make([]uint64, len(t.Outcomes)), new(big.Rat)
	for i, outcome := range t.Outcomes {
		if t.Nondeterministic() {
			sum.SetFrac64(int64(i+1), int64(len(list)))
		} else {
			sum.Add(sum, outcome.Probability)
		}
		limit := new(big.Int).SetUint64(math.MaxUint64)
		list[i] = limit.Quo(limit.Mul(limit, sum.Num()), sum.Denom()).Uint64()
	}
	return list
}

// Odds reports whether the orchestrator asks for actions whose several outcomes have probabilities,
// and for ones whose outcomes have none.
func (p *Plan) Odds() (stated, unstated bool) {
	for _, n := range p.nodes {
		for _, m := range n.moves {
			if m != nil && len(m.limits) > 1 {
				stated, unstated = stated || !m.transition.Nondeterministic(), unstated || m.transition.Nondeterministic()
			}
		}
	}
	return stated, unstated
}

// A Step is a request and its outcome.
type Step struct {
	Service, Action, State string
	Cost                   float64
}

// A Run is how one run went.
type Run struct {
	End   End
	Steps int
	Cost  float64
}

// A Walker makes one run at a time.
type Walker struct {
	// Visit, if set, is given each step.
	Visit func(Step)

	plan     *Plan
	seed     uint64
	maxSteps int
	states   []int
}

// Walker returns a walker for the runs of a seed.
func (p *Plan) Walker(seed uint64, maxSteps int) *Walker {
	return &Walker{plan: p, seed: seed, maxSteps: maxSteps, states: make([]int, len(p.services))}
}

// Walk makes the run with the given number, which is the same every time.
func (w *Walker) Walk(ctx context.Context, number int) (Run, error) {
	var random rand.PCG
	random.Seed(scatter(w.seed), scatter(scatter(w.seed)+uint64(number)))
	for i, service := range w.plan.services {
		w.states[i] = service.Initial
	}
	var run Run
	lost := 0.0 // What rounding has taken from the cost, to be put back (Kahan's summation).
	for at := w.plan.start; ; run.Steps++ {
		n := &w.plan.nodes[at]
		switch {
		case run.Steps%pollEvery == 0 && ctx.Err() != nil:
			return run, ctx.Err()
		case n.moves == nil:
			run.End = n.end
			return run, nil
		case run.Steps == w.maxSteps:
			run.End = Capped
			return run, nil
		}
		m := n.moves[w.states[n.service]]
		if m == nil {
			return run, fmt.Errorf("node %d asks for an action that is not on offer", at)
		}
		outcome, _ := slices.BinarySearch(m.limits, random.Uint64())
		state := m.transition.Outcomes[outcome].Target
		next := slices.IndexFunc(n.edges, func(e edge) bool { return e.state == state })
		if next < 0 {
			return run, fmt.Errorf("node %d misses an outcome", at)
		}
		if service := w.plan.services[n.service]; w.Visit != nil {
			w.Visit(Step{service.Name, m.transition.Action, service.States[state].Name, m.cost})
		}
		added := m.cost + lost
		sum := run.Cost + added
		run.Cost, lost = sum, added-(sum-run.Cost)
		at, w.states[n.service] = n.edges[next].node, state
	}
}

// scatter is SplitMix64's mixing function. It keeps near seeds from giving related draws.
func scatter(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
