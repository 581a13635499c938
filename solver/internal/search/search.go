// Package search solves a task while touching little more than its orchestrator's own states.
//
// It keeps a part of the product, and solves two graphs over it. The restricted graph has only the
// moves tried so far, so its policy is a real orchestrator. In the relaxed graph, a state with
// untried moves also has an exit, which ends the run at the relaxation's bound, so no orchestrator
// does better. When the two agree, the restricted policy is optimal. Until then, the search dives
// from the fringe.
//
// So only the two solutions and the relaxation's bound have to be right. The dives are heuristic.
//
// # Terms
//
//   - The fringe is the states that the relaxed policy reaches, and in which it takes the exit.
//   - A dive expands states depth first, along the move that the relaxation ranks best.
//   - A round is some dives, and then one solution of both graphs.
package search

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/product"
	"example.com/compc/solver/internal/relax"
)

const (
	// A round dives into at most as many states as there are already, or firstDive.
	firstDive      = 1 << 12
	maxRefinements = 4
)

type stage uint8

const (
	untried stage = iota
	partial
	exhausted
)

// A Search is the state of one. The zero value is ready to run.
type Search struct {
	// GroupStates, if set, bounds the parts that the relaxation solves exactly.
	GroupStates int
	// Loose tells that the bound has turned out not to be attained.
	Loose bool

	budget     *budget.Budget
	space      *product.Space
	request    finding.Request
	root       int32
	relaxation *relax.Relaxation
	// objective is the request's until its values are settled, and then the verdict.
	objective    finding.Objective
	verdictKnown bool
	refinements  int

	rows   [][]int32
	bounds []*relax.Value
	stages []stage
	stack  []int32
	oldest int32
}

// Handles reports whether the search can solve a problem.
func Handles(p *problem.Problem) bool { return p.Features == 0 }

// Run returns when it has reported the complete answer. The space must be as relax.New needs it.
func (s *Search) Run(b *budget.Budget, space *product.Space, request finding.Request) {
	s.budget, s.space, s.request, s.objective, s.root = b, space, request, request.Objective, space.Root()
	s.rows, s.bounds, s.stages = make([][]int32, graph.First), []*relax.Value{relax.Lost, relax.Won}, []stage{exhausted, exhausted}
	if s.root >= graph.First {
		s.relaxation = relax.New(b, space, s.root, request.Objective, cmp.Or(s.GroupStates, 1<<12))
		if s.relaxation == nil {
			request.Report(finding.Finding{AtMost: model.Impossible})
			return
		}
		s.admit()
	}
	s.reportBound()
	s.stack = []int32{s.root}
	for {
		size := len(s.rows)
		s.dive(size + max(size, firstDive))
		if len(s.stack) > 0 && !s.Loose {
			continue
		}
		if refined := s.refine(); refined {
			continue
		}
		fringe, solved := s.solve()
		if solved && (s.objective != finding.Expected || s.verdictKnown) {
			return
		}
		if solved {
			// The cheapest orchestrator may prefer to retry, so whether success can be forced is
			// a search of its own.
			s.objective = finding.Verdict
			s.restart()
			continue
		}
		s.Loose, size, s.stack = true, len(s.rows), s.stack[:0]
		s.revisit(fringe, size+size/8)
	}
}

// refine starts over with tighter bounds, if the dives have shown where to get some.
func (s *Search) refine() bool {
	if !s.Loose || s.refinements == maxRefinements {
		return false
	}
	s.Loose = false
	refined := s.relaxation.Refine()
	if refined == nil {
		s.Loose = true
		return false
	}
	s.relaxation, s.refinements = refined, s.refinements+1
	for state := int32(graph.First); int(state) < len(s.bounds); state++ {
		s.bounds[state] = refined.Bound(state)
	}
	s.restart()
	s.reportBound()
	return true
}

// restart dives from the initial state again. It keeps the moves that were tried.
func (s *Search) restart() {
	s.stack, s.oldest = append(s.stack[:0], s.root), 0
	for state := graph.First; state < len(s.stages); state++ {
		s.stages[state] = firstStage(s.bounds[state])
	}
}

func firstStage(bound *relax.Value) stage {
	if bound.Verdict == model.Impossible {
		return exhausted
	}
	return untried
}

// reportBound reports the relaxation's bound on the initial state.
func (s *Search) reportBound() {
	v := s.bounds[s.root]
	f := finding.Finding{AtMost: v.Verdict}
	if s.request.Objective == finding.Expected {
		f.Probability.High = v.Probability
		if v.Verdict >= model.AlmostSure {
			f.CostIfCertain = v.Cost
		}
	} else if v.Verdict == model.Realizable {
		f.Cost.Low = v.Cost
	}
	s.request.Report(f)
}

// admit bounds the states that the space has newly numbered.
func (s *Search) admit() {
	for state := int32(len(s.rows)); int(state) < s.space.Len(); state++ {
		bound := s.relaxation.Bound(state)
		s.budget.Reserve(256 + (bound.Probability.Denom().BitLen()+bound.Cost.Denom().BitLen())/4)
		s.rows, s.bounds, s.stages = append(s.rows, nil), append(s.bounds, bound), append(s.stages, firstStage(bound))
	}
}

// try adds a candidate to the row of a state, unless it is there, and returns it with its value.
func (s *Search) try(state int32, candidate relax.Candidate) (graph.Choice, relax.Estimate) {
	choice := s.space.Choice(state, candidate.Move)
	s.admit()
	if !slices.Contains(s.rows[state], choice[0]) {
		s.rows[state] = budget.Append(s.budget, s.rows[state], choice...)
	}
	targets := choice.Targets()
	if !slices.ContainsFunc(targets, func(t int32) bool { return t != state && t != graph.Fail }) {
		return choice, relax.Lost.Estimate
	}
	return choice, relax.Backup(s.objective, &s.space.Labels[choice.Label()], func(i int) *relax.Value { return s.bounds[targets[i]] })
}

// expand tries the moves of a state, all of them or only until none can be better than the best so
// far. It stacks the successors of the best.
func (s *Search) expand(state int32, all bool) {
	var chosen graph.Choice
	var preferred []*problem.Move
	best := relax.Lost.Estimate
	s.stages[state] = exhausted
	for candidate := range s.relaxation.Rank(state, s.bounds[state], s.objective) {
		if chosen != nil && !all && !candidate.Estimate.Below(best) {
			s.stages[state] = partial
			break
		}
		choice, value := s.try(state, candidate)
		if value.Below(best) {
			chosen, best = choice, value
		}
		if candidate.Preferred() {
			preferred = append(preferred, candidate.Move)
		}
	}
	if s.bounds[state].As(s.objective).Below(best) {
		s.Loose = true
		for _, move := range preferred {
			s.relaxation.MarkLoose(move)
		}
	}
	if chosen != nil {
		for _, t := range slices.Backward(chosen.Targets()) {
			s.stack = budget.Append(s.budget, s.stack, t)
		}
	}
}

// dive expands the stacked states depth first, until there are limit states.
func (s *Search) dive(limit int) {
	for len(s.stack) > 0 && len(s.rows) < limit {
		state := s.stack[len(s.stack)-1]
		s.stack = s.stack[:len(s.stack)-1]
		if s.stages[state] == untried {
			s.expand(state, false)
		}
	}
}

// revisit expands the fringe. It then expands the oldest states until there are about
// minimum states, so that the rounds, each of which solves everything anew, are few.
func (s *Search) revisit(fringe []int32, minimum int) {
	for _, state := range fringe {
		s.expand(state, s.stages[state] == partial)
	}
	s.dive(2 * minimum)
	kept := len(s.stack)
	for ; int(s.oldest) < len(s.rows) && (len(s.rows) < minimum || len(fringe) == 0); s.oldest++ {
		if s.stages[s.oldest] != exhausted {
			s.expand(s.oldest, true)
			fringe = append(fringe, s.oldest)
		}
	}
	s.stack = s.stack[:kept]
}

// graphs returns the restricted graph and the relaxed one.
func (s *Search) graphs(b *budget.Budget) (restricted, relaxed *graph.Graph) {
	restricted = &graph.Graph{Labels: s.space.Labels, Rows: s.rows}
	relaxed = restricted.Clone(b)
	relaxed.Labels = slices.Clone(restricted.Labels)
	for state, at := range s.stages {
		if at != exhausted {
			label, targets := s.exit(int32(state))
			b.Reserve(384 + 4*len(s.rows[state]))
			b.Tick(512)
			relaxed.Rows[state] = slices.Concat(s.rows[state], []int32{^int32(len(relaxed.Labels))}, targets)
			relaxed.Labels = append(relaxed.Labels, label)
		}
	}
	return restricted, relaxed
}

// exit returns a choice whose verdict, probability and cost are the bound of a state.
func (s *Search) exit(state int32) (graph.Label, []int32) {
	v, certain, half := s.bounds[state], big.NewRat(1, 1), big.NewRat(1, 2)
	switch {
	case v.Probability.Cmp(certain) < 0:
		return graph.NewLabel(v.Cost, v.Probability, certain.Sub(certain, v.Probability)), []int32{graph.Goal, graph.Fail}
	case v.Verdict == model.Realizable:
		return graph.NewLabel(v.Cost, certain), []int32{graph.Goal}
	case v.Verdict == model.AlmostSure:
		return graph.NewLabel(new(big.Rat).Mul(v.Cost, half), half, half), []int32{graph.Goal, state}
	}
	return graph.NewLabel(v.Cost, half, half), []int32{graph.Goal, graph.Fail}
}
