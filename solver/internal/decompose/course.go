package decompose

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/optimum"
)

// solve finds the course and the regrets, exactly. It returns false if the driver cannot succeed.
func (d *driver) solve(objective finding.Objective) bool {
	d.criterion = optimum.WorstCase
	if objective == finding.Expected {
		d.criterion = optimum.Expected
	}
	g := d.graph()
	regions := g.Regions(d.budget)
	if !regions.Possible[graph.First] {
		return false
	}
	roots := g.Select(d.budget, func(s int32) bool { return regions.Possible[s] })
	slices.Reverse(roots)
	solution := optimum.Solve(d.budget, optimum.Problem{Graph: g, Roots: roots, Criterion: d.criterion, Objectives: d.Objectives, Exact: true})
	d.verdict, d.values, d.cycles = solution.Verdict(graph.First), solution.Values(graph.First), solution.Cycles(graph.First)

	// In a game, equal weights stand for the probabilities.
	chance, cost := make([]*big.Rat, len(g.Rows)), make([]*big.Rat, len(g.Rows))
	for _, s := range append(roots, graph.Goal) {
		d.budget.Tick(4 * budget.Fraction)
		chance[s], cost[s] = one, zero
		if s != graph.Goal {
			values := solution.Values(s)
			cost[s] = values.Objectives[0].Low
			if d.criterion == optimum.Expected {
				chance[s] = values.Probability.Low
			}
		}
	}
	d.dearest, d.gamble = zero, zero
	for _, s := range roots {
		if cost[s] != nil && cost[s].Cmp(d.dearest) > 0 {
			d.dearest = cost[s]
		}
		d.keepOptions(g, s, solution.Policy(s), chance, cost)
	}
	d.survey()
	return true
}

var zero, one = new(big.Rat), big.NewRat(1, 1)

// graph returns the driver's graph, with a choice for each option in order.
func (d *driver) graph() *graph.Graph {
	g := &graph.Graph{Labels: slices.Clone(d.Labels), Rows: budget.Make[[]int32](d.budget, len(d.options))}
	d.base = make([]*big.Rat, len(d.owner))
	for move := range d.Moves() {
		d.budget.Tick(budget.Lookup)
		job, price := move.Letters[0], d.Labels[move.Label].ExactCost
		if d.owner[job] != nil && (d.base[job] == nil || price.Cmp(d.base[job]) < 0) {
			d.base[job] = price
		}
	}
	labelOf := make([]int32, len(d.owner))
	for job, price := range d.base {
		if price != nil {
			labelOf[job] = int32(len(g.Labels))
			g.Labels = append(g.Labels, graph.NewLabel(price, one))
		}
	}
	for s, options := range d.options {
		for _, o := range options {
			label := int32(graph.Link)
			if o.move != nil {
				label = o.move.Label
			} else if o.part != nil {
				label = labelOf[o.job]
			}
			g.Rows[s] = budget.Append(d.budget, budget.Append(d.budget, g.Rows[s], ^label), o.targets...)
		}
	}
	return g
}

// keepOptions leaves a state the options that keep its probability, and conditions them on success.
// The course stops wherever it can, which is free and sure.
func (d *driver) keepOptions(g *graph.Graph, s int32, best graph.Choice, chance, cost []*big.Rat) {
	all, index := d.options[s], 0
	var kept []*option
	for _, choice := range g.Choices(s) {
		o := all[index]
		index++
		mass := d.condition(o, g.Labels[choice.Label()].ExactProb, chance)
		if mass.Sign() == 0 {
			continue
		}
		if d.criterion == optimum.Expected && mass.Cmp(chance[s]) != 0 {
			// Only chance makes an option lose probability, and a part that can fail might prefer it.
			d.branches = true
			if mass.Cmp(d.gamble) > 0 {
				d.gamble = mass
			}
			continue
		}
		if slices.Equal(choice, best) && !all[0].stops() {
			kept = slices.Insert(kept, 0, o)
			continue
		}
		kept, o.stays = append(kept, o), len(o.targets) == 1 && o.targets[0] == s
		o.regret = regret(o, g.Labels[choice.Label()].ExactCost, cost[s], cost)
	}
	d.options[s] = kept
}

// condition sets an option's successors and their probabilities, and returns its chance of success.
func (d *driver) condition(o *option, prob, chance []*big.Rat) (mass *big.Rat) {
	if len(o.targets) == 1 && chance[o.targets[0]] != nil {
		o.successors, o.prob = o.targets, []*big.Rat{one}
		return chance[o.targets[0]]
	}
	mass = new(big.Rat)
	for k, t := range o.targets {
		if chance[t] != nil {
			d.budget.Tick(4 * budget.Fraction)
			share := new(big.Rat).Mul(prob[k], chance[t])
			o.successors, o.prob = append(o.successors, t), append(o.prob, share)
			mass.Add(mass, share)
		}
	}
	for _, share := range o.prob {
		share.Quo(share, mass)
	}
	return mass
}

// regret returns nil where it is not above 0, or where a game leaves some state without a cost.
func regret(o *option, price, least *big.Rat, cost []*big.Rat) *big.Rat {
	if least == nil || slices.ContainsFunc(o.successors, func(t int32) bool { return cost[t] == nil }) {
		return nil
	}
	total := new(big.Rat).Sub(price, least)
	for k, t := range o.successors {
		total.Add(total, new(big.Rat).Mul(o.prob[k], cost[t]))
	}
	if total.Sign() <= 0 {
		return nil
	}
	return total
}

// leastRegretOfLoss bounds, under a worth, what it costs the driver to give up or to gamble.
func (d *driver) leastRegretOfLoss() *big.Rat {
	loss := new(big.Rat).Sub(one, d.gamble)
	loss.Mul(loss, d.Worth)
	return loss.Sub(loss, d.dearest)
}

// survey looks at the states that the options which are left lead to.
func (d *driver) survey() {
	d.chooses = map[*part]bool{}
	for _, s := range d.reach(func(s int32) []*option { return d.options[s] }) {
		options := d.options[s]
		offering := map[*part]int32{}
		for _, o := range options {
			d.branches = d.branches || differ(o.targets)
			d.chooses[o.part] = d.chooses[o.part] || offering[o.part] != 0 && offering[o.part] != o.job
			offering[o.part] = o.job
		}
	}
}

func differ(states []int32) bool {
	return slices.ContainsFunc(states, func(s int32) bool { return s != states[0] })
}

// reach lists the states that some options of each lead to from the start.
func (d *driver) reach(options func(s int32) []*option) []int32 {
	seen, states := make([]bool, len(d.options)), []int32{graph.First}
	seen[graph.First], seen[graph.Goal] = true, true
	for i := 0; i < len(states); i++ {
		for _, o := range options(states[i]) {
			d.budget.Tick(budget.Lookup)
			for _, t := range o.successors {
				if !seen[t] {
					seen[t], states = true, append(states, t)
				}
			}
		}
	}
	return states
}

// revisits reports whether the course may come back to a part. If not, the other engines need no
// memory for it, and neither does their controller.
func (d *driver) revisits() bool {
	visited := map[*part]bool{}
	for _, s := range d.reach(func(s int32) []*option { return d.options[s][:1] }) {
		p := d.options[s][0].part
		if p != nil && visited[p] {
			return true
		}
		visited[p] = true
	}
	return d.cycles
}
