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
