// Package sample draws random runs of an orchestrator, and sums them up.
//
// Each run has a generator of its own, seeded by its number, and runs are summed up in blocks whose
// size and order are fixed. The result thus does not depend on the number of cores.
package sample

import (
	"fmt"
	"math"
	"math/big"

	"example.com/compc/compiler/internal/study/plan"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

// Amounts are added, and squared, as floats. Within these limits nothing overflows or vanishes.
const (
	leastAmount    = 1e-100
	greatestAmount = 1e100
)

// A Sampler is an orchestrator with its task's services, ready to be run.
type Sampler struct {
	// Totals lists what each run adds up: the task's objectives, and then each other measure.
	Totals []model.Objective
	// HasGain tells that the task is stochastic and has a worth.
	HasGain bool

	plan *plan.Plan
	// draws is by the moves' numbers.
	draws []draw
	// cost indexes the Totals.
	cost  int
	worth float64
	// mayGoOn tells that the orchestrator may go on after success, so that runs must be watched.
	mayGoOn bool
}

// A draw is what sampling needs of a move.
type draw struct {
	// amounts has one for each of the totals.
	amounts []float64
	// A random number picks the first outcome whose limit it does not exceed.
	limits []uint64
}

// New joins an orchestrator, as it was built, with its task.
func New(task *model.Task, o *orchestrator.Orchestrator) (*Sampler, error) {
	p, err := plan.New(task, o)
	if err != nil {
		return nil, err
	}
	// An orchestrator that is proven optimal ends at the first success.
	s := &Sampler{plan: p, mayGoOn: o.Unproven, HasGain: task.Worth != nil && !task.Nondeterministic()}
	s.Totals, s.cost = plan.Totals(task)
	if s.HasGain {
		worth, ok := inRange(task.Worth.Value)
		if !ok {
			return nil, fmt.Errorf("the worth %s", outOfRange)
		}
		s.worth = worth
	}
	for service, move := range p.AllMoves {
		d := draw{limits: limits(move.Transition)}
		for _, total := range s.Totals {
			amount, ok := inRange(total.Of(move.Transition))
			if !ok {
				return nil, fmt.Errorf("the %s of %q in %q %s", total.Name, move.Action, task.Services[service].Name, outOfRange)
			}
			d.amounts = append(d.amounts, amount)
		}
		s.draws = append(s.draws, d)
	}
	return s, nil
}

const outOfRange = "is not between 1e-100 and 1e100, which a simulation needs"

func inRange(amount *big.Rat) (float64, bool) {
	value, _ := amount.Float64()
	return value, amount.Sign() == 0 || leastAmount <= value && value <= greatestAmount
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
func (s *Sampler) Odds() (stated, unstated bool) {
	for _, move := range s.plan.AllMoves {
		if len(move.Outcomes) > 1 {
			stated, unstated = stated || !move.Nondeterministic(), unstated || move.Nondeterministic()
		}
	}
	return stated, unstated
}
