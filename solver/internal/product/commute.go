package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem"
)

// This file has the rule CommutingMoves, as far as it concerns a service with one move.

// An agenda lists at most so many jobs and units, as the first few nearly always suffice. Once it
// has the units, it looks for jobs among so many landmarks only.
const (
	agendaJobs  = 4
	agendaUnits = 32
	agendaSets  = 256
)

// An agenda is what the landmarks of a view tell of the moves that must come.
type agenda struct {
	// jobs must be done, and can as well be done first.
	jobs []*job
	// trips must be made, one of each, and that can as well be done first.
	trips []*trips
	// units must move, for the sake of a letter on which the task can progress now.
	units []int32
}

var emptyAgenda = &agenda{}

// findOwnLetters tells each unit of one member the letters that no other has.
func (sp *Space) findOwnLetters() {
	for letter := automaton.Unnamed + 1; letter < len(sp.offerers); letter++ {
		if units := sp.offerers[letter]; len(units) == 1 && !sp.units[units[0]].counted {
			u := &sp.units[units[0]]
			u.own, sp.mayBeDue = append(u.own, int32(letter)), sp.mayBeDue || u.hasLoneMove
		}
	}
}

// failuresCount reports whether a move may come early in a view only if failing runs have it too.
func (sp *Space) failuresCount(v *view) bool { return v.isLost || sp.Worth != nil }

// comesFirst reports whether the only move of a unit's state can as well be made before all others.
func (e *expander) comesFirst(v *view, move *problem.Move) bool {
	result, known := v.first[move]
	if known || !e.mayFill() {
		return result
	}
	u := &e.units[move.Unit]
	if u.advance == nil {
		u.advance = map[int32]*rewrites{}
	}
	result = !slices.ContainsFunc(move.Letters, func(letter int32) bool {
		if u.advance[letter] == nil {
			u.advance[letter] = &rewrites{}
		}
		return !e.harmless(u.advance[letter], v, func(a *automaton.Automaton) *automaton.Rewrite { return a.Advance(letter, u.own) })
	})
	if v.first == nil {
		v.first = map[*problem.Move]bool{}
	}
	e.budget.Reserve(budget.MapEntry)
	v.first[move] = result
	return result
}

// dueUnits returns the units whose moves the agenda puts before all others, if it does so with any.
func (e *expander) dueUnits(key []uint64, v *view) (units []int32, found bool) {
	if v.agenda == nil {
		if !e.mayFill() {
			return nil, false
		}
		v.agenda = e.newAgenda(v)
	}
	for _, j := range v.agenda.jobs {
		if workers, few := e.workers(key, j); few {
			return workers, true
		}
	}
	for _, t := range v.agenda.trips {
		if !slices.ContainsFunc(t.units, func(u int32) bool { return e.Busy(u, key) }) {
			return t.units, true
		}
	}
	for i, u := range v.agenda.units {
		offers := e.units[u].states[e.State(u, key)].offers
		if len(offers) == 1 && e.comesFirst(v, offers[0].move) {
			return v.agenda.units[i : i+1], true
		}
	}
	return nil, false
}

func (sp *Space) newAgenda(v *view) *agenda {
	tracker, state := sp.trackerOf(v)
	if tracker == nil {
		return emptyAgenda
	}
	a := &agenda{}
	examined := 0
	for set := range tracker.Due(state, v.effects) {
		if len(a.jobs)+len(a.trips) == agendaJobs || len(a.units) == agendaUnits && examined > agendaSets {
			break
		}
		sp.budget.Tick(budget.Lookup)
		examined++
		letters := tracker.Sets[set]
		j := sp.jobs[letters[0]]
		isJob := j != nil && len(letters) == 1
		switch u, sole := sp.soleOfferer(letters); {
		case isJob && sp.isReady(v, j):
			a.jobs = append(a.jobs, j)
		case sole && len(a.units) < agendaUnits:
			a.units = append(a.units, u)
		case !sole && !isJob:
			if t := sp.readyTrips(v, set, letters); t != nil {
				a.trips = append(a.trips, t)
			}
		}
	}
	if a.jobs == nil && a.trips == nil && a.units == nil {
		return emptyAgenda
	}
	sp.agendas.successes++
	sp.budget.Reserve(72 + 8*cap(a.jobs) + 8*cap(a.trips) + 4*cap(a.units))
	return a
}

// trackerOf returns the landmarks that bind the runs which count in a view, and their state there.
func (sp *Space) trackerOf(v *view) (tracker *automaton.Tracker, state int32) {
	switch {
	case sp.failuresCount(v) && v.ifLost == sp.failed, !sp.mayBeDue, !sp.agendas.admit(freeTests):
		return nil, 0
	case !sp.failuresCount(v):
		if sp.tracker == nil {
			sp.tracker = sp.liveLandmarks().Tracker()
		}
		return sp.tracker, v.state()
	}
	if sp.ensuredTracker == nil {
		sp.ensuredTracker = automaton.NewLandmarks(sp.Automaton.Ensured).Tracker()
	}
	return sp.ensuredTracker, v.ifLost.state()
}

// soleOfferer returns the unit of one member that alone has any of some letters.
func (sp *Space) soleOfferer(letters []int32) (unit int32, sole bool) {
	unit = -1
	for _, letter := range letters {
		for _, u := range sp.offerers[letter] {
			if unit >= 0 && u != unit {
				return 0, false
			}
			unit = u
		}
	}
	return unit, unit >= 0 && !sp.units[unit].counted && sp.units[unit].hasLoneMove
}
