package sample

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/compc/compiler/internal/study/plan"
	"example.com/compc/solver/budget"
)

// An End tells how a run ended.
type End int

// The ends.
const (
	Success End = iota
	Failure
	// Capped is the end of a run that was stopped at the limit on steps.
	Capped
)

// A Step is a request and what the service reported.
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

	*Sampler
	budget   *budget.Budget
	seed     uint64
	maxSteps int
	slots    []int32
	// totals are those of the last run.
	totals []sum
	goal   *goal
}

// A sum keeps what rounding has taken from it, to put that back (Kahan's summation).
type sum struct{ value, lost float64 }

func (s *sum) add(amount float64) {
	added := amount + s.lost
	value := s.value + added
	s.value, s.lost = value, added-(value-s.value)
}

// Walker returns a walker for the runs of a seed, which stops with the context or at a bound on memory.
func (s *Sampler) Walker(ctx context.Context, seed uint64, maxSteps int, maxMemory int64) *Walker {
	return &Walker{Sampler: s, budget: budget.New(ctx, maxMemory), seed: seed, maxSteps: maxSteps, totals: make([]sum, len(s.Totals))}
}

// Walk makes the run with the given number, which is the same every time.
func (w *Walker) Walk(number int) (run Run, err error) {
	if stopped := budget.Run(func() { run, err = w.walk(number) }); stopped != nil {
		return run, stopped
	}
	run.Cost = w.totals[w.cost].value
	return run, err
}

func (w *Walker) reset() {
	w.budget.Check()
	w.slots = append(w.slots[:0], w.plan.Slots...)
	clear(w.totals)
	if w.mayGoOn && w.goal == nil {
		w.goal = newGoal(w.budget, w.plan.Task)
	}
	if w.mayGoOn {
		w.goal.reset()
	}
}

func (w *Walker) walk(number int) (Run, error) {
	var random rand.PCG
	random.Seed(scatter(w.seed), scatter(scatter(w.seed)+uint64(number)))
	w.reset()
	for at, steps := int32(w.plan.Start), 0; ; {
		w.budget.Tick(4)
		switch n := &w.plan.Nodes[at]; {
		case n.Kind == plan.Recall:
			at = n.Follow(w.slots[n.Slot])
		case n.Kind == plan.Store:
			w.slots[n.Slot], at = n.Edges[0].Word, n.Edges[0].Node
		case n.Kind == plan.Success || w.mayGoOn && w.goal.holds():
			return Run{End: Success, Steps: steps}, nil
		case n.Kind == plan.Failure:
			return Run{End: Failure, Steps: steps}, nil
		case steps == w.maxSteps:
			return Run{End: Capped, Steps: steps}, nil
		default:
			move := w.plan.Move(n, w.slots[n.Slot])
			if move == nil {
				return Run{}, fmt.Errorf("node %d asks for an action that is not on offer", at)
			}
			next := n.Follow(w.step(n.Slot, move, random.Uint64()))
			if next < 0 {
				return Run{}, fmt.Errorf("node %d misses an outcome", at)
			}
			at = next
			steps++
		}
	}
}

// step makes a move with the outcome that a random number picks, and returns the report.
func (w *Walker) step(service int32, move *plan.Move, random uint64) int32 {
	d := &w.draws[move.Number]
	outcome, _ := slices.BinarySearch(d.limits, random)
	state := move.Outcomes[outcome].Target
	for i, amount := range d.amounts {
		w.totals[i].add(amount)
	}
	if w.Visit != nil {
		w.Visit(Step{w.plan.Requests[move.Request].Service, move.Action, w.plan.Words[move.Reports[outcome]], d.amounts[w.cost]})
	}
	if w.mayGoOn {
		w.goal.step(int(service), move.Transition, int(w.slots[service]), state)
	}
	w.slots[service] = int32(state)
	return move.Reports[outcome]
}

// scatter is SplitMix64's mixing function. It keeps near seeds from giving related draws.
func scatter(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
