package mdp

import (
	"cmp"
	"math"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

// Floats are trusted only within these magnitudes, so that no product overflows or underflows.
// Every amount, probability and value that a proof reads is tested against them, in a way that NaN
// fails, and fractions take over if one is outside.
const (
	labelRange = 1e40
	valueRange = 1e200
)

// useless is the relative error beyond which an estimate is of no use.
const useless = 1e-4

// An estimate is a problem's solution in floats, with a proven bound on its relative error.
//
// Components are solved from the goal backward. Nothing is negative, so a relative error in the
// values that a component reads causes at most the same relative error in its own. The bound is
// therefore the sum, over the levels of components, of the worst error made within a level.
type estimate struct {
	workspace
	maximize bool
	weight   []float64 // nil for 1 everywhere
	// weightSlack bounds the relative error of the weights, which slack leaves out.
	weightSlack float64
	x           []float64
	levels      int
	// slack bounds the relative error of x, both as the optimum and as the value of the policy.
	slack float64
	// rounding bounds the relative error of one backup.
	rounding float64
	// cheapest is the least cost of a choice.
	cheapest float64
	// start is the value from which a component is iterated. If a prize is to be avoided, that is
	// the prize: from 0, circling would look best for a very long time.
	start float64

	blocks  []block
	factors *linear.Factors[float64]
	y       []float64
}

func inRange(x, limit float64) bool { return x >= 1/limit && x <= limit }

func fitsFloats(label *graph.Label) bool {
	return (label.Free() || inRange(label.Cost, labelRange)) &&
		!slices.ContainsFunc(label.Prob, func(p float64) bool { return !inRange(p, labelRange) })
}

// newEstimate aims at a relative error of target, with the values of weights, if that is set, for
// weights. It returns nil if floats can prove nothing.
func newEstimate(b *budget.Budget, p problem, weights *estimate, target float64) *estimate {
	arity := 0
	for i := range p.graph.Labels {
		label := &p.graph.Labels[i]
		arity = max(arity, len(label.Prob))
		if !fitsFloats(label) {
			return nil
		}
	}
	e := &estimate{
		workspace: newWorkspace(b, p.graph), maximize: p.maximize,
		x: budget.Make[float64](b, len(p.graph.Rows)), rounding: float64(2*arity+6) * 0x1p-53,
	}
	if weights != nil {
		e.weight, e.weightSlack = weights.x, weights.slack
	}
	if len(p.graph.Labels) > 1 {
		e.cheapest = slices.MinFunc(p.graph.Labels[graph.Link+1:], func(x, y graph.Label) int { return cmp.Compare(x.Cost, y.Cost) }).Cost
	}
	if p.prized != nil {
		prize, _ := p.prize.Float64()
		if !inRange(prize, labelRange) {
			return nil
		}
		if !p.maximize {
			e.start = prize
		}
		for s, prized := range p.prized {
			if prized {
				e.x[s] = prize
			}
		}
	}
	scratch := b.Scope()
	defer scratch.Close()
	if !e.solve(graph.FindComponents(scratch, len(e.x), p.roots, p.graph.Row), target) {
		return nil
	}
	return e
}

func (e *estimate) solve(components *graph.Components, target float64) bool {
	cyclic := map[int]bool{} // the levels that have a cycle
	for members := range components.All() {
		level := components.Level(members[0])
		e.levels = max(e.levels, level)
		if len(members) > 1 {
			cyclic[level] = true
		}
	}
	worst := budget.Make[float64](e.budget, e.levels+1)
	defer budget.Free(e.budget, worst)
	for members := range components.All() {
		var slack float64
		if len(members) > 1 {
			slack = e.component(members, target/float64(len(cyclic)))
		} else {
			slack = e.single(members[0])
		}
		if !(slack < useless) {
			return false
		}
		if level := components.Level(members[0]); slack > worst[level] {
			worst[level] = slack
		}
	}
	for _, slack := range worst {
		e.slack += slack
	}
	e.slack *= 1.01 // for the products of errors
	return e.slack < useless
}

// single solves a component of one state, and returns the relative error that this adds.
func (e *estimate) single(s int32) float64 {
	row := e.graph.Rows[s]
	if len(row) == 0 {
		return e.rounding // of a prize
	}
	e.budget.Tick(len(row))
	e.x[s], e.offset[s] = e.best(s)
	switch {
	case !inRange(e.x[s], valueRange):
		return math.Inf(1)
	case len(e.choice(s)) == len(row):
		return e.rounding
	}
	return e.rounding + e.tie()
}

// tie is the relative gain below which an earlier choice is kept, so that rounding does not make
// the policy differ between states that are alike.
func (e *estimate) tie() float64 { return 2 * e.rounding }

func (e *estimate) costWeight(s int32) float64 {
	if e.weight == nil {
		return 1
	}
	return e.weight[s]
}

// backup returns the value of taking a choice in s for as long as that stays in s.
func backup(x []float64, s int32, sum float64, prob []float64, targets []int32) float64 {
	leaving, loops := 0.0, false
	for i, p := range prob {
		if t := targets[i]; t == s {
			loops = true
		} else {
			sum, leaving = sum+p*x[t], leaving+p
		}
	}
	if loops {
		return sum / leaving
	}
	return sum
}

// value returns the backup of one choice.
func (e *estimate) value(s int32, c graph.Choice) float64 {
	label := &e.graph.Labels[c.Label()]
	return backup(e.x, s, e.costWeight(s)*label.Cost, label.Prob, c.Targets())
}

// best returns the backup of the best choice of s, up to a tie, and its offset.
func (e *estimate) best(s int32) (value float64, offset int32) {
	row, labels, x, weight := e.graph.Rows[s], e.graph.Labels, e.x, e.costWeight(s)
	sign, margin := 1.0, 1-e.tie()
	if e.maximize {
		sign, margin = -1, 1+e.tie()
	}
	value = math.Inf(1)
	for i, bar := 0, value; i < len(row); {
		label := &labels[^row[i]]
		q, next := weight*label.Cost, i+3
		if prob := label.Prob; len(prob) == 2 && row[i+1] != s && row[i+2] != s {
			q += prob[0]*x[row[i+1]] + prob[1]*x[row[i+2]]
		} else {
			q, next = backup(x, s, q, prob, row[i+1:]), i+1+len(prob)
		}
		q *= sign
		if q < bar {
			value, offset, bar = q, int32(i), q*margin
		}
		i = next
	}
	return value * sign, offset
}

// mayBeBest reports whether the floats leave room for c to be optimal in s.
func (e *estimate) mayBeBest(s int32, c graph.Choice) bool {
	q := e.value(s, c)
	margin := 3 * (e.slack + e.weightSlack + e.rounding)
	if e.maximize {
		return q >= e.x[s]*(1-margin)
	}
	return q <= e.x[s]*(1+margin)
}
