package automaton

import (
	"cmp"
	"math"
)

// The size of a decision diagram depends on the order of its terms, and no order suits every
// formula. So a combination of two obligations that takes long is deferred: it becomes a new term,
// which steps by stepping both. Equal obligations may then have different diagrams, which only
// makes more states, until they are minimised. Deferred terms nest to a bounded depth, so there are
// still finitely many.
const (
	// A combination may make baseAllowance entries, and one more for each term of its formula. So
	// none is deferred whose result is about as long as the formula.
	baseAllowance = 256
	// nestedAllowance is for operands with deferred terms, whose order has already proved bad.
	nestedAllowance = 32
	maxDeferrals    = 64
)

// tooLarge is the result of a combination that was given up.
const tooLarge obligation = -1

type deferrals struct {
	mayDefer       bool
	fixedAllowance int
	formulaSize    int
	stopAt         int

	postponed []combination
	standIns  map[combination]obligation
	// depths has, by obligation, how deeply deferred terms nest in it.
	depths []uint8
}

// connect returns f & g, or f | g.
func (o *obligations) connect(and bool, f, g obligation) obligation {
	depth := max(o.depths[f], o.depths[g])
	if !o.mayDefer || depth == maxDeferrals {
		return o.combine(and, f, g)
	}
	c := combination{min(f, g), max(f, g), and}
	if standIn, ok := o.standIns[c]; ok {
		return standIn
	}
	allowance := baseAllowance + o.formulaSize
	if depth > 0 {
		allowance = nestedAllowance
	}
	o.stopAt = o.entries + cmp.Or(o.fixedAllowance, allowance)
	result := o.combine(and, f, g)
	o.stopAt = math.MaxInt
	if result == tooLarge {
		result = o.postpone(c)
	}
	return result
}

func (o *obligations) postpone(c combination) obligation {
	f := o.make(shape{kind: deferred, n: int32(len(o.postponed))})
	o.postponed = append(o.postponed, c)
	o.nullable[f] = o.accepts(c.f) && o.accepts(c.g) || !c.and && (o.accepts(c.f) || o.accepts(c.g))
	if o.standIns == nil {
		o.standIns = map[combination]obligation{}
	}
	remember(o, o.standIns, c, o.promise(f))
	return o.standIns[c]
}

func (o *obligations) depthOf(f term) uint8 {
	if o.shapes[f].kind != deferred {
		return 0
	}
	c := o.postponed[o.shapes[f].n]
	return 1 + max(o.depths[c.f], o.depths[c.g])
}
