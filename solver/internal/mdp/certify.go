package mdp

import (
	"math"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/parallel"
)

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
		for range 4 * effort {
			change := e.sweep(w, x, x)
			if change <= 0.25 {
				break
			}
		}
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

// enclose moves x outward, down for side -1 and up for 1, until no backup goes beyond it. Choices
// that tie with the policy's but take longer are what usually needs this.
func (e *estimate) enclose(side, step float64, sweeps int) bool {
	anyChoice := e.maximize == (side > 0)
	// bound returns the backup of s rounded outward, and whether x already reaches that far.
	bound := func(s int32) (q float64, holds bool) {
		if anyChoice {
			q, _ = e.best(s)
			q *= 1 + side*(e.rounding+e.tie())
		} else {
			q = e.value(s, e.choice(s)) * (1 + side*e.rounding)
		}
		return q, side*q <= side*e.x[s] && inRange(q, valueRange) && inRange(e.x[s], valueRange)
	}
	broken := make([]bool, parallel.Blocks(len(e.members)))
	parallel.Ranges(len(e.members), func(block, from, to int) {
		e.budget.Check()
		broken[block] = slices.ContainsFunc(e.members[from:to], func(s int32) bool {
			_, holds := bound(s)
			return !holds
		})
	})
	for moved := slices.Contains(broken, true); moved; sweeps-- {
		moved = false
		for _, s := range e.members {
			e.budget.Tick(len(e.graph.Rows[s]))
			if q, holds := bound(s); !holds {
				e.x[s], moved = q*(1+side*step), true
				if sweeps == 0 || !inRange(q, valueRange) || !inRange(e.x[s], valueRange) {
					return false
				}
			}
		}
	}
	return true
}
