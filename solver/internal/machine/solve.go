package machine

import (
	"math"
	"slices"
)

const (
	maxSweeps = 96
	// An iteration ends when no value changes by more than this share of itself.
	tolerance = 1e-12
)

// Stop is the choice of a state in which the run takes the exit.
const Stop = -1

// Exits are the values at which a run can leave, or None.
type Exits struct {
	// At is by state, and After is by outcome.
	At, After []float64
	// Doom is the value of a doomed outcome, and the greatest that a state can have.
	Doom float64
}

// NewExits returns exits of which none exists yet.
func (m *Machine) NewExits(doom float64) Exits {
	return Exits{slices.Repeat([]float64{None}, len(m.Moves)), slices.Repeat([]float64{None}, len(m.Outcomes)), doom}
}

// Raise sets values to lower bounds on the cost of every policy that takes an exit, almost surely
// or, in the worst case, surely. It sets choices to the moves that look best.
//
// Any vector that is at most the exits, and at most the backup of every move, is such a bound: cost
// plus value never falls along a run, in expectation or for the worst outcome.
// Under a tilt, exp(−Tilt·(cost + value)) never rises in expectation.
// The least exit, taken as a constant, is such a vector, since no cost is below 0. Backups are
// monotone and rounded down, so each update keeps it one. It need not converge to be sound.
func (m *Machine) Raise(e *Exits, values []float64, choices []int32) {
	least := min(e.Doom, slices.Min(e.At))
	for _, exit := range e.After {
		least = min(least, exit)
	}
	for s := range values {
		values[s] = least
	}
	m.iterate(e, nil, values, choices, math.Max)
}

// Estimate returns about the least cost from each state, by moves with no outcome that is skipped.
// It iterates from above, so that a free cycle is not taken for a way out.
func (m *Machine) Estimate(e *Exits, skipped []bool) []float64 {
	values := slices.Repeat([]float64{e.Doom}, len(m.Moves))
	m.iterate(e, skipped, values, make([]int32, len(values)), math.Min)
	return values
}

func (m *Machine) iterate(e *Exits, skipped []bool, values []float64, choices []int32, keep func(old, next float64) float64) {
	for range maxSweeps {
		m.budget.Tick(2 * m.Size())
		settled := true
		for s := len(values) - 1; s >= 0; s-- {
			best, choice := min(e.At[s], e.Doom), int32(Stop)
			for k := range m.Moves[s] {
				move := &m.Moves[s][k]
				if skipped != nil && slices.Contains(skipped[move.First:move.End], true) {
					continue
				}
				if q := m.backup(e, move, values); q < best {
					best, choice = q, int32(k)
				}
			}
			best = keep(values[s], best)
			settled = settled && math.Abs(best-values[s]) <= tolerance*math.Abs(best)
			values[s], choices[s] = best, choice
		}
		if settled {
			return
		}
	}
}

// Margin returns at most what a move from a state adds to the cost plus the value, and at least 0.
// The values must be from Raise, with no exit after an outcome.
func (m *Machine) Margin(e *Exits, state int32, move Move, values []float64) float64 {
	move.loop = -1
	q := m.backup(e, &move, values)
	return max(0, Below(q-values[state], math.Abs(q)+math.Abs(values[state]), 0))
}

// Flow follows choices from a mass on each state, which it uses up. It calls leave with about the
// mass that takes the exit after each outcome.
func (m *Machine) Flow(e *Exits, values []float64, choices []int32, mass []float64, leave func(outcome int32, mass float64)) {
	const negligible = 1e-7
	pass := func(o int32, amount float64) {
		switch to := m.Outcomes[o].To; {
		case to == Doomed:
		case e.After[o] <= values[to]:
			leave(o, amount)
		default:
			mass[to] += amount
		}
	}
	for sweep := 0; sweep < maxSweeps && slices.Max(mass) > negligible; sweep++ {
		m.budget.Tick(m.Size())
		for s, amount := range mass {
			mass[s] = 0
			if amount == 0 || choices[s] == Stop {
				continue
			}
			move := &m.Moves[s][choices[s]]
			for i, share := range m.shares(e, move, values, int32(s)) {
				pass(move.First+int32(i), amount*share)
			}
		}
	}
}

// shares returns the weight that the criterion gives each outcome by which a move is left behind.
func (m *Machine) shares(e *Exits, move *Move, values []float64, from int32) []float64 {
	m.weights = append(m.weights[:0], make([]float64, move.End-move.First)...)
	if m.criterion.WorstCase {
		worst, _ := m.worst(e, move, values)
		m.weights[worst-move.First] = 1
		return m.weights
	}
	total := 0.0
	for o := move.First; o < move.End; o++ {
		if o == move.loop && e.After[o] > values[from] {
			continue
		}
		weight := m.Outcomes[o].Probability
		if m.criterion.Tilt > 0 {
			weight *= math.Exp(min(100, m.criterion.Tilt*(values[from]-move.Cost-m.after(e, o, values))))
		}
		m.weights[o-move.First], total = weight, total+weight
	}
	for i := range m.weights {
		m.weights[i] /= max(total, 1/MaxCost)
	}
	return m.weights
}
