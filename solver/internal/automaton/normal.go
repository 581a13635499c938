package automaton

import (
	"math"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A term is a hash-consed formula in negation normal form. Its parts have smaller numbers.
type term int32

const (
	falseTerm term = iota
	trueTerm
)

type kind uint8

const (
	constant kind = iota
	is            // the step meets the atom n
	isNot
	both
	either
	next
	weakNext
	until
	release
	atLeast // left holds at n or more steps
	fewer   // left fails at fewer than n steps
	// A level is n now, goes up where left holds, down where right does, and stays where steady does.
	within  // the level stays between 0 and capacity
	outside // it does not
	// deferred stands for the n-th postponed combination of obligations, and is in no formula.
	deferred
)

type shape struct {
	kind        kind
	n           int32
	left, right term
	steady      term
	capacity    int32
}

type signed struct {
	formula  *model.Formula
	positive bool
}

type terms struct {
	budget   *budget.Budget
	shapes   []shape
	nullable []bool // whether the term holds on the empty trace
	ids      map[shape]term
	normal   map[signed]term
	alphabet *Alphabet
}

func newTerms(b *budget.Budget, al *Alphabet) *terms {
	return &terms{
		budget: b, shapes: make([]shape, 2), nullable: []bool{false, true},
		ids: map[shape]term{}, normal: map[signed]term{}, alphabet: al,
	}
}

func truth(value bool) term {
	if value {
		return trueTerm
	}
	return falseTerm
}

func (t *terms) make(s shape) term {
	if simpler, ok := t.simplify(s); ok {
		return simpler
	}
	id, ok := t.ids[s]
	if ok {
		return id
	}
	nullable := s.kind == isNot || s.kind == weakNext || s.kind == release || s.kind == fewer || s.kind == within
	switch s.kind {
	case both:
		nullable = t.nullable[s.left] && t.nullable[s.right]
	case either:
		nullable = t.nullable[s.left] || t.nullable[s.right]
	default:
	}
	id = term(len(t.shapes))
	budget.Put(t.budget, t.ids, s, id)
	t.shapes, t.nullable = budget.Append(t.budget, t.shapes, s), append(t.nullable, nullable)
	return id
}

func (t *terms) simplify(s shape) (term, bool) {
	switch s.kind {
	case both, either:
		unit := truth(s.kind == both)
		switch {
		case s.left == unit || s.right == 1-unit || s.left == s.right:
			return s.right, true
		case s.right == unit || s.left == 1-unit:
			return s.left, true
		}
	case until, release:
		inner := t.shapes[s.right]
		if s.right == truth(s.kind == release) || inner.kind == s.kind && inner.left == s.left {
			return s.right, true
		}
	case atLeast, fewer:
		if s.n <= 0 {
			return truth(s.kind == atLeast), true
		}
	case within, outside:
		if s.n < 0 || s.n > s.capacity {
			return truth(s.kind == outside), true
		}
	default:
	}
	return 0, false
}

// of returns the term for f, or for its negation.
func (t *terms) of(f *model.Formula, positive bool) term {
	id, ok := t.normal[signed{f, positive}]
	if !ok {
		id = t.translate(f, positive)
		budget.Put(t.budget, t.normal, signed{f, positive}, id)
	}
	return id
}

var duals = [...]kind{
	is: isNot, isNot: is, both: either, either: both, next: weakNext, weakNext: next,
	until: release, release: until, atLeast: fewer, fewer: atLeast,
}

func (t *terms) translate(f *model.Formula, positive bool) term {
	node := func(k kind, n int32, left, right term) term {
		if !positive {
			k = duals[k]
		}
		return t.make(shape{kind: k, n: n, left: left, right: right})
	}
	same := func(g *model.Formula) term { return t.of(g, positive) }
	negated := func(g *model.Formula) term { return t.of(g, !positive) }
	switch f.Op {
	case model.True, model.False:
		return truth((f.Op == model.True) == positive)
	case model.Last:
		return node(weakNext, 0, truth(!positive), 0)
	case model.Action, model.ActionBy, model.InState, model.InRange, opTally, opStepOf:
		if id, possible := t.alphabet.atom(f); possible {
			return node(is, id, 0, 0)
		}
		return truth(!positive)
	case model.Not:
		return negated(f.Left)
	case model.Next:
		return node(next, 0, same(f.Left), 0)
	case model.WeakNext:
		return node(weakNext, 0, same(f.Left), 0)
	case model.Eventually:
		return node(until, 0, truth(positive), same(f.Left))
	case model.Always:
		return node(release, 0, truth(!positive), same(f.Left))
	case model.AtLeast:
		return node(atLeast, int32(f.Count), same(f.Left), 0)
	case model.And:
		return node(both, 0, same(f.Left), same(f.Right))
	case model.Or:
		return node(either, 0, same(f.Left), same(f.Right))
	case model.Implies:
		return node(either, 0, negated(f.Left), same(f.Right))
	case model.Iff:
		forth := node(either, 0, negated(f.Left), same(f.Right))
		return node(both, 0, forth, node(either, 0, same(f.Left), negated(f.Right)))
	case model.Until:
		return node(until, 0, same(f.Left), same(f.Right))
	case model.WeakUntil:
		return node(release, 0, same(f.Right), node(either, 0, same(f.Left), same(f.Right)))
	case model.Release:
		return node(release, 0, same(f.Left), same(f.Right))
	case model.Buffer:
		return t.buffer(f, positive)
	}
	panic("automaton: unknown operator")
}

// join returns f & g for the kind both, and f | g for either.
func (t *terms) join(k kind, f, g term) term { return t.make(shape{kind: k, left: f, right: g}) }

func (t *terms) buffer(f *model.Formula, positive bool) term {
	exactly := func(put, take bool) term { return t.join(both, t.of(f.Left, put), t.of(f.Right, take)) }
	s := shape{
		kind: within, left: exactly(true, false), right: exactly(false, true),
		steady: t.join(either, exactly(true, true), exactly(false, false)), capacity: int32(min(f.Count, math.MaxInt32-1)),
	}
	if !positive {
		s.kind = outside
	}
	return t.make(s)
}

// atomsOf returns the atoms that f names, in increasing order, and its number of distinct terms.
func (t *terms) atomsOf(f term) (named []int32, size int) {
	seen := map[term]bool{}
	for stack := []term{f}; len(stack) > 0; {
		f, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if f <= trueTerm || seen[f] {
			continue
		}
		seen[f] = true
		t.budget.Tick(budget.Lookup)
		if s := t.shapes[f]; s.kind == is || s.kind == isNot {
			named = append(named, s.n)
		} else {
			stack = append(stack, s.left, s.right, s.steady)
		}
	}
	slices.Sort(named)
	return slices.Compact(named), len(seen)
}
