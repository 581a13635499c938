package monitor

import (
	"math/big"

	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/solver/budget"
)

// A letter numbers a request that the formulas mention.
type letter int32

// other stands for every action that a formula does not mention.
const other letter = 0

// A progression works out what formulas leave to be done, and remembers it.
type progression struct {
	diagrams
	terms []term
	// levels holds the opOverrun terms that are made as a buffer's level reaches them.
	levels map[term]termID
	// general has, for each letter, that of its action by any service.
	general []letter

	conditions *conditions
	views      *tuple.Table
	asked      map[bdd]*big.Int
	termFacts  map[termID]*big.Int

	demands         map[termID]bdd
	residues, steps map[reading]bdd
}

// An input is what a conjunct sees of a step.
type input struct {
	letter letter
	view   view
}

// A reading is a term or a function, with an input.
type reading struct {
	subject int32
	input
}

// demand returns what it takes for a term to hold on the rest of the trace, which may be empty.
func (p *progression) demand(id termID) bdd {
	if f, ok := p.demands[id]; ok {
		return f
	}
	var f bdd
	switch t := p.terms[id]; t.op {
	case opTrue:
		f = always
	case opFalse:
		f = never
	case opChoose:
		f = p.choose(p.demand(t.a), p.demand(t.b), p.demand(t.c))
	case opAtLeast:
		// Spelling out the smaller counts too lets a greater count absorb them.
		f = p.choose(p.oblige(id), p.demand(t.b), never)
	case opAction, opFact, opNext, opUntil, opOverrun:
		// These fail on the empty trace, just as an obligation does.
		f = p.oblige(id)
	}
	budget.Put(p.budget, p.demands, id, f)
	return f
}

// residue returns what it takes of the later steps for a term to hold at a step with this input.
func (p *progression) residue(id termID, l input) bdd {
	t := p.terms[id]
	switch t.op {
	case opTrue:
		return always
	case opFalse:
		return never
	case opAction:
		return certainly(letter(t.a) == l.letter || letter(t.a) == p.general[l.letter])
	case opFact:
		return certainly(p.views.Good(p.views.Get(l.view.facts, int(l.view.size), int(t.a))))
	case opNext:
		return p.oblige(t.a)
	}
	key := reading{int32(id), l}
	f, ok := p.residues[key]
	if ok {
		return f
	}
	switch first := p.residue(t.a, l); {
	case t.op == opUntil:
		f = p.residue(t.b, l)
		if !p.outdoesWaiting(t.b, f) {
			f = p.choose(f, always, p.choose(first, p.demand(id), never))
		}
	case t.op == opAtLeast:
		f = p.choose(first, p.demand(t.b), p.demand(id))
	case t.op == opOverrun:
		take, same := p.residue(t.b, l), p.oblige(id)
		f = p.choose(first, p.choose(take, same, p.overrun(id, 1)), p.choose(take, p.overrun(id, -1), same))
	case first == always:
		f = p.residue(t.b, l)
	case first == never:
		f = p.residue(t.c, l)
	default:
		f = p.choose(first, p.residue(t.b, l), p.residue(t.c, l))
	}
	budget.Put(p.budget, p.residues, key, f)
	return f
}

func certainly(holds bool) bdd {
	if holds {
		return always
	}
	return never
}

// overrun returns what it takes for a buffer to leave its range, once its level has changed.
func (p *progression) overrun(id termID, change int32) bdd {
	t := p.terms[id]
	p.levels[t] = id
	t.level += change
	if t.level < 0 || t.level > int32(t.c) {
		return always
	}
	next, ok := p.levels[t]
	if !ok {
		p.budget.Reserve(2 * budget.MapEntry)
		next = termID(len(p.terms))
		p.terms, p.levels[t] = append(p.terms, t), next
	}
	return p.oblige(next)
}

// outdoesWaiting reports whether a term's residue is a lone F g that the term's holding at any
// later step would imply as well. Waiting for such a step then adds nothing, so the state of
// F(a & F(b & …)) is one obligation, and not one for each step so far.
func (p *progression) outdoesWaiting(id termID, residue bdd) bool {
	const depth = 4
	node := p.decisions[residue]
	if node.low != never || node.high != always {
		return false
	}
	t := p.terms[node.obligation]
	return t.op == opUntil && t.a == termTrue && p.promises(id, node.obligation, depth)
}

// promises reports whether one term plainly makes another hold, at the same step or a later one.
func (p *progression) promises(id, promised termID, depth int) bool {
	switch t := p.terms[id]; {
	case id == promised || depth == 0:
		return id == promised
	case t.op == opNext:
		return p.promises(t.a, promised, depth-1)
	case t.op == opChoose && t.c == termFalse:
		return p.promises(t.a, promised, depth-1) || p.promises(t.b, promised, depth-1)
	}
	return false
}

// step replaces each obligation by its residue.
func (p *progression) step(f bdd, l input) bdd {
	if f <= always {
		return f
	}
	key := reading{int32(f), l}
	result, ok := p.steps[key]
	if !ok {
		node := p.decisions[f]
		result = p.choose(p.residue(node.obligation, l), p.step(node.high, l), p.step(node.low, l))
		budget.Put(p.budget, p.steps, key, result)
	}
	return result
}
