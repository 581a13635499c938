// Package game solves a graph as a reachability game, in which an adversary picks the outcomes.
//
// The least cost that can be guaranteed comes from Knuth's generalisation of Dijkstra's algorithm:
// a choice is ready once all its targets are settled. A state takes only a choice whose targets
// were settled before it, so the strategy never circles, not even for free. A label's amounts are
// packed into one integer, so they are exact.
//
// Where no win can be forced the same search goes on, with a choice ready once any target is
// settled: first among the choices that keep success almost sure, then among all. That gives the
// strategy that is cheapest if the outcomes are the best ones.
package game

import (
	"cmp"
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

// A Solution has the verdict of every state, and a strategy that attains them all.
type Solution struct {
	graph   *graph.Graph
	verdict []uint8
	offset  []int32
	packing packing
	packed  func(s int32) *big.Int
}

// Verdict returns the verdict of a state.
func (s *Solution) Verdict(state int32) model.Verdict {
	return max(model.Impossible, model.Verdict(s.verdict[state]))
}

// Amount returns an objective's total on the least worst run from a state, or nil if no win can be
// forced.
func (s *Solution) Amount(state int32, objective int) *big.Rat {
	if s.Verdict(state) != model.Realizable {
		return nil
	}
	return s.packing.unpack(s.packed(state), objective)
}

// Choice is the strategy, a graph.Policy.
func (s *Solution) Choice(state int32) graph.Choice {
	if state == graph.Goal || s.Verdict(state) == model.Impossible {
		return nil
	}
	return s.graph.At(state, s.offset[state])
}

// Solve solves the game in which runs compare by their first few objectives, in order.
func Solve(b *budget.Budget, g *graph.Graph, regions graph.Regions, objectives int) *Solution {
	n := len(g.Rows)
	s := &Solution{graph: g, verdict: budget.Make[uint8](b, n), offset: budget.Make[int32](b, n)}
	var costs []*big.Int
	s.packing, costs = pack(b, g, objectives)
	if s.packing.width < 63 {
		small := make([]int64, len(costs))
		for i, cost := range costs {
			small[i] = cost.Int64()
		}
		values := settleAll(b, s, regions, small, func(x, y int64) int64 { return x + y }, cmp.Compare[int64])
		s.packed = func(state int32) *big.Int { return big.NewInt(values[state].cost) }
		return s
	}
	b.Reserve(n * (48 + s.packing.width/8))
	values := settleAll(b, s, regions, costs, func(x, y *big.Int) *big.Int { return new(big.Int).Add(x, y) }, (*big.Int).Cmp)
	s.packed = func(state int32) *big.Int { return values[state].cost }
	return s
}
