package property

import (
	"math/big"
	"slices"

	"example.com/compc/lang/model"
)

// A reward is earned for a move in a position.
type reward func(s int, m move) *big.Rat

func (r reward) of(s int, m move, values []*big.Rat) *big.Rat {
	sum := new(big.Rat).Set(r(s, m))
	for i, next := range m.next {
		sum.Add(sum, new(big.Rat).Mul(m.Outcomes[i].Probability, values[next]))
	}
	return sum
}

// A planner maximises rewards one after another, over the policies whose runs end.
type planner struct {
	// choices has the moves that are best for every reward so far.
	choices [][]move
	policy  []move
}

// newPlanner takes a careful game. Where no end is in reach, which no run gets to, its policy stops.
func newPlanner(g game) *planner {
	p := &planner{make([][]move, len(g)), make([]move, len(g))}
	_, toEnd := g.ending().attract(move.mayEnter)
	for s, at := range g {
		p.choices[s] = slices.Clone(at.moves)
		if toEnd[s] != nil {
			p.policy[s] = *toEnd[s]
		} else {
			p.choices[s] = append(p.choices[s], move{})
		}
	}
	return p
}

// maximise is policy iteration. Switching only to strictly better moves keeps the runs ending, even
// where loops are free.
func (p *planner) maximise(r reward) []*big.Rat {
	for {
		values, improved := evaluate(p.policy, r), false
		for s, choices := range p.choices {
			for _, m := range choices {
				if r.of(s, m, values).Cmp(r.of(s, p.policy[s], values)) > 0 {
					p.policy[s], improved = m, true
				}
			}
		}
		if !improved {
			return values
		}
	}
}

// settle maximises a reward, and keeps the moves that earn the given share of the best. Only a
// share of 1 leads to the truth.
func (p *planner) settle(r reward, share *big.Rat) []*big.Rat {
	values := p.maximise(r)
	for s := range p.choices {
		least := new(big.Rat).Mul(share, values[s])
		p.choices[s] = slices.DeleteFunc(p.choices[s], func(m move) bool { return r.of(s, m, values).Cmp(least) < 0 })
	}
	return values
}

// evaluate solves a policy's equations by Gauss-Jordan elimination.
func evaluate(policy []move, r reward) []*big.Rat {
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
		rows[s] = map[int]*big.Rat{s: big.NewRat(-1, 1), size: r(s, m)}
		for i, next := range m.next {
			add(rows[s], next, m.Outcomes[i].Probability)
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

func (g game) success(s int, _ move) *big.Rat {
	if g[s].goal {
		return big.NewRat(1, 1)
	}
	return new(big.Rat)
}

func spending(o model.Objective) reward {
	return func(_ int, m move) *big.Rat { return new(big.Rat).Neg(m.amount(o)) }
}

// solve returns the truth from each position of a careful game.
func (g game) solve(task *model.Task, stochastic bool) []truth {
	truths := make([]truth, len(g))
	for s, verdict := range g.verdicts() {
		truths[s] = truth{task: task, stochastic: stochastic, verdict: verdict, objectives: make([]*big.Rat, len(task.Objectives()))}
	}
	switch {
	case !stochastic:
		for s, totals := range g.worstRuns(task.Objectives()) {
			copy(truths[s].objectives, totals)
		}
	case task.Worth != nil:
		g.gains(task, truths)
	default:
		g.expectations(task, truths, big.NewRat(1, 1))
	}
	return truths
}

// expectations lets moves compete on the objectives if they keep the given share of the best chance.
func (g game) expectations(task *model.Task, truths []truth, share *big.Rat) {
	p := newPlanner(g)
	chances := p.settle(g.success, share)
	for i, objective := range task.Objectives() {
		// An amount counts just if the run goes on to succeed.
		totals := p.settle(func(s int, m move) *big.Rat { return new(big.Rat).Mul(spending(objective)(s, m), chances[s]) }, big.NewRat(1, 1))
		for s, chance := range chances {
			truths[s].probability = chance
			if chance.Sign() > 0 {
				truths[s].objectives[i] = new(big.Rat).Quo(new(big.Rat).Neg(totals[s]), chance)
			}
		}
	}
}

func (g game) gains(task *model.Task, truths []truth) {
	p, whole := newPlanner(g), big.NewRat(1, 1)
	gains := p.settle(func(s int, m move) *big.Rat {
		earned := new(big.Rat).Mul(task.Worth.Value, g.success(s, m))
		return earned.Sub(earned, m.amount(task.Objectives()[0]))
	}, whole)
	for s, chance := range p.settle(g.success, whole) {
		truths[s].gain, truths[s].probability = gains[s], chance
	}
	// The gain and the chance fix the first objective, so minimising it changes nothing.
	for i, objective := range task.Objectives() {
		for s, total := range p.settle(spending(objective), whole) {
			truths[s].objectives[i] = new(big.Rat).Neg(total)
		}
	}
}

// leastToEnd returns the least first objective with which each position of a careful game gets to
// an end: in expectation, or else in the worst case, which is nil where no end can be forced.
func (g game) leastToEnd(task *model.Task, stochastic bool) []*big.Rat {
	least := make([]*big.Rat, len(g))
	if stochastic {
		for s, total := range newPlanner(g).maximise(spending(task.Objectives()[0])) {
			least[s] = new(big.Rat).Neg(total)
		}
		return least
	}
	for s, totals := range g.ending().worstRuns(task.Objectives()[:1]) {
		if totals != nil {
			least[s] = totals[0]
		}
	}
	return least
}
