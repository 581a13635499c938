package runs

import (
	"cmp"
	"math"
	"slices"

	"example.com/compc/compiler/internal/verify/chain"
	"example.com/compc/compiler/internal/verify/figure"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A Use is how often a service is asked for a transition: given success, given failure, and over
// all runs.
type Use struct {
	Service               *model.Service
	Transition            *model.Transition
	Success, Failure, All figure.Number
}

// A Loss is the chance that a move is the one that puts success out of reach.
type Loss struct {
	Move
	Chance figure.Number
}

// A Rate has the derivatives of the chance of success and of the first objective, as probability
// moves from an outcome to the likeliest of its transition.
type Rate struct {
	Move
	Likeliest    int
	Chance, Cost figure.Number
}

// Flows tell where the runs of a stochastic task go. The lists start with what is nearest the start.
type Flows struct {
	Success, Failure figure.Number
	// SuccessOnly tells that the uses are known given success alone, since the runs of an
	// orchestrator with memory were followed one part at a time.
	SuccessOnly bool
	Uses        []Use
	Losses      []Loss
	Rates       []Rate
	outlooks    []chain.Outlook
	// worth is nil without such a clause.
	worth *float64
}

// Flows takes a stochastic task. Under worth, the first objective is over all runs.
func (s *Set) Flows(exact bool) *Flows {
	requests, groups := s.requests()
	// The echoes of each request make a second group.
	size := len(requests)
	if s.Serial() {
		size *= 2
		for state := range int32(s.Len()) {
			if s.echo(state) {
				groups[state] += int32(len(requests))
			}
		}
	}
	found := s.Chain.Flows(groups, size, s.Origin(), chain.Query{Objectives: s.task.Objectives()[:1], AllRuns: s.task.Worth != nil, Exact: exact})
	flows := &Flows{Success: found.Success, Failure: found.Failure, outlooks: found.Outlooks}
	flows.SuccessOnly = s.Serial() && found.Failure.Sign() > 0
	if s.task.Worth != nil {
		worth, _ := s.task.Worth.Value.Float64()
		flows.worth = new(min(worth, math.MaxFloat64))
	}
	for i, request := range requests {
		flow, best := found.Groups[i], likeliest(request.Transition)
		flows.Uses = append(flows.Uses, Use{request.Service, request.Transition, flow.Success, flow.Failure, flow.All})
		for outcome, chance := range flow.Lost {
			s.budget.Tick(8 * budget.Fraction)
			move := Move{request.Service, request.Transition, outcome}
			if chance.Sign() > 0 {
				flows.Losses = append(flows.Losses, Loss{move, chance})
			}
			if outcome == best || flow.Success.Sign() == 0 && s.task.Worth == nil {
				continue
			}
			rate := Rate{Move: move, Likeliest: best}
			rate.Chance, rate.Cost = found.Rate(i, outcome, best)
			if echoes := i + len(requests); echoes < size && found.Groups[echoes].Lost != nil {
				_, cost := found.Rate(echoes, outcome, best)
				rate.Cost = rate.Cost.Add(cost)
			}
			flows.Rates = append(flows.Rates, rate)
		}
	}
	return flows
}

// Requests lists the transitions that are taken, nearest the start first.
func (s *Set) Requests() []Move {
	requests, _ := s.requests()
	return requests
}

// requests also gives the index in that list for each state that takes a transition.
func (s *Set) requests() (requests []Move, groups []int32) {
	s.budget.Reserve(4 * s.Len())
	groups, numbers := make([]int32, s.Len()), map[Move]int32{}
	for state := range int32(s.Len()) {
		s.budget.Tick(budget.Lookup)
		if s.Transition(state) == nil {
			continue
		}
		request := MoveOf(s.Step(state, 0))
		if _, ok := numbers[request]; !ok {
			s.budget.Reserve(2 * budget.MapEntry)
			numbers[request], requests = int32(len(requests)), append(requests, request)
		}
		groups[state] = numbers[request]
	}
	return requests, groups
}

// likeliest returns the first of a transition's likeliest outcomes.
func likeliest(t *model.Transition) int {
	if t.Nondeterministic() {
		return 0
	}
	best := slices.MaxFunc(t.Outcomes, func(a, b model.Outcome) int { return a.Probability.Cmp(b.Probability) })
	return slices.Index(t.Outcomes, best)
}

// compare orders two states by their prospects, the better first.
func (f *Flows) compare(a, b int32) int {
	x, y := f.outlooks[a], f.outlooks[b]
	if f.worth != nil {
		// The gain is the worth less this.
		if order := roughly(*f.worth*x.Failure+x.Cost, *f.worth*y.Failure+y.Cost); order != 0 {
			return order
		}
	}
	if x.Failure+y.Failure < 1 {
		return cmp.Or(roughly(x.Failure, y.Failure), roughly(x.Cost, y.Cost))
	}
	return cmp.Or(roughly(y.Success, x.Success), roughly(x.Cost, y.Cost))
}

func roughly(x, y float64) int {
	if math.Abs(x-y) <= 1e-10*min(x, y) {
		return 0
	}
	return cmp.Compare(x, y)
}
