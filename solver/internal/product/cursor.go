package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/bitset"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/intern"
	"example.com/compc/solver/internal/problem"
)

// maxNarrow is the width of a key, in words, above which a space is wide. Tests lower it.
var maxNarrow = 8

// A cursor holds the keys of a wide space, in which no step may take time for every unit.
//
// The keys share their memory, and only the one at hand is spelled out. States that are looked at in
// turn mostly differ in few units, so moving to the next key, and deriving successors, are quick.
// A wide space is explored on one core.
type cursor struct {
	keys *intern.Vectors
	at   int32
	// key is the one at hand. Between calls, spare equals it.
	key, spare []uint64
	// busy has the units with a member that is not in a final state, and unfinished counts those.
	busy       bitset.Set
	unfinished int32
	touched    []int32
}

func newCursor(b *budget.Budget, width, units int) *cursor {
	return &cursor{
		keys: intern.NewVectors(b, width), key: budget.Make[uint64](b, width), spare: budget.Make[uint64](b, width),
		busy: bitset.New(units),
	}
}

// addWide is Add in a wide space. The first key that is added is the first at hand.
func (sp *Space) addWide(key []uint64) (id int32, added bool) {
	c := sp.wide
	if c.keys.Len() == 0 {
		copy(c.key, key)
		copy(c.spare, key)
		for u := range int32(len(sp.units)) {
			c.count(u, 0, sp.units[u].unfinished(key))
		}
	}
	return c.keys.Add(key)
}

func (c *cursor) count(unit, was, is int32) {
	c.unfinished += is - was
	if is > 0 {
		c.busy.Add(unit)
	} else {
		c.busy.Remove(unit)
	}
}

// moveTo makes a key the one at hand.
func (sp *Space) moveTo(id int32) {
	c := sp.wide
	if id == c.at {
		return
	}
	differences := c.keys.Differences(c.at, id)
	for word, differing := range differences {
		sp.budget.Tick(2 * budget.Lookup)
		c.key[word] ^= differing
	}
	last := int32(noUnit)
	for field := range sp.layout.Fields(differences) {
		if u := sp.unitOfField[field]; u != noUnit && u != last {
			c.count(u, sp.units[u].unfinished(c.spare), sp.units[u].unfinished(c.key))
			last = u
		}
	}
	for word := range differences {
		c.spare[word] = c.key[word]
	}
	c.at = id
}

// derive numbers the state after the one at hand, whose view is v, when the automaton goes to next.
// Unless move is nil, that is one outcome of it.
func (sp *Space) derive(v, next *view, move *problem.Move, to int32) int32 {
	c := sp.wide
	c.touched = append(c.touched[:0], sp.code.Word)
	touch := func(fields []intern.Field) {
		for _, f := range fields {
			c.touched = append(c.touched, f.Word)
		}
	}
	sp.code.Set(c.spare, next.code)
	if move != nil {
		u := &sp.units[move.Unit]
		u.shift(c.spare, move.From, to)
		touch(u.fields)
		if sp.forgets(next) && next.isRetired(move.Unit) {
			u.forget(c.spare, next.isLost)
		}
	}
	forgotten := int32(noneRetired)
	if sp.forgets(v) && v.isLost == next.isLost {
		forgotten = v.retired.ID
	}
	for u := range sp.toForget(next, forgotten) {
		sp.units[u].forget(c.spare, next.isLost)
		touch(sp.units[u].fields)
	}
	if next.isLost {
		sp.limits.clear(c.spare)
	} else if move != nil {
		sp.limits.charge(c.spare, move.Label)
	}
	for _, l := range sp.limits {
		touch(l.fields)
	}
	sp.budget.Tick(4 * len(c.touched))
	for _, word := range c.touched {
		if c.spare[word] != c.key[word] {
			c.keys.StageWord(word, c.spare[word])
			c.spare[word] = c.key[word]
		}
	}
	id, added := c.keys.Derive(c.at)
	if added {
		sp.States++
	}
	return graph.First + id
}

// listFirst lists the moves of a service that can as well move first, in the state at hand, and
// reports whether there is one. It looks only at the busy services and those on the agenda.
func (e *expander) listFirst(key []uint64, v *view) bool {
	e.some = slices.AppendSeq(e.some[:0], e.wide.busy.All())
	e.candidates = e.some
	e.work += len(e.some) + len(e.wide.busy)/8
	if e.listAllowed(key, v) {
		return true
	}
	if e.rules&CommutingMoves == 0 {
		return false
	}
	units, found := e.dueUnits(key, v)
	if !found {
		return false
	}
	e.candidates = units
	e.listAllowed(key, v)
	e.fired |= CommutingMoves
	return e.keepDue(key, v)
}
