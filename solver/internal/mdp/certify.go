package mdp

import (
	"math"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/parallel"
)

// patientSweeps is the number of sweeps after which a policy is suspected of circling.
const patientSweeps = 64

// certify returns a proven bound on the relative error of x in the component, or infinity.
//
// That iterates barely move proves nothing. What does is a pair of vectors around x that a backup,
// rounded outward, moves no further apart. When minimising: if no choice backs up below the lower
// vector, no policy that stops costs less; and if the policy's choices do not back up above the
// upper vector, the policy stops and costs no more. When maximising the sides swap.
//
// The vectors are x ∓ step·w, for a w that a backup lowers by about x. That leaves room for the
// residual in every state.
func (e *estimate) certify(residual, target float64, effort int) float64 {
	scratch := e.budget.Scope()
	defer scratch.Close()
	x, w := budget.Make[float64](scratch, len(e.members)), budget.Make[float64](scratch, len(e.members))
	stretch := 0.0
	for i, s := range e.members {
		x[i], w[i] = e.x[s], e.x[s]
		if !inRange(x[i], valueRange) {
			return math.Inf(1)
		}
		stretch = max(stretch, x[i]/(e.costWeight(s)*e.cheapest))
	}
	step, slack := 2*(residual+e.rounding+2*e.tie()), 0.0
	switch {
	case step*stretch <= target:
		// Every choice has a cost, by which it lowers x. So a multiple of x will do.
		for i := range w {
			w[i] *= stretch
		}
	case e.factors != nil:
		// Otherwise w is the total of x over the states that the policy is expected to visit.
		e.factors.Solve(e.budget, w)
	default:
		step += 2 * e.countVisits(w, x, 4*effort, target)
	}
	defer e.store(x)
	for _, side := range []float64{-1, 1} {
		for i, s := range e.members {
			e.x[s] = x[i] + side*step*w[i]
		}
		if !e.enclose(side, step, 4*effort) {
			return math.Inf(1)
		}
		for i, s := range e.members {
			slack = max(slack, math.Abs(e.x[s]-x[i])/x[i])
		}
	}
	return slack + e.rounding
}

// countVisits iterates w toward the total of x over the states that the policy is expected to visit.
//
// Among choices that floats cannot tell apart, the policy may have taken ones that circle almost for
// ever. So while w keeps growing, the policy moves to quicker choices that are nearly as good. The
// result is the most relative value that one of those loses.
func (e *estimate) countVisits(w, x []float64, sweeps int, target float64) (loss float64) {
	margin := e.tie()
	for sweep := 1; sweep <= sweeps; sweep++ {
		change := e.sweep(w, x, x)
		if change <= 0.25 {
			break
		}
		if sweep >= patientSweeps && sweep%(patientSweeps/4) == 0 {
			margin = max(margin, min(2*margin, target/patientSweeps))
			loss = max(loss, e.hasten(w, margin))
		}
	}
	return loss
}

// hasten gives each state the choice with the least w among those within a margin of its value.
func (e *estimate) hasten(w []float64, margin float64) (loss float64) {
	ahead := func(s int32, c graph.Choice) float64 {
		sum, leaving := e.x[s], 0.0
		for i, p := range e.graph.Labels[c.Label()].Prob {
			if t := c.Targets()[i]; t != s {
				leaving += p
				if e.local[t] != outside {
					sum += p * w[e.local[t]]
				}
			}
		}
		return sum / leaving
	}
	changed := false
	for _, s := range e.members {
		e.budget.Tick(len(e.graph.Rows[s]))
		least := ahead(s, e.choice(s))
		for offset, c := range e.graph.Choices(s) {
			gap := math.Abs(e.value(s, c)-e.x[s]) / e.x[s]
			if gap <= margin && ahead(s, c) < least-e.x[s] {
				least, e.offset[s], loss, changed = ahead(s, c), offset, max(loss, gap), true
			}
		}
	}
	if changed {
		e.eachBlock(func(bl *block, _ int, s int32) { e.write(bl, s) })
	}
	return loss
}

// enclose moves x outward, down for side -1 and up for 1, until no backup goes beyond it. Choices
// that tie with the policy's but take longer are what usually needs this.
func (e *estimate) enclose(side, step float64, sweeps int) bool {
	broken := make([]bool, parallel.Blocks(len(e.members)))
	parallel.Ranges(len(e.members), func(block, from, to int) {
		e.budget.Check()
		broken[block] = slices.ContainsFunc(e.members[from:to], func(s int32) bool { return !e.encloses(s, side) })
	})
	for moved := slices.Contains(broken, true); moved; sweeps-- {
		moved = false
		for _, s := range e.members {
			e.budget.Tick(len(e.graph.Rows[s]))
			if e.encloses(s, side) {
				continue
			}
			e.x[s], moved = e.outward(s, side, e.rounding+step), true
			if sweeps == 0 || !inRange(e.x[s], valueRange) {
				return false
			}
		}
	}
	return true
}

// encloses reports whether x reaches as far as the backup of s, rounded outward. NaN never does.
func (e *estimate) encloses(s int32, side float64) bool {
	reaches := func(q float64) bool {
		return side*q <= side*e.x[s] && inRange(q, valueRange) && inRange(e.x[s], valueRange)
	}
	if e.maximize == (side > 0) {
		if q, _ := e.best(s); reaches(q * (1 + side*(e.rounding+e.tie()))) {
			return true
		}
	}
	return reaches(e.outward(s, side, e.rounding))
}

// outward returns the backup of s moved outward by a relative margin: that of the best choice on the
// side of better values, and that of the policy's on the other.
//
// No choice is better than its best target, so the margin stops there. Without that, a cycle that
// loses less than the rounding error each time round could never be enclosed.
func (e *estimate) outward(s int32, side, margin float64) float64 {
	if e.maximize != (side > 0) {
		return e.value(s, e.choice(s)) * (1 + side*margin)
	}
	best := math.Inf(-1)
	for _, c := range e.graph.Choices(s) {
		bestTarget := math.Inf(-1)
		for _, t := range c.Targets() {
			if t != s {
				bestTarget = max(bestTarget, side*e.x[t])
			}
		}
		best = max(best, min(bestTarget, side*e.value(s, c)*(1+side*margin)))
	}
	return side * best
}
