package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem"
)

// An expander lists the moves and choices of states.
//
// What it needs of a view is worked out on first use. Several expanders may run at once if all are
// read-only. One of those notes when it misses something, and its results are then void.
type expander struct {
	*Space
	batch
	readOnly, missed bool
	fired            Rules
	// scratch has reserved so many bytes for the batch.
	scratch  *budget.Budget
	reserved int

	moves []*problem.Move
	// nexts has the view after each outcome of a move, or one for them all.
	nexts []*view
}

// mayFill reports whether the expander may work out something that it lacks.
func (e *expander) mayFill() bool {
	e.missed = e.readOnly
	return !e.readOnly
}

// next returns the view after a letter in a deterministic automaton.
func (e *expander) next(v *view, letter int32) *view {
	if v.next != nil && v.next[letter] != unknownCode {
		return e.views[v.next[letter]]
	}
	if !e.mayFill() {
		return e.failed
	}
	return e.successor(v, letter)
}

// Options returns the moves that are worth making in a state.
func (sp *Space) Options(s int32) []*problem.Move {
	e, key := &expander{Space: sp}, sp.Key(s)
	e.listMoves(key, sp.examine(sp.viewOf(key)))
	sp.Fired |= e.fired
	sp.budget.Tick(4 * (len(sp.units) + len(e.moves)))
	return e.moves
}

// listMoves sets moves to those that are worth making in a state.
func (e *expander) listMoves(key []uint64, v *view) {
	moves := e.moves[:0]
	// In the usual problem, the letter alone tells whether a move is viable.
	byLetter := e.rules != 0 && e.limits == nil
	for i := range e.units {
		u := &e.units[i]
		for k, field := range u.fields {
			s := field.Get(key)
			if u.counted {
				if s == 0 {
					continue
				}
				s = int32(k)
			}
			state := &u.states[s]
			if v.retired[i] && (state.final || v.isLost) {
				continue
			}
			if !state.final && len(state.offers) == 1 && e.isForced(v, &state.offers[0]) {
				e.moves, e.fired = moves[:0], e.fired|ForcedMoves
				e.addViable(key, v, state.offers)
				return
			}
			for n := range state.offers {
				o := &state.offers[n]
				if byLetter && o.letter != mixed {
					if v.effects[o.letter]&automaton.Allowed != 0 {
						moves = append(moves, o.move)
					}
				} else if e.isViable(key, v, o.move) {
					moves = append(moves, o.move)
				}
			}
		}
	}
	e.moves = moves
}

func (e *expander) addViable(key []uint64, v *view, offers []offer) {
	for _, o := range offers {
		if e.isViable(key, v, o.move) {
			e.moves = append(e.moves, o.move)
		}
	}
}

// isForced reports whether ForcedMoves applies to the only move of a service that is not final.
func (e *expander) isForced(v *view, o *offer) bool {
	const free = automaton.Allowed | automaton.Quiet
	return o.letter != mixed && v.effects[o.letter]&free == free && e.Worth == nil && !v.isLost
}

// isViable reports whether a move cannot breach what is ensured and, unless the run is lost, may
// keep it alive. To make a move that is sure to lose, an orchestrator concedes first.
func (e *expander) isViable(key []uint64, v *view, move *problem.Move) bool {
	if !v.isLost && !e.limits.afford(key, move.Label) {
		return false
	}
	if e.rules != 0 {
		allowed := func(letter int32) bool { return v.effects[letter]&automaton.Allowed != 0 }
		if some := slices.ContainsFunc(move.Letters, allowed); !some || e.Automaton.Ensured == nil {
			return some
		}
	}
	alive := v.isLost
	for _, letter := range move.Letters {
		var next *view
		if e.Automaton.Deterministic() {
			next = e.next(v, letter)
		} else {
			next = e.guesses(v, letter)[0]
		}
		if next == e.breached {
			return false
		}
		alive = alive || !next.isLost
	}
	return alive
}
