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
	objective                finding.Objective
	verdictKnown, impossible bool
	refinements, retryRounds int

	rows   [][]int32
	bounds []*relax.Value
	stages []stage
	stack  []int32
	oldest int32
}

// Run reports what it proves, and whether that is the complete answer. It is not if a failure has a
// price, or if the optimum needs steps after a run is lost. The space must be as relax.New needs it.
func (s *Search) Run(b *budget.Budget, space *product.Space, request finding.Request) (complete bool) {
	s.budget, s.space, s.request, s.objective, s.root = b, space, request, request.Objective, space.Root()
	s.rows, s.bounds, s.stages = make([][]int32, graph.First), []*relax.Value{relax.Lost, relax.Won}, []stage{exhausted, exhausted}
	if s.root >= graph.First && !space.Lost(s.root) {
		s.relaxation = relax.New(b, space, s.root, request.Objective, cmp.Or(s.GroupStates, 1<<12))
	}
	if s.relaxation != nil {
		s.admit()
		s.reportBound()
	} else if s.root != graph.Goal {
		request.Report(finding.Finding{AtMost: model.Impossible})
		return !s.ensures()
	}
	if space.Worth != nil {
		s.objective = finding.Verdict
	}
	if solved := s.runRounds(); !solved {
		return false
	}
	if s.impossible {
		return !s.ensures()
	}
	return space.Worth == nil
}

func (s *Search) ensures() bool { return s.space.Features&problem.Ensures != 0 }

// runRounds reports whether the two graphs have come to agree, before every move was tried.
func (s *Search) runRounds() bool {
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
			return true
		}
		if solved {
			// The cheapest orchestrator may prefer to retry, so whether success can be forced is
			// a search of its own.
			s.objective = finding.Verdict
			s.restart()
			continue
		}
		if len(fringe) == 0 && int(s.oldest) == len(s.rows) {
			return false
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
			f.CostIfCertain = v.Amounts.At(0)
		}
	} else if v.Verdict == model.Realizable {
		f.Cost.Low = v.Amounts.At(0)
	}
	s.request.Report(f)
}
