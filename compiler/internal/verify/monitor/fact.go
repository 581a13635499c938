package monitor

import (
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A shape classifies a formula by what its truth depends on.
type shape struct {
	// static tells that it is a Boolean formula of observations and constants, and observes that it
	// has an observation.
	static, observes bool
	// onEmpty is a static formula's truth on the empty trace, where no observation holds.
	onEmpty bool
}

func (t *translator) shapeOf(f *model.Formula) shape {
	switch f.Op {
	case model.True, model.False:
		return shape{static: true, onEmpty: f.Op == model.True}
	case model.InState, model.InRange:
		return shape{static: true, observes: true}
	case model.Not, model.And, model.Or, model.Implies, model.Iff:
	default:
		return shape{}
	}
	s, ok := t.shapes[f]
	if ok {
		return s
	}
	left, right := t.shapeOf(f.Left), shape{static: true}
	if f.Right != nil {
		right = t.shapeOf(f.Right)
	}
	s = shape{static: left.static && right.static, observes: left.observes || right.observes}
	switch a, b := left.onEmpty, right.onEmpty; f.Op {
	case model.Not:
		s.onEmpty = !a
	case model.And:
		s.onEmpty = a && b
	case model.Or:
		s.onEmpty = a || b
	case model.Implies:
		s.onEmpty = !a || b
	default:
		s.onEmpty = a == b
	}
	t.shapes[f] = s
	return s
}

// fact translates a static formula. A fact fails on the empty trace, so a formula that holds there
// is the negation of one.
func (t *translator) fact(f *model.Formula, onEmpty bool) termID {
	c := t.conditionOf(f)
	if onEmpty {
		c = t.conditions.not(c)
	}
	number, ok := t.factNumbers[c]
	if !ok {
		number = termID(len(t.facts))
		t.facts, t.factNumbers[c] = append(t.facts, c), number
	}
	id := t.intern(opFact, number, 0, 0)
	if onEmpty {
		return t.not(id)
	}
	return id
}

func (t *translator) conditionOf(f *model.Formula) condition {
	c, ok := t.built[f]
	if ok {
		return c
	}
	t.budget.Tick(budget.Lookup)
	switch f.Op {
	case model.True, model.False:
		c = constant(f.Op == model.True)
	case model.InState, model.InRange:
		c = t.conditions.observe(f)
	case model.Not:
		c = t.conditions.not(t.conditionOf(f.Left))
	case model.Implies:
		c = t.conditions.join(model.Or, t.conditions.not(t.conditionOf(f.Left)), t.conditionOf(f.Right))
	case model.Iff:
		c = t.conditions.join(model.Iff, t.conditionOf(f.Left), t.conditionOf(f.Right))
	default:
		var list []condition
		for _, operand := range operands(f.Op, f) {
			list = append(list, t.conditionOf(operand))
		}
		c = t.conditions.joinAll(f.Op, list)
	}
	t.built[f] = c
	return c
}

// A view is a tuple with the condition of each of a conjunct's facts. A leaf is good if its fact
// holds, and blank once the conjunct can no longer ask about it.
type view struct {
	facts tuple.ID
	size  int32
}

func (p *progression) factLeaf(c condition) tuple.ID {
	return p.views.Leaf(int32(c), p.conditions.circuits[c].holds)
}

// newView returns the view of some facts at the start of a conjunct that demands f.
func (p *progression) newView(facts []condition, f bdd) view {
	if len(facts) == 0 {
		return view{}
	}
	leaves, asked := make([]tuple.ID, len(facts)), p.askedBy(f)
	for i, c := range facts {
		if asked.Bit(i) == 1 {
			leaves[i] = p.factLeaf(c)
		}
	}
	return view{p.views.Join(leaves), int32(len(facts))}
}

// see works some news into the listed facts.
func (p *progression) see(v view, facts []int, seen sighting) view {
	for _, i := range facts {
		p.budget.Tick(budget.Lookup)
		if leaf := p.views.Get(v.facts, int(v.size), i); leaf != tuple.Blank {
			leaf = p.factLeaf(p.conditions.after(condition(p.views.Value(leaf)), seen))
			v.facts = p.views.Set(v.facts, int(v.size), i, leaf)
		}
	}
	return v
}

// narrow blanks the facts that a step from one demand to the next has left behind. They cannot come
// back, since a residue has only the subterms of its term.
func (p *progression) narrow(v view, from, to bdd) view {
	if v.size == 0 || from == to || to <= always {
		return v
	}
	dropped := new(big.Int).AndNot(p.askedBy(from), p.askedBy(to))
	for dropped.Sign() > 0 {
		i := dropped.BitLen() - 1
		dropped.SetBit(dropped, i, 0)
		v.facts = p.views.Set(v.facts, int(v.size), i, tuple.Blank)
	}
	return v
}

// askedBy returns the set of the facts in a function's obligations.
func (p *progression) askedBy(f bdd) *big.Int {
	if f <= always {
		return new(big.Int)
	}
	set, ok := p.asked[f]
	if !ok {
		node := p.decisions[f]
		set = p.union(p.factsOf(node.obligation), p.askedBy(node.low), p.askedBy(node.high))
		p.asked[f] = set
	}
	return set
}

func (p *progression) factsOf(id termID) *big.Int {
	set, ok := p.termFacts[id]
	if ok {
		return set
	}
	switch t := p.terms[id]; t.op {
	case opTrue, opFalse, opAction:
		set = new(big.Int)
	case opFact:
		set = new(big.Int).Lsh(big.NewInt(1), uint(t.a))
	case opChoose:
		set = p.union(p.factsOf(t.a), p.factsOf(t.b), p.factsOf(t.c))
	default:
		set = p.union(p.factsOf(t.a), p.factsOf(t.b))
	}
	p.termFacts[id] = set
	return set
}

// union shares an operand's memory where it can.
func (p *progression) union(sets ...*big.Int) *big.Int {
	all := new(big.Int)
	for _, set := range sets {
		all.Or(all, set)
	}
	p.budget.Tick(4 + len(all.Bits()))
	if i := slices.IndexFunc(sets, func(set *big.Int) bool { return set.Cmp(all) == 0 }); i >= 0 {
		return sets[i]
	}
	p.budget.Reserve(budget.MapEntry + 8*len(all.Bits()))
	return all
}
