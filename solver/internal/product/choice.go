package product

import (
	"math"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
)

// pending is the number of a state that has to be looked up by its key.
const pending = math.MaxInt32

// A batch is rows of a graph in which some targets are pending.
type batch struct {
	rows []int32
	// keys has the key of each pending target, end to end.
	keys []uint64
}

// follow sets nexts for a move in a deterministic automaton.
func (e *expander) follow(v *view, move *problem.Move) {
	e.nexts = append(e.nexts[:0], e.next(v, move.Letters[0]))
	if e.Features&problem.Observes != 0 {
		for _, letter := range move.Letters[1:] {
			e.nexts = append(e.nexts, e.next(v, letter))
		}
	}
}

// addGuesses completes nexts in every way that an NFA allows, and adds a choice for each. Outcomes
// with the same letter share one guess.
func (e *expander) addGuesses(key []uint64, v *view, unfinished int32, move *problem.Move) {
	outcome := len(e.nexts)
	if outcome == len(move.Letters) {
		e.budget.Tick(16)
		e.addChoice(key, unfinished, move)
		e.reserve()
		return
	}
	guesses := e.guesses(v, move.Letters[outcome])
	if earlier := slices.Index(move.Letters[:outcome], move.Letters[outcome]); earlier >= 0 {
		guesses = []*view{e.nexts[earlier]}
	}
	for _, next := range guesses {
		e.nexts = append(e.nexts[:outcome], next)
		e.addGuesses(key, v, unfinished, move)
	}
}

// addChoice adds the choice of making a move while the automaton goes to nexts.
func (e *expander) addChoice(key []uint64, unfinished int32, move *problem.Move) {
	sp := e.Space
	u, rows, keys := &sp.units[move.Unit], e.rows, e.keys
	rows = append(rows, ^move.Label)
	if !u.states[move.From].final {
		unfinished--
	}
	for i, to := range move.Targets {
		next := e.nexts[min(i, len(e.nexts)-1)]
		if to == problem.Doomed || u.states[to].doomed {
			next = next.ifLost
		}
		switch {
		case next == sp.failed:
			rows = append(rows, graph.Fail)
		case next.accepting && unfinished == 0 && u.states[to].final:
			rows = append(rows, graph.Goal)
		case sp.wide != nil:
			rows = append(rows, sp.derive(sp.viewOf(key), next, move, to))
		default:
			rows, keys = append(rows, pending), append(keys, key[0]&^codeMask|uint64(next.code))
			if len(key) > 1 {
				keys = append(keys, key[1:]...)
			}
			successor := keys[len(keys)-len(key):]
			u.shift(successor, move.From, to)
			if sp.limits != nil && !next.isLost {
				sp.limits.charge(successor, move.Label)
			}
			if next.merged != nil || next.isLost {
				sp.forget(successor, next)
			}
		}
	}
	e.rows, e.keys = rows, keys
}

// addConcession adds the free choice of treating a live run as lost, unless it may give up anyway.
// That is how a run gets to a place where it may give up, whatever the rules leave out for the sake
// of success.
func (e *expander) addConcession(key []uint64, v *view) {
	if v.isLost || v.ifLost == e.failed {
		return
	}
	if e.wide != nil {
		e.rows = append(e.rows, ^int32(graph.Link), e.derive(v, v.ifLost, nil, 0))
		return
	}
	e.rows, e.keys = append(e.rows, ^int32(graph.Link), pending), append(e.keys, key...)
	twin := e.keys[len(e.keys)-len(key):]
	e.code.Set(twin, v.ifLost.code)
	e.forget(twin, v.ifLost)
}

// Choice returns the choice of making a move in a state, in a deterministic automaton. The move must
// not breach what is ensured.
func (sp *Space) Choice(s int32, move *problem.Move) graph.Choice {
	e, key := &expander{Space: sp}, sp.key(s)
	sp.budget.Tick(2*budget.Lookup + 2*min(len(sp.units), 32*maxNarrow))
	e.follow(sp.viewOf(key), move)
	if !sp.limits.afford(key, move.Label) {
		for i, next := range e.nexts {
			e.nexts[i] = next.ifLost
		}
	}
	e.addChoice(key, sp.unfinishedAmong(key, sp.everyUnit), move)
	return e.resolve()
}

// Concession returns the choice of treating the run as lost, or nil if it is lost or may give up.
func (sp *Space) Concession(s int32) graph.Choice {
	e, key := &expander{Space: sp}, sp.key(s)
	e.addConcession(key, sp.viewOf(key))
	return e.resolve()
}

// resolve numbers the pending targets, and returns the rows.
func (e *expander) resolve() []int32 {
	for i, t := range e.rows {
		if t == pending {
			e.rows[i], e.keys = e.Add(e.keys[:e.width]), e.keys[e.width:]
		}
	}
	return e.rows
}
