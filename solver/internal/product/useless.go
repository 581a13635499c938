package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem"
)

// This file has the rule UselessMoves.

// A detour has at most maxPlaces places, and fewer in a service with so many states that their
// product would pass placesPerUnit.
const (
	maxPlaces     = 16
	placesPerUnit = 1 << 14
)

// A detour is shared by the moves that begin the same walks.
type detour struct {
	places   automaton.Detour
	withheld []int32
	skip     rewrites
}

// rewrites has one for the automaton of live runs and one for that of lost runs, once they are used.
type rewrites struct {
	live, lost *automaton.Rewrite
}

// harmless reports whether the rewrite that create makes does no harm in a view.
func (sp *Space) harmless(r *rewrites, v *view, create func(*automaton.Automaton) *automaton.Rewrite) bool {
	rewrite := &r.live
	if v.isLost {
		rewrite = &r.lost
	}
	if *rewrite == nil {
		*rewrite = create(sp.automatonOf(v))
	}
	return (*rewrite).Harmless(v.state())
}

// An answer is a truth value that may not have been worked out.
type answer uint8

const (
	unasked answer = iota
	no
	yes
)

func answerOf(truth bool) answer {
	if truth {
		return yes
	}
	return no
}

// findDetours gives a detour to each move after which its service stays near.
func (sp *Space) findDetours() {
	sp.detours = []detour{noDetour: {}}
	var scratch walker
	for i := range sp.units {
		u, numbers := &sp.units[i], map[string]int32{}
		scratch.limit = max(2, min(maxPlaces, placesPerUnit/len(u.states)))
		for _, state := range u.states {
			for k := range state.offers {
				o := &state.offers[k]
				places := scratch.walk(sp.budget, u, o.move)
				if places == nil {
					continue
				}
				sp.budget.Tick(8 * budget.Lookup)
				key := string(places.AppendKey(nil))
				if numbers[key] == noDetour {
					sp.budget.Reserve(256 + 2*len(key))
					numbers[key], sp.detours = int32(len(sp.detours)), append(sp.detours, detour{places: places, withheld: u.own})
				}
				o.detour = numbers[key]
			}
		}
	}
}

// A walker lists the states on a detour.
type walker struct {
	limit  int
	states []int32
}

// walk returns the detour that a move begins. It returns nil if that is too long, or if it takes a
// service that is not final to a state that is.
func (w *walker) walk(b *budget.Budget, u *unit, first *problem.Move) automaton.Detour {
	w.states = append(w.states[:0], first.From)
	offers := func(place int) []offer {
		all := u.states[w.states[place]].offers
		if place == 0 {
			return all[first.Index:][:1]
		}
		return all
	}
	for place := 0; place < len(w.states); place++ {
		for _, o := range offers(place) {
			b.Tick(8)
			for _, to := range o.move.Targets {
				if to == problem.Doomed || slices.Contains(w.states, to) {
					continue
				}
				if len(w.states) == w.limit || u.states[to].final && !u.states[first.From].final {
					return nil
				}
				w.states = append(w.states, to)
			}
		}
	}
	places := make(automaton.Detour, len(w.states))
	for place, state := range w.states {
		places[place].Final = u.states[state].final
		for _, o := range offers(place) {
			for i, to := range o.move.Targets {
				if to != problem.Doomed {
					step := automaton.Step{Letter: o.move.Letters[i], To: int32(slices.Index(w.states, to))}
					places[place].Steps = append(places[place].Steps, step)
				}
			}
		}
	}
	return places
}

// isUseless reports whether the rule leaves a move out.
func (e *expander) isUseless(v *view, o *offer) bool {
	if o.detour == noDetour || v == e.breached {
		return false
	}
	if v.useless == nil || v.useless[o.detour] == unasked {
		if !e.mayFill() {
			return false
		}
		if v.useless == nil {
			v.useless = budget.Make[answer](e.budget, len(e.detours))
		}
		d := &e.detours[o.detour]
		skip := func(a *automaton.Automaton) *automaton.Rewrite { return a.Skip(d.places, d.withheld) }
		v.useless[o.detour] = answerOf(e.harmless(&d.skip, v, skip))
	}
	if v.useless[o.detour] == no {
		return false
	}
	e.fired |= UselessMoves
	return true
}
