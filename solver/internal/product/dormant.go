package product

import (
	"slices"

	"example.com/compc/solver/budget"
)

// In a large community, most services are dormant: they are in state 0, which is final, and have no
// move there that is worth making. A view that many states share lists the other units, so that
// expanding a state takes time for those alone and for the ones that have left state 0.

const (
	// manyUnits and manyVisits are where the list begins to pay.
	manyUnits  = 16
	manyVisits = 8
)

// visit notes that the units of a state with an examined view are about to be listed.
func (sp *Space) visit(v *view) {
	v.visits++
	if v.visits != manyVisits || len(sp.units) < manyUnits || sp.rules == 0 {
		return
	}
	e := &expander{Space: sp}
	worthMaking := func(o offer) bool {
		return (o.letter == mixed || v.allows(o.letter)) && !e.isUseless(v, &o)
	}
	awake := []int32{}
	for i := range sp.units {
		u := &sp.units[i]
		sp.budget.Tick(4 + len(u.states[0].offers))
		if u.counted || !u.states[0].final || !v.isRetired(int32(i)) && slices.ContainsFunc(u.states[0].offers, worthMaking) {
			awake = append(awake, int32(i))
		}
	}
	sp.Fired |= e.fired
	if len(awake) <= len(sp.units)/4 {
		sp.budget.Reserve(4 * cap(awake))
		v.awake = awake
	}
}

// listUnits sets candidates to the units that may have a move in a state or be unfinished.
func (e *expander) listUnits(key []uint64, v *view) {
	if e.wide != nil {
		e.visit(v)
	}
	e.candidates = e.everyUnit
	if v.awake != nil {
		e.some = append(e.some[:0], v.awake...)
		for field := range e.layout.Differing(key, e.zeroKey) {
			if u := e.unitOfField[field]; u != noUnit {
				e.some = append(e.some, u)
			}
		}
		slices.Sort(e.some)
		e.candidates = slices.Compact(e.some)
	}
	e.work += len(e.candidates)
}

const noUnit = -1

// A census has what listUnits needs of a space.
type census struct {
	everyUnit   []int32
	unitOfField []int32
	zeroKey     []uint64
}

func newCensus(sp *Space) census {
	c := census{budget.Make[int32](sp.budget, len(sp.units)), []int32{noUnit}, make([]uint64, sp.width)}
	for i, u := range sp.units {
		c.everyUnit[i] = int32(i)
		for range u.fields {
			c.unitOfField = append(c.unitOfField, int32(i))
		}
	}
	for _, l := range sp.limits {
		for range l.fields {
			c.unitOfField = append(c.unitOfField, noUnit)
		}
	}
	return c
}
