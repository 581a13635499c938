package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
)

// This file has the rule CommutingMoves, as far as it concerns round trips.

// maxTrips bounds the round trips among which the rule leaves a choice.
const maxTrips = 32

// trips are the detours that begin in the one final state of each service that has a letter of some
// landmark.
type trips struct {
	units []int32
	// letters lists those that no other unit has.
	letters []int32
	detours []*detour
	skips   []*automaton.Rewrite // by detour
}

// newTrips returns nil unless every move out of the final states begins a detour.
func (sp *Space) newTrips(landmark []int32) *trips {
	t := &trips{}
	for _, letter := range landmark {
		t.units = append(t.units, sp.offerers[letter]...)
	}
	slices.Sort(t.units)
	t.units = slices.Compact(t.units)
	sp.budget.Tick(budget.Lookup * len(t.units))
	for _, i := range t.units {
		u := &sp.units[i]
		if len(u.finals) != 1 || u.mayBeDoomed {
			return nil
		}
		for _, o := range u.states[u.finals[0]].offers {
			if o.detour == noDetour || len(t.detours) == maxTrips {
				return nil
			}
			t.detours = append(t.detours, &sp.detours[o.detour])
		}
		for _, letter := range u.letters {
			if !slices.ContainsFunc(sp.offerers[letter], func(other int32) bool { return !slices.Contains(t.units, other) }) {
				t.letters = append(t.letters, letter)
			}
		}
	}
	if t.detours == nil {
		return nil
	}
	slices.Sort(t.letters)
	t.letters, t.skips = slices.Compact(t.letters), make([]*automaton.Rewrite, len(t.detours))
	sp.budget.Reserve(128 + 32*len(t.detours))
	return t
}

// readyTrips returns the round trips for a landmark, if one of them can as well be made now.
func (sp *Space) readyTrips(v *view, set int32, landmark []int32) *trips {
	if sp.trips == nil || v.isLost {
		return nil
	}
	t, known := sp.trips[set]
	if !known {
		t = sp.newTrips(landmark)
		budget.Put(sp.budget, sp.trips, set, t)
	}
	if t == nil {
		return nil
	}
	a, after := sp.Automaton, int32(automaton.Dead)
	for i, d := range t.detours {
		end, same := a.AfterDetour(v.state(), d.places)
		if !same || i > 0 && end != after {
			return nil
		}
		after = end
	}
	for i, d := range t.detours {
		if t.skips[i] == nil {
			t.skips[i] = a.SkipLater(d.places, t.letters, d.withheld)
		}
		if !t.skips[i].HarmlessAfter(v.state(), after) {
			return nil
		}
	}
	return t
}
