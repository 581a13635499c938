package monitor

import (
	"fmt"
	"math"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A termID indexes a list of terms, in which operands come first.
type termID int32

// A term is a formula in the few operators that the others are defined by.
type term struct {
	op      op
	a, b, c termID
	level   int32
}

type op int32

const (
	opTrue op = iota
	opFalse
	opAction  // a is the letter
	opChoose  // if a then b else c
	opNext    // X a
	opUntil   // a U b
	opFact    // a is the number of a fact in its conjunct
	opOverrun // a buffer of size c that holds level, which a fills and b empties, leaves its range
	opAtLeast // a holds at one more step than b asks for, where b is an opAtLeast or true
)

const (
	termTrue termID = iota
	termFalse
)

// A translator turns one conjunct into terms. Conjuncts share no terms but the constants, so that
// each orders its obligations as it is written.
type translator struct {
	*progression
	letter func(request) letter
	unique map[term]termID
	done   map[*model.Formula]termID
	shapes map[*model.Formula]shape
	built  map[*model.Formula]condition
	// facts has the condition of each fact, in the services' initial states.
	facts       []condition
	factNumbers map[condition]termID
}

func newTranslator(p *progression, letter func(request) letter) *translator {
	return &translator{
		progression: p, letter: letter, unique: map[term]termID{}, done: map[*model.Formula]termID{},
		shapes: map[*model.Formula]shape{}, built: map[*model.Formula]condition{}, factNumbers: map[condition]termID{},
	}
}

func (t *translator) intern(op op, a, b, c termID) termID {
	key := term{op: op, a: a, b: b, c: c}
	id, ok := t.unique[key]
	if !ok {
		t.budget.Reserve(2 * budget.MapEntry)
		id = termID(len(t.terms))
		t.terms, t.unique[key] = append(t.terms, key), id
	}
	return id
}

func (t *translator) choose(a, b, c termID) termID { return t.intern(opChoose, a, b, c) }
func (t *translator) not(a termID) termID          { return t.choose(a, termFalse, termTrue) }
func (t *translator) next(a termID) termID         { return t.intern(opNext, a, 0, 0) }
func (t *translator) until(a, b termID) termID     { return t.intern(opUntil, a, b, 0) }

func (t *translator) translate(f *model.Formula) termID {
	if f == nil {
		return termTrue
	}
	id, ok := t.done[f]
	if ok {
		return id
	}
	t.budget.Tick(1)
	if s := t.shapeOf(f); s.static && s.observes {
		id = t.fact(f, s.onEmpty)
	} else {
		id = t.define(f, t.translate(f.Left), t.translate(f.Right))
	}
	t.done[f] = id
	return id
}

func (t *translator) define(f *model.Formula, a, b termID) termID {
	switch f.Op {
	case model.True:
		return termTrue
	case model.False:
		return termFalse
	case model.Last:
		return t.not(t.next(termTrue))
	case model.Action:
		return t.intern(opAction, termID(t.letter(request{action: f.Name})), 0, 0)
	case model.ActionBy:
		return t.intern(opAction, termID(t.letter(request{f.Service, f.Name})), 0, 0)
	case model.Buffer:
		return t.not(t.intern(opOverrun, a, b, termID(min(f.Count, math.MaxInt32-1))))
	case model.Not:
		return t.not(a)
	case model.Next:
		return t.next(a)
	case model.WeakNext:
		return t.not(t.next(t.not(a)))
	case model.Eventually:
		return t.until(termTrue, a)
	case model.Always:
		return t.not(t.until(termTrue, t.not(a)))
	case model.AtLeast:
		count := termTrue
		for range f.Count {
			t.budget.Tick(1)
			count = t.intern(opAtLeast, a, count, 0)
		}
		return count
	case model.And:
		return t.choose(a, b, termFalse)
	case model.Or:
		return t.choose(a, termTrue, b)
	case model.Implies:
		return t.choose(a, b, termTrue)
	case model.Iff:
		return t.choose(a, b, t.not(b))
	case model.Until:
		return t.until(a, b)
	case model.WeakUntil:
		// It fails just where a fails before b has held.
		return t.not(t.until(t.not(b), t.choose(a, termFalse, t.not(b))))
	case model.Release:
		return t.not(t.until(t.not(a), t.not(b)))
	}
	panic(fmt.Sprintf("monitor: unknown operator %d", f.Op))
}

// operands splits formulas at their outermost uses of And, or of Or.
func operands(op model.Op, formulas ...*model.Formula) []*model.Formula {
	var list []*model.Formula
	seen := map[*model.Formula]bool{}
	var split func(f *model.Formula)
	split = func(f *model.Formula) {
		if seen[f] {
			return
		}
		seen[f] = true
		if f.Op == op {
			split(f.Left)
			split(f.Right)
		} else {
			list = append(list, f)
		}
	}
	for _, f := range formulas {
		split(f)
	}
	return list
}
