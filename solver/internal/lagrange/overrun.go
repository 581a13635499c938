package lagrange

import (
	"math/big"
	"slices"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/machine"
	"example.com/compc/solver/internal/problem"
)

// A Ceiling bounds a total of every successful run: it is a limit, or a conjunct that allows only so
// many of some letters.
type Ceiling struct {
	// amount is at most what a move adds, but for the rounding of a float.
	amount func(move *problem.Move) float64
	most   *big.Rat
}

// Ceilings lists the limits, and then the conjuncts' ceilings, the highest first.
func (r *Relaxation) Ceilings() (ceilings []Ceiling) {
	p := r.problem
	for _, c := range p.Automaton.Conjuncts {
		if !c.Whole() {
			continue
		}
		r.budget.Tick(4 * len(c.Next))
		if counted, most := c.Cap(); most > 0 {
			ceilings = append(ceilings, Ceiling{countOf(c.DFA, counted), big.NewRat(int64(most), 1)})
		}
	}
	slices.SortStableFunc(ceilings, func(x, y Ceiling) int { return y.most.Cmp(x.most) })
	for _, limit := range p.Limits {
		amount := func(move *problem.Move) float64 {
			x, _ := limit.Amounts[move.Label].Float64()
			return x
		}
		ceilings = slices.Insert(ceilings, 0, Ceiling{amount, new(big.Rat).SetInt(limit.Bound)})
	}
	return ceilings
}

// countOf gives 1 to the moves whose outcomes are all in a class that is counted.
func countOf(d *automaton.DFA, counted []bool) func(*problem.Move) float64 {
	uncounted := func(letter int32) bool {
		class := slices.IndexFunc(d.Classes, func(letters []int32) bool { return slices.Contains(letters, letter) })
		return letter == automaton.Hidden || !counted[max(class, 0)]
	}
	return func(move *problem.Move) float64 {
		if slices.ContainsFunc(move.Letters, uncounted) {
			return 0
		}
		return 1
	}
}

// Overruns reports whether, within some work, it is proven that outcomes can take every orchestrator
// past a ceiling, so that none succeeds almost surely.
//
// If one did, every history of it would lead on to a success. Follow such a run, but whenever a
// service moves, switch to the outcome that its worst-case value picks. Each value is the end of
// finitely many backups, so the switches end too. The run still succeeds, and its total is at least
// the bound.
func (r *Relaxation) Overruns(c Ceiling, work int64) bool {
	deadline := r.budget.Work() + work
	d := r.dual(machine.Criterion{WorstCase: true, Retries: true}, c.amount, 0)
	defer d.Close()
	for more := true; d.Bound().Cmp(c.most) <= 0; more = d.Ascend() {
		if !more || r.budget.Work() > deadline {
			return false
		}
	}
	return true
}
