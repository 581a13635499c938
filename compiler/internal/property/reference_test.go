package property

import (
	"math/big"
	"slices"

	"example.com/compc/lang/model"
)

// A game starts at position 0.
type game []position

// A position that is a goal has no moves.
type position struct {
	goal bool
	// mayStop tells that the orchestrator may give up here.
	mayStop bool
	moves   []move
}

// A move without a transition ends the run.
type move struct {
	service *model.Service
	*model.Transition
	// next has a position for each outcome.
	next []int
}

func (m move) mayEnter(set []bool) bool {
	return slices.ContainsFunc(m.next, func(s int) bool { return set[s] })
}

func (m move) mustEnter(set []bool) bool {
	return !slices.ContainsFunc(m.next, func(s int) bool { return !set[s] })
}

func (m move) amount(o model.Objective) *big.Rat {
	sum := new(big.Rat)
	for _, term := range o.Terms {
		if m.Transition != nil {
			sum.Add(sum, new(big.Rat).Mul(term.Weight, m.Amount(term.Measure)))
		}
	}
	return sum
}

// attract grows the set of goals by each position that has a move which leads into it.
func (g game) attract(leads func(m move, set []bool) bool) (set []bool, policy []*move) {
	set, policy = make([]bool, len(g)), make([]*move, len(g))
	for s := range g {
		set[s] = g[s].goal
	}
	for grown := true; grown; {
		grown = false
		for s := range slices.Backward(g) {
			for k, m := range g[s].moves {
				if !set[s] && leads(m, set) {
					set[s], policy[s], grown = true, &g[s].moves[k], true
				}
			}
		}
	}
	return set, policy
}

func (g game) almostSure() []bool {
	var previous []bool
	almost, _ := g.attract(move.mayEnter)
	for !slices.Equal(almost, previous) {
		previous = almost
		almost, _ = g.attract(func(m move, set []bool) bool { return m.mustEnter(previous) && m.mayEnter(set) })
	}
	return almost
}

// ending returns the game whose goal is any end that is allowed.
func (g game) ending() game {
	ending := slices.Clone(g)
	for s, at := range g {
		if at.mayStop {
			ending[s] = position{goal: true}
		}
	}
	return ending
}

// careful returns the game without the moves after which an allowed end is no longer almost sure.
func (g game) careful() game {
	safe, careful := g.ending().almostSure(), slices.Clone(g)
	for s := range g {
		careful[s].moves = slices.DeleteFunc(slices.Clone(g[s].moves), func(m move) bool { return !m.mustEnter(safe) })
	}
	return careful
}

func (g game) verdicts() []model.Verdict {
	forced, _ := g.attract(move.mustEnter)
	possible, _ := g.attract(move.mayEnter)
	almost := g.almostSure()
	verdicts := make([]model.Verdict, len(g))
	for s := range g {
		switch {
		case forced[s]:
			verdicts[s] = model.Realizable
		case almost[s]:
			verdicts[s] = model.AlmostSure
		case possible[s]:
			verdicts[s] = model.Possible
		default:
			verdicts[s] = model.Impossible
		}
	}
	return verdicts
}

func compareTotals(a, b []*big.Rat) int { return slices.CompareFunc(a, b, (*big.Rat).Cmp) }

// worstRuns lowers each position's totals from infinity, which is nil, until none changes.
func (g game) worstRuns(objectives []model.Objective) [][]*big.Rat {
	totals, finite := make([][]*big.Rat, len(g)), make([]bool, len(g))
	for s := range g {
		if g[s].goal {
			totals[s], finite[s] = slices.Repeat([]*big.Rat{new(big.Rat)}, len(objectives)), true
		}
	}
	for lowered := true; lowered; {
		lowered = false
		for s := range slices.Backward(g) {
			for _, m := range g[s].moves {
				if !m.mustEnter(finite) {
					continue
				}
				worst := slices.MaxFunc(m.next, func(a, b int) int { return compareTotals(totals[a], totals[b]) })
				var sum []*big.Rat
				for i, objective := range objectives {
					sum = append(sum, new(big.Rat).Add(m.amount(objective), totals[worst][i]))
				}
				if !finite[s] || compareTotals(sum, totals[s]) < 0 {
					totals[s], finite[s], lowered = sum, true, true
				}
			}
		}
	}
	return totals
}
