package product

import (
	"iter"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
)

// Lost reports whether the run in a state is lost.
func (sp *Space) Lost(s int32) bool {
	return s == graph.Fail || s != graph.Goal && sp.viewOf(sp.key(s)).isLost
}

// MayGiveUp reports whether the trace in a state meets all that is ensured.
func (sp *Space) MayGiveUp(s int32) bool {
	return s < graph.First || sp.viewOf(sp.key(s)).ifLost == sp.failed
}

// Effects returns the effect of each letter in a state. The space must have rules.
func (sp *Space) Effects(s int32) *automaton.EffectVector {
	return sp.examine(sp.viewOf(sp.key(s))).effects
}

// Spent reports whether no member of a unit moves again after a state.
func (sp *Space) Spent(u, s int32) bool {
	key := sp.key(s)
	v := sp.examine(sp.viewOf(key))
	return v.isRetired(u) && (v.isLost || !sp.Busy(u, key))
}

// Move returns the move that has a label in a state.
func (sp *Space) Move(s, label int32) *problem.Move {
	first := sp.FirstMoves[label]
	u := &sp.units[first.Unit]
	if u.counted {
		return first
	}
	return u.states[u.fields[0].Get(sp.key(s))].offers[first.Index].move
}

// State returns the state of a unit of one member.
func (sp *Space) State(u int32, key []uint64) int32 { return sp.units[u].fields[0].Get(key) }

// Moved yields the units that are in different states in two keys. Each must have one member.
func (sp *Space) Moved(x, y []uint64) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for field := range sp.layout.Differing(x, y) {
			if field > 0 && field <= len(sp.units) && !yield(int32(field-1)) {
				return
			}
		}
	}
}

// Busy reports whether some member of a unit is not in a final state.
func (sp *Space) Busy(u int32, key []uint64) bool { return sp.units[u].unfinished(key) > 0 }

// unfinishedAmong counts the members that are not in a final state, all of which are among some
// units. In a wide space the key is the one at hand, and the units do not matter.
func (sp *Space) unfinishedAmong(key []uint64, units []int32) (count int32) {
	if sp.wide != nil {
		return sp.wide.unfinished
	}
	for _, u := range units {
		count += sp.units[u].unfinished(key)
	}
	return count
}

func (sp *Space) unfinished(key []uint64) (count int32) {
	for i := range sp.units {
		count += sp.units[i].unfinished(key)
	}
	return count
}
