// Package game solves a graph as a reachability game, in which an adversary picks the outcomes.
//
// The least cost that can be guaranteed comes from Knuth's generalisation of Dijkstra's algorithm:
// a choice is ready once all its targets are settled. A state takes only a choice whose targets
// were settled before it, so the strategy never circles, not even for free. Costs are scaled to
// integers, and so are exact.
//
// Where no win can be forced the same search goes on, with a choice ready once any target is
// settled: first among the choices that keep success almost sure, then among all. That gives the
// strategy that is cheapest if the outcomes are kind.
package game

import (
	"cmp"
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
	"example.com/compc/solver/internal/queue"
)

// A Solution has the verdict of every state, and a strategy that attains them all.
type Solution struct {
	graph   *graph.Graph
	verdict []uint8
	offset  []int32
	scaled  func(s int32) *big.Int
	scale   *big.Int
}

// Verdict returns the verdict of a state.
func (s *Solution) Verdict(state int32) model.Verdict {
	return max(model.Impossible, model.Verdict(s.verdict[state]))
}

// Cost returns the least cost that can be guaranteed from a state, or nil if none can.
func (s *Solution) Cost(state int32) *big.Rat {
	if s.Verdict(state) != model.Realizable {
		return nil
	}
	return new(big.Rat).SetFrac(s.scaled(state), s.scale)
}

// Choice is the strategy, a graph.Policy.
func (s *Solution) Choice(state int32) graph.Choice {
	if state == graph.Goal || s.Verdict(state) == model.Impossible {
		return nil
	}
	return s.graph.At(state, s.offset[state])
}

// Solve solves the game. If free is set, all costs count as 0.
func Solve(b *budget.Budget, g *graph.Graph, regions graph.Regions, free bool) *Solution {
	n := len(g.Rows)
	s := &Solution{graph: g, verdict: budget.Make[uint8](b, n), offset: budget.Make[int32](b, n), scale: big.NewInt(1)}
	for _, label := range g.Labels {
		b.Tick(32 + s.scale.BitLen())
		linear.LCM(s.scale, label.ExactCost.Denom())
	}
	costs, small, width := make([]*big.Int, len(g.Labels)), make([]int64, len(g.Labels)), 0
	for i, label := range g.Labels {
		b.Tick(32 + s.scale.BitLen()/16)
		if costs[i] = linear.Scaled(label.ExactCost, s.scale); free {
			costs[i].SetInt64(0)
		}
		small[i], width = costs[i].Int64(), max(width, costs[i].BitLen())
	}
	// A strategy visits a state at most once on the way that sets its cost.
	if width+big.NewInt(int64(n)).BitLen() < 63 {
		values := settleAll(b, s, regions, small, func(x, y int64) int64 { return x + y }, cmp.Compare[int64])
		s.scaled = func(state int32) *big.Int { return big.NewInt(values[state].cost) }
		return s
	}
	b.Reserve(n * (48 + width/8))
	values := settleAll(b, s, regions, costs, func(x, y *big.Int) *big.Int { return new(big.Int).Add(x, y) }, (*big.Int).Cmp)
	s.scaled = func(state int32) *big.Int { return values[state].cost }
	return s
}

// A bid is a way to finish from a state. Of two that cost the same, the shorter is better.
type bid[T any] struct {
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
	best    []bid[T]
	settled []bool
	order   []int32
	bids    *queue.Queue[bid[T]]
}

func settleAll[T any](b *budget.Budget, solution *Solution, regions graph.Regions, costs []T, add func(x, y T) T, compare func(x, y T) int) []bid[T] {
	g := solution.graph
	best := budget.Make[bid[T]](b, len(g.Rows))
	b = b.Scope()
	defer b.Close()
	s := &search[T]{
		Solution: solution, budget: b, costs: costs, add: add, compare: compare, best: best,
		before:  g.Predecessors(b, g.Select(b, func(s int32) bool { return regions.Possible[s] })),
		settled: budget.Make[bool](b, len(g.Rows)), order: budget.Make[int32](b, len(g.Rows))[:0],
	}
	s.bids = queue.New(b, func(x, y *bid[T]) bool { return s.rank(x, y) < 0 })
	s.best[graph.Goal] = bid[T]{costs[graph.Link], 0, graph.Goal}
	s.settle(graph.Goal, model.Realizable)
	s.extend(model.Realizable, func(c graph.Choice) bool { return c.Within(s.settled) })
	s.extend(model.AlmostSure, func(c graph.Choice) bool { return c.Within(regions.AlmostSure) })
	s.extend(model.Possible, func(graph.Choice) bool { return true })
	return best
}

func (s *search[T]) rank(x, y *bid[T]) int {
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
		s.offer(t, ready)
	}
	for s.bids.Len() > 0 {
		if state := s.bids.Pop().state; !s.settled[state] {
			s.settle(state, verdict)
			s.offer(state, ready)
		}
	}
}

// offer makes a bid for each ready choice that may lead to t. States are settled cheapest first,
// so t is the dearest target of a choice that has just become ready for a sure win.
func (s *search[T]) offer(t int32, ready func(graph.Choice) bool) {
	s.budget.Tick(4 * len(s.before.Of(t)))
	for _, use := range s.before.Of(t) {
		if s.settled[use.State] {
			continue
		}
		c := s.graph.At(use.State, use.Offset)
		if !ready(c) {
			continue
		}
		next := bid[T]{s.add(s.costs[c.Label()], s.best[t].cost), s.best[t].steps + 1, use.State}
		order := -1
		if known := &s.best[use.State]; known.steps > 0 {
			order = s.rank(&next, known)
		}
		if order < 0 {
			s.best[use.State], s.offset[use.State] = next, use.Offset
			s.bids.Push(next)
		} else if order == 0 {
			s.offset[use.State] = min(s.offset[use.State], use.Offset)
		}
	}
}
