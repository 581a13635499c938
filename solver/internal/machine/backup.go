package machine

import "math"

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
	switch {
	case m.criterion.WorstCase:
		_, value := m.worst(e, move, values)
		value = min(value, e.Doom)
		return Below(move.Cost+value, move.Cost+math.Abs(value), 0)
	case move.loop >= 0 && move.tries == 0:
		// Repeating is taken to be free, and the best outcome to be sure.
		value := m.least(e, move, values)
		if exit := e.After[move.loop]; exit != None {
			value = min(value, m.once(e, move, values, exit))
		}
		return value
	case move.loop < 0:
		return m.once(e, move, values, 0)
	}
	value := m.repeated(e, move, values)
	if exit := e.After[move.loop]; exit != None {
		value = min(value, m.once(e, move, values, exit))
	}
	return value
}

// worst returns the outcome that an adversary picks, and the value after it. Looping gains a policy
// nothing, so only the exit counts of an outcome that loops.
func (m *Machine) worst(e *Exits, move *Move, values []float64) (outcome int32, value float64) {
	for o := move.First; o < move.End; o++ {
		v := e.After[o]
		if o != move.loop {
			v = m.after(e, o, values)
		}
		if o == move.First || v > value {
			outcome, value = o, v
		}
	}
	return outcome, value
}

// least returns the least value after an outcome that does not loop.
func (m *Machine) least(e *Exits, move *Move, values []float64) float64 {
	value := None
	for o := move.First; o < move.End; o++ {
		if o != move.loop {
			value = min(value, m.after(e, o, values))
		}
	}
	return value
}

// once returns at most the value of a move, given the value after the outcome that loops.
func (m *Machine) once(e *Exits, move *Move, values []float64, looped float64) float64 {
	if m.criterion.Tilt > 0 {
		shift, stay := m.least(e, move, values), 0.0
		if move.loop >= 0 {
			shift = min(shift, looped)
			stay = m.Outcomes[move.loop].Probability * math.Exp(m.criterion.Tilt*(shift-looped))
		}
		return m.untilt(move, shift, stay+m.tilted(e, move, values, shift))
	}
	sum, magnitude := m.mean(e, move, values)
	if move.loop >= 0 {
		term := m.Outcomes[move.loop].Probability * looped
		sum, magnitude = sum+term, magnitude+math.Abs(term)
	}
	return Below(sum, magnitude, int(move.End-move.First))
}

// repeated returns at most the value of making a move until it does not loop.
func (m *Machine) repeated(e *Exits, move *Move, values []float64) float64 {
	if tilt := m.criterion.Tilt; tilt > 0 {
		shift := m.least(e, move, values)
		leave := 1/move.tries - m.Outcomes[move.loop].Probability*math.Expm1(-tilt*move.Cost)
		return m.untilt(move, shift, m.tilted(e, move, values, shift)/leave)
	}
	sum, magnitude := m.mean(e, move, values)
	return Below(sum*move.tries, magnitude*move.tries, int(move.End-move.First))
}

// mean returns the cost plus the weighted values after the outcomes that do not loop.
func (m *Machine) mean(e *Exits, move *Move, values []float64) (sum, magnitude float64) {
	sum, magnitude = move.Cost, move.Cost
	for o := move.First; o < move.End; o++ {
		if o != move.loop {
			term := m.Outcomes[o].Probability * m.after(e, o, values)
			sum, magnitude = sum+term, magnitude+math.Abs(term)
		}
	}
	return sum, magnitude
}

// tilted returns Σ p·exp(−Tilt·(value − shift)) over the outcomes that do not loop. No value is below
// shift, and the sum starts above 0 to cover the terms that are too small for a float.
func (m *Machine) tilted(e *Exits, move *Move, values []float64, shift float64) float64 {
	m.budget.Tick(4 * int(move.End-move.First))
	sum := 0x1p-1000
	for o := move.First; o < move.End; o++ {
		if o != move.loop {
			sum += m.Outcomes[o].Probability * math.Exp(m.criterion.Tilt*(shift-m.after(e, o, values)))
		}
	}
	return sum
}

// untilt returns at most cost + shift − ln(sum) / Tilt. The rounding of an exponent, which is below
// maxExponent wherever its term counts, is a relative error of the sum and so an absolute one here.
func (m *Machine) untilt(move *Move, shift, sum float64) float64 {
	const maxExponent = 750
	tilt := m.criterion.Tilt
	return Below(move.Cost+shift-math.Log(sum)/tilt, move.Cost+math.Abs(shift)+maxExponent/tilt, int(move.End-move.First))
}
