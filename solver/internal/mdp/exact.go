package mdp

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

// rescaleBits is the length of a denominator from which rescaling is worth losing the values.
const rescaleBits = 1 << 10

// An exact is a problem's solution in fractions, worked out for the states that are asked for.
//
// A product repeats the same few values in most of its states. As the pool stores each once, most
// backups are found in a table, and a tie is two equal integers.
type exact struct {
	workspace
	solver   *Solver
	pool     *linear.Pool
	maximize bool
	weight   func(s int32) linear.Number
	estimate *estimate // nil, or the policy to start from
	x        []linear.Number

	forms   []*form                    // by label
	numbers map[*big.Rat]linear.Number // of the labels, which share many
	shared  map[string]*form
	backups map[string]linear.Number
	terms   []linear.Number
	key     []byte
}

// newExact takes the problem's graph over, and removes choices from it.
func newExact(solver *Solver, p problem, weight func(int32) linear.Number, start *estimate) *exact {
	b := solver.Budget
	e := &exact{
		workspace: newWorkspace(b, p.graph), solver: solver, pool: solver.numbers(), maximize: p.maximize, weight: weight,
		estimate: start, x: budget.Make[linear.Number](b, len(p.graph.Rows)),
		forms: budget.Make[*form](b, len(p.graph.Labels)), shared: map[string]*form{}, backups: map[string]linear.Number{},
		numbers: map[*big.Rat]linear.Number{},
	}
	var prize linear.Number
	if p.prized != nil {
		prize = e.pool.Add(p.prize)
	}
	for s, row := range p.graph.Rows {
		if p.prized != nil && p.prized[s] {
			e.x[s] = prize
		} else if len(row) == 0 {
			e.x[s] = linear.Zero
		}
	}
	return e
}

// A precision is what becomes of the values of a component once it is solved.
type precision int

const (
	// whole keeps them.
	whole precision = iota
	// rounded shortens them, so the choices that are left are only nearly optimal. See refine.
	rounded
	// proportional is for a problem with no costs, of which only the choices are wanted. Where all
	// that remains to be solved reads just one value other than 0, its values are proportional to
	// that one, which can be taken as 1. That keeps the fractions of a long line short.
	proportional
)

// solve works out the states that the roots lead to, and leaves them only their optimal choices.
// It reports whether a value was taken as 1, in which case x is of no further use.
func (e *exact) solve(roots []int32, keep precision) (rescaled bool) {
	scratch := e.budget.Scope()
	defer scratch.Close()
	components := graph.FindComponents(scratch, len(e.x), roots, e.unsolvedRow)
	var front *frontier
	for members := range components.All() {
		if e.x[members[0]] != linear.None {
			continue
		}
		e.announce(0)
		if len(members) > 1 {
			e.component(members)
		} else {
			e.x[members[0]], _ = e.best(members[0], linear.None)
		}
		for _, s := range members {
			e.keepOptimal(s)
		}
		switch {
		case keep == rounded:
			e.round(members)
		case front != nil:
			rescaled = front.advance(members) || rescaled
		case keep == proportional && e.pool.Bits(e.x[members[0]]) > rescaleBits:
			front = newFrontier(scratch, e, components)
		}
	}
	return rescaled
}

func (e *exact) unsolvedRow(s int32) []int32 {
	if e.x[s] != linear.None {
		return nil
	}
	return e.graph.Rows[s]
}

func (e *exact) announce(ahead int64) {
	if e.solver.OnFractions != nil {
		e.solver.OnFractions(ahead)
	}
}

func (e *exact) keepOptimal(s int32) {
	if len(e.graph.At(s, 0)) == len(e.graph.Rows[s]) {
		return
	}
	var buffer [32]int32
	kept := buffer[:0]
	for _, c := range e.graph.Choices(s) {
		if e.backup(s, c) == e.x[s] {
			kept = append(kept, c...)
		}
	}
	if len(kept) < len(e.graph.Rows[s]) {
		e.graph.Rows[s] = budget.Append(e.budget, nil, kept...)
	}
}

// component is Howard's policy iteration. An improvement is seen at once by the states after it,
// which saves rounds. It only ever moves x toward the new policy's value, so that is still better.
func (e *exact) component(members []int32) {
	e.enter(members)
	if e.estimate != nil {
		for _, s := range members {
			guess := e.estimate.choice(s)
			e.offset[s] = max(0, e.graph.Find(s, func(c graph.Choice) bool { return slices.Equal(c, guess) }))
		}
	}
	e.makeProper()
	for changed := true; changed; {
		e.evaluate()
		changed = false
		for _, s := range members {
			if q, offset := e.best(s, e.x[s]); q != e.x[s] {
				e.x[s], e.offset[s], changed = q, offset, true
			}
		}
	}
}

// best returns the first of the best choices of s if it beats held, and else held.
func (e *exact) best(s int32, held linear.Number) (value linear.Number, offset int32) {
	value = held
	for at, c := range e.graph.Choices(s) {
		q := e.backup(s, c)
		if q == linear.None || q == value {
			continue
		}
		if value == linear.None || e.maximize == (e.pool.Compare(q, value) > 0) {
			value, offset = q, at
		}
	}
	return value, offset
}
