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
// plus value never falls along a run, in expectation or for the outcome that the criterion picks.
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

// after returns the value that follows an outcome.
func (m *Machine) after(e *Exits, outcome int32, values []float64) float64 {
	to := m.Outcomes[outcome].To
	if to == Doomed {
		return e.Doom
	}
	if e.After[outcome] < values[to] {
		return e.After[outcome]
	}
	return values[to]
}

// backup returns at most the value of a move. The outcome that loops is solved for: the run either
// takes the exit after it, or makes the move again until another outcome comes.
func (m *Machine) backup(e *Exits, move *Move, values []float64) float64 {
	terms := int(move.End - move.First)
	if m.criterion != Expected {
		_, value := m.decisive(e, move, values)
		value = min(value, e.Doom)
		return Below(move.Cost+value, move.Cost+math.Abs(value), terms)
	}
	sum, magnitude := move.Cost, move.Cost
	for o := move.First; o < move.End; o++ {
		if o != move.loop {
			term := m.Outcomes[o].Probability * m.after(e, o, values)
			sum, magnitude = sum+term, magnitude+math.Abs(term)
		}
	}
	if move.loop < 0 {
		return Below(sum, magnitude, terms)
	}
	value := None
	switch {
	case move.tries > 0:
		value = Below(sum, magnitude, terms) * move.tries
		value = Below(value, math.Abs(value), 0)
	case terms > 1:
		// Another outcome comes in the end, after a cost that is not counted.
		for o := move.First; o < move.End; o++ {
			if o != move.loop {
				value = min(value, m.after(e, o, values))
			}
		}
	}
	if exit := e.After[move.loop]; exit != None {
		term := m.Outcomes[move.loop].Probability * exit
		value = min(value, Below(sum+term, magnitude+math.Abs(term), terms))
	}
	return value
}

// decisive returns the outcome that the worst or the best case picks, and the value after it.
// Looping gains nothing, so only the exit counts of an outcome that loops.
func (m *Machine) decisive(e *Exits, move *Move, values []float64) (outcome int32, value float64) {
	for o := move.First; o < move.End; o++ {
		v := e.After[o]
		if o != move.loop {
			v = m.after(e, o, values)
		}
		if o == move.First || m.criterion == WorstCase && v > value || m.criterion == BestCase && v < value {
			outcome, value = o, v
		}
	}
	return outcome, value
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
			if m.criterion != Expected {
				o, _ := m.decisive(e, move, values)
				pass(o, amount)
				continue
			}
			repeats := move.loop >= 0 && e.After[move.loop] > values[s]
			if repeats {
				amount *= move.tries
			}
			for o := move.First; o < move.End; o++ {
				if o != move.loop || !repeats {
					pass(o, amount*m.Outcomes[o].Probability)
				}
			}
		}
	}
}
