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

	// candidates are units, which are every one or lie in some.
	candidates, some []int32
	offers           []*offer
	// work counts the candidates and offers that were looked at.
	work int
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
	e, key := &expander{Space: sp}, sp.key(s)
	e.listMoves(key, sp.examine(sp.viewOf(key)))
	sp.Fired |= e.fired
	sp.budget.Tick(4 * e.work)
	moves := make([]*problem.Move, len(e.offers))
	for i, o := range e.offers {
		moves[i] = o.move
	}
	return moves
}

// listMoves sets offers to the moves that are worth making in a state.
func (e *expander) listMoves(key []uint64, v *view) {
	narrowed := e.wide != nil && e.listFirst(key, v)
	if !narrowed {
		e.listUnits(key, v)
		narrowed = e.listAllowed(key, v)
	}
	e.work += len(e.offers)
	if !narrowed && e.rules&CommutingMoves != 0 && len(e.offers) > 1 {
		narrowed = e.keepDue(key, v)
	}
	// Where there is no choice, a useless move does harm only by adding totals to tell apart.
	if !narrowed && e.rules&UselessMoves != 0 && (len(e.offers) > 1 || e.limits != nil) {
		e.offers = slices.DeleteFunc(e.offers, func(o *offer) bool { return e.isUseless(v, o) })
	}
	// In the usual problem, a move is viable if its letter is allowed.
	if e.rules == 0 || e.Features&(problem.Observes|problem.Limited) != 0 {
		e.offers = slices.DeleteFunc(e.offers, func(o *offer) bool { return !e.isViable(key, v, o.move) })
	}
}

// listAllowed sets offers to the moves of the services that are not retired, but for those whose
// letter is known not to be allowed. If one service can as well move first, it lists no other.
func (e *expander) listAllowed(key []uint64, v *view) (narrowed bool) {
	e.offers = e.offers[:0]
	for _, i := range e.candidates {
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
			if (state.final || v.isLost) && v.isRetired(i) {
				continue
			}
			narrowed = !state.final && (len(state.offers) == 1 || state.chore) && e.mustMove(v, state)
			if narrowed {
				e.offers = e.offers[:0]
			}
			for n := range state.offers {
				if o := &state.offers[n]; o.letter == mixed || v.allows(o.letter) {
					e.offers = append(e.offers, o)
				}
			}
			if narrowed {
				return true
			}
		}
	}
	return false
}

// mustMove reports whether a service that has one move or a chore, and is not in a final state, can
// as well move first.
func (e *expander) mustMove(v *view, state *unitState) bool {
	const free = automaton.Allowed | automaton.Quiet
	if e.failuresCount(v) {
		return false
	}
	if o := &state.offers[0]; len(state.offers) == 1 && o.letter != mixed && v.effects.Of(o.letter)&free == free {
		e.fired |= ForcedMoves
		return true
	}
	if e.rules&CommutingMoves == 0 || !state.chore && !e.comesFirst(v, state.offers[0].move) {
		return false
	}
	e.fired |= CommutingMoves
	return true
}

// keepDue keeps only the offers that the agenda puts first, and reports whether it puts any so.
func (e *expander) keepDue(key []uint64, v *view) bool {
	units, found := e.dueUnits(key, v)
	if !found {
		return false
	}
	// A busy service goes on before one that is like it begins.
	busy := e.Busy(units[0], key)
	before := len(e.offers)
	e.offers = slices.DeleteFunc(e.offers, func(o *offer) bool {
		_, due := slices.BinarySearch(units, o.move.Unit)
		return !due || busy && e.units[o.move.Unit].states[o.move.From].final
	})
	if len(e.offers) < before {
		e.fired |= CommutingMoves
	}
	return true
}

// isViable reports whether a move cannot breach what is ensured and, unless the run is lost, may
// keep it alive. To make a move that is sure to lose, an orchestrator concedes first.
func (e *expander) isViable(key []uint64, v *view, move *problem.Move) bool {
	if !v.isLost && !e.limits.afford(key, move.Label) {
		return false
	}
	if e.rules != 0 {
		if some := slices.ContainsFunc(move.Letters, v.allows); !some || e.Automaton.Ensured == nil {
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
