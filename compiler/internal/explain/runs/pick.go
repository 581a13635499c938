package runs

import (
	"container/heap"
	"math"
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// first returns the state of a kind that is nearest the start, or -1.
func (s *Set) first(wanted func(int32) bool) int32 {
	for state := range int32(s.Len()) {
		s.budget.Tick(1)
		if wanted(state) {
			return state
		}
	}
	return -1
}

// ShortestSuccess returns a shortest run that succeeds, of which there must be one.
func (s *Set) ShortestSuccess() []replay.Step { return s.RunTo(s.first(s.Succeeded)) }

// ShortestDefeat returns a shortest run that puts success out of reach, of which there must be one.
func (s *Set) ShortestDefeat() []replay.Step { return s.RunTo(s.first(s.lost)) }

// ShortestEnd returns a shortest run that ends, or nil if none does.
func (s *Set) ShortestEnd() []replay.Step {
	end := s.first(func(state int32) bool { return s.Transition(state) == nil })
	if end < 0 {
		return nil
	}
	return s.RunTo(end)
}

// Dearest returns a worst run. Every run must succeed.
func (s *Set) Dearest(objectives []model.Objective) []replay.Step {
	var run []replay.Step
	costs := s.WorstRuns(objectives)
	for state := int32(0); !s.Succeeded(state); {
		next := s.Successors(state)
		dearest := slices.MaxFunc(next, func(a, b int32) int { return costs[a].Compare(costs[b]) })
		run, state = append(run, s.Step(state, slices.Index(next, dearest))), dearest
	}
	return s.Run(run)
}

// An arrival is the last edge of a path.
type arrival struct{ from, outcome int32 }

// trace returns the path from one state to another, of one step at least.
func (s *Set) trace(arrivals []arrival, from, to int32) []replay.Step {
	var run []replay.Step
	for len(run) == 0 || to != from {
		a := arrivals[to]
		run, to = append(run, s.Step(a.from, int(a.outcome))), a.from
	}
	slices.Reverse(run)
	return run
}

// Likeliest returns the most likely run that succeeds, and the most likely run of all if that is
// another. It uses Dijkstra's method on the logarithms of the chances. All outcomes must have
// probabilities, and some run must succeed.
func (s *Set) Likeliest() (success, failure []replay.Step) {
	if s.Succeeded(0) {
		return nil, nil
	}
	s.budget.Reserve(48 * s.Len())
	arrivals, best := make([]arrival, s.Len()), slices.Repeat([]float64{math.Inf(1)}, s.Len())
	best[0] = 0
	surprises := map[*big.Rat]float64{}
	for queue := (&frontier{{}}); ; {
		s.budget.Tick(budget.Lookup)
		here := heap.Pop(queue).(candidate)
		transition := s.Transition(here.state)
		switch {
		case here.surprise > best[here.state]:
			continue
		case s.Succeeded(here.state):
			return s.Run(s.trace(arrivals, 0, here.state)), failure
		case transition == nil && failure == nil && !s.Serial():
			failure = s.trace(arrivals, 0, here.state)
		}
		for outcome, next := range s.Successors(here.state) {
			p := transition.Outcomes[outcome].Probability
			if _, ok := surprises[p]; !ok {
				surprises[p] = surprise(p)
			}
			if total := here.surprise + surprises[p]; total < best[next] {
				best[next], arrivals[next] = total, arrival{here.state, int32(outcome)}
				heap.Push(queue, candidate{total, next})
			}
		}
	}
}

// surprise returns -log2(p), even for a p that float64 cannot hold.
func surprise(p *big.Rat) float64 {
	x := new(big.Float).SetRat(p)
	exponent := x.MantExp(x)
	mantissa, _ := x.Float64()
	return max(0, -float64(exponent)-math.Log2(mantissa))
}

type candidate struct {
	surprise float64
	state    int32
}

type frontier []candidate

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].surprise < f[j].surprise }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(candidate)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
