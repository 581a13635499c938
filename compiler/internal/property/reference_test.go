package property

import (
	"fmt"
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// A game starts at position 0.
type game []position

// A position that is a goal has no moves.
type position struct {
	goal  bool
	moves []move
}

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

func (g game) verdicts() []model.Verdict {
	forced, _ := g.attract(move.mustEnter)
	possible, _ := g.attract(move.mayEnter)
	var previous []bool
	almost := possible
	for !slices.Equal(almost, previous) {
		previous = almost
		almost, _ = g.attract(func(m move, set []bool) bool { return m.mustEnter(previous) && m.mayEnter(set) })
	}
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

// worstCaseCost lowers each position's cost from infinity, which is nil, until none changes.
func (g game) worstCaseCost() *big.Rat {
	costs, finite := make([]*big.Rat, len(g)), make([]bool, len(g))
	for s := range g {
		if g[s].goal {
			costs[s], finite[s] = new(big.Rat), true
		}
	}
	for lowered := true; lowered; {
		lowered = false
		for s := range slices.Backward(g) {
			for _, m := range g[s].moves {
				if !m.mustEnter(finite) {
					continue
				}
				dearest := slices.MaxFunc(m.next, func(a, b int) int { return costs[a].Cmp(costs[b]) })
				if cost := new(big.Rat).Add(m.Cost, costs[dearest]); !finite[s] || cost.Cmp(costs[s]) < 0 {
					costs[s], finite[s], lowered = cost, true, true
				}
			}
		}
	}
	return costs[0]
}

// An objective is an expected total of rewards. A position without a move gets one for a nil move.
type objective struct {
	reward  func(s int, m *move) *big.Rat
	allowed func(s int, m *move) bool
	// better is 1 to maximise and -1 to minimise.
	better int
}

func (o objective) of(s int, m *move, values []*big.Rat) *big.Rat {
	sum := new(big.Rat).Set(o.reward(s, m))
	for i, next := range m.next {
		sum.Add(sum, new(big.Rat).Mul(m.Outcomes[i].Probability, values[next]))
	}
	return sum
}

// optimise is policy iteration. The policy's runs must end with probability 1. Switching only to
// strictly better moves keeps that so, even where loops are free.
func (g game) optimise(policy []*move, o objective) []*big.Rat {
	for {
		values, improved := evaluate(policy, o), false
		for s := range g {
			for k := range g[s].moves {
				if m := &g[s].moves[k]; policy[s] != nil && o.allowed(s, m) && o.of(s, m, values).Cmp(o.of(s, policy[s], values)) == o.better {
					policy[s], improved = m, true
				}
			}
		}
		if !improved {
			return values
		}
	}
}

// evaluate solves a policy's equations by Gauss-Jordan elimination.
func evaluate(policy []*move, o objective) []*big.Rat {
	// A row says that its coefficients times the values sum to 0, where the last value is 1.
	size := len(policy)
	rows := make([]map[int]*big.Rat, size)
	add := func(row map[int]*big.Rat, column int, x *big.Rat) {
		if old, ok := row[column]; ok {
			x = new(big.Rat).Add(old, x)
		}
		row[column] = x
	}
	for s, m := range policy {
		rows[s] = map[int]*big.Rat{s: big.NewRat(-1, 1), size: o.reward(s, m)}
		for i := 0; m != nil && i < len(m.next); i++ {
			add(rows[s], m.next[i], m.Outcomes[i].Probability)
		}
	}
	for s, pivot := range slices.Backward(rows) {
		divisor := new(big.Rat).Neg(pivot[s])
		delete(pivot, s)
		for column, x := range pivot {
			pivot[column] = new(big.Rat).Quo(x, divisor)
		}
		for _, row := range rows {
			if factor, ok := row[s]; ok {
				delete(row, s)
				for column, x := range pivot {
					add(row, column, new(big.Rat).Mul(factor, x))
				}
			}
		}
	}
	values := make([]*big.Rat, size)
	for s, row := range rows {
		values[s] = row[size]
	}
	return values
}

// A truth is an exact answer. A value that the task lacks is nil.
type truth struct {
	stochastic                               bool
	verdict                                  model.Verdict
	probability, expectedCost, worstCaseCost *big.Rat
}

func (g game) solve(stochastic bool) truth {
	answer := truth{stochastic: stochastic, verdict: g.verdicts()[0]}
	if stochastic {
		answer.probability, answer.expectedCost = g.values(big.NewRat(1, 1))
	} else {
		answer.worstCaseCost = g.worstCaseCost()
	}
	return answer
}

// values lets moves compete on cost if they keep the given share of the best chance. Only a share
// of 1 gives the truth.
func (g game) values(share *big.Rat) (probability, expectedCost *big.Rat) {
	_, policy := g.attract(move.mayEnter)
	chance := objective{better: 1, allowed: func(int, *move) bool { return true }, reward: func(s int, _ *move) *big.Rat {
		if g[s].goal {
			return big.NewRat(1, 1)
		}
		return new(big.Rat)
	}}
	chances := g.optimise(policy, chance)
	// A cost counts just if the run goes on to succeed.
	costs := g.optimise(policy, objective{
		better: -1,
		allowed: func(s int, m *move) bool {
			return chance.of(s, m, chances).Cmp(new(big.Rat).Mul(share, chances[s])) >= 0
		},
		reward: func(s int, m *move) *big.Rat {
			if m == nil {
				return new(big.Rat)
			}
			return new(big.Rat).Mul(m.Cost, chances[s])
		},
	})
	if chances[0].Sign() == 0 {
		return chances[0], nil
	}
	return chances[0], new(big.Rat).Quo(costs[0], chances[0])
}

func (want truth) checkVerdict(got solver.Result) error {
	if got.Stochastic != want.stochastic || got.Verdict != want.verdict || got.AtLeast != want.verdict || got.AtMost != want.verdict {
		return fmt.Errorf("got %v (%v to %v, stochastic %t), want %v (stochastic %t)",
			got.Verdict, got.AtLeast, got.AtMost, got.Stochastic, want.verdict, want.stochastic)
	}
	return nil
}

// check demands the verdict, and tight or exact bounds that hold each value.
func (want truth) check(got solver.Result, exact bool) error {
	if err := want.checkVerdict(got); err != nil {
		return err
	}
	for _, v := range []struct {
		name string
		got  *solver.Value
		want *big.Rat
	}{
		{"probability", got.Probability, want.probability},
		{"expected cost", got.ExpectedCost, want.expectedCost},
		{"worst-case cost", got.WorstCaseCost, want.worstCaseCost},
	} {
		switch {
		case v.got == nil && v.want == nil:
		case v.got == nil || v.want == nil, !v.got.Tight(), exact && !v.got.Exact(), v.got.Low.Cmp(v.want) > 0, v.got.High.Cmp(v.want) < 0:
			return fmt.Errorf("the %s is %s, want %s", v.name, boundsText(v.got), numberText(v.want))
		}
	}
	return nil
}

func numberText(x *big.Rat) string {
	if x == nil {
		return "none"
	}
	return new(big.Float).SetPrec(128).SetRat(x).Text('g', 25)
}

func boundsText(v *solver.Value) string {
	if v == nil {
		return "none"
	}
	return fmt.Sprintf("[%s, %s]", numberText(v.Low), numberText(v.High))
}
