package game

import (
	"cmp"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/queue"
)

// An estimate is a way to finish from a state. Of two that cost the same, the shorter is better.
type estimate[T any] struct {
	cost         T
	steps, state int32
}

type search[T any] struct {
	*Solution
	budget  *budget.Budget
	costs   []T
	add     func(x, y T) T
	compare func(x, y T) int
	before  *graph.Predecessors
	best    []estimate[T]
	settled []bool
	order   []int32
	open    *queue.Queue[estimate[T]]
}

func settleAll[T any](b *budget.Budget, solution *Solution, regions graph.Regions, costs []T, add func(x, y T) T, compare func(x, y T) int) []estimate[T] {
	g := solution.graph
	best := budget.Make[estimate[T]](b, len(g.Rows))
	b = b.Scope()
	defer b.Close()
	s := &search[T]{
		Solution: solution, budget: b, costs: costs, add: add, compare: compare, best: best,
		before:  g.Predecessors(b, g.Select(b, func(s int32) bool { return regions.Possible[s] })),
		settled: budget.Make[bool](b, len(g.Rows)), order: budget.Make[int32](b, len(g.Rows))[:0],
	}
	s.open = queue.New(b, func(x, y *estimate[T]) bool { return s.rank(x, y) < 0 })
	s.best[graph.Goal] = estimate[T]{costs[graph.Link], 0, graph.Goal}
	s.settle(graph.Goal, model.Realizable)
	s.extend(model.Realizable, func(c graph.Choice) bool { return c.Within(s.settled) })
	s.extend(model.AlmostSure, func(c graph.Choice) bool { return c.Within(regions.AlmostSure) })
	s.extend(model.Possible, func(graph.Choice) bool { return true })
	return best
}

func (s *search[T]) rank(x, y *estimate[T]) int {
	if order := s.compare(x.cost, y.cost); order != 0 {
		return order
	}
	return cmp.Compare(x.steps, y.steps)
}

func (s *search[T]) settle(state int32, verdict model.Verdict) {
	s.settled[state], s.verdict[state], s.order = true, uint8(verdict), append(s.order, state)
}

// extend settles every state that has a ready choice toward the settled ones.
func (s *search[T]) extend(verdict model.Verdict, ready func(graph.Choice) bool) {
	for _, t := range s.order {
		s.relax(t, ready)
	}
	for s.open.Len() > 0 {
		if state := s.open.Pop().state; !s.settled[state] {
			s.settle(state, verdict)
			s.relax(state, ready)
		}
	}
}

// relax makes an estimate of each ready choice that may lead to t. States are settled cheapest first,
// so t is the dearest target of a choice that has just become ready for a sure win.
func (s *search[T]) relax(t int32, ready func(graph.Choice) bool) {
	s.budget.Tick(4 * len(s.before.Of(t)))
	for _, use := range s.before.Of(t) {
		if s.settled[use.State] {
			continue
		}
		c := s.graph.At(use.State, use.Offset)
		if !ready(c) {
			continue
		}
		next := estimate[T]{s.add(s.costs[c.Label()], s.best[t].cost), s.best[t].steps + 1, use.State}
		order := -1
		if known := &s.best[use.State]; known.steps > 0 {
			order = s.rank(&next, known)
		}
		if order < 0 {
			s.best[use.State], s.offset[use.State] = next, use.Offset
			s.open.Push(next)
		} else if order == 0 {
			s.offset[use.State] = min(s.offset[use.State], use.Offset)
		}
	}
}
