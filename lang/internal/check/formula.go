package check

import (
	"slices"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/model"
)

// A formula is an expanded one. Equal formulas are one object, so a call can be memoised by its
// arguments, and a formula that is exponential as a tree stays small. nil stands for an unknown one.
type formula struct {
	model.Formula
	left, right *formula
	id, depth   uint32
	// empty tells whether it holds on the empty trace, and observes whether it sees a service.
	empty, observes bool
	// settled is the value of one that is only a condition.
	settled truth
}

// A formulaKey identifies a formula that has operands, by their ids.
type formulaKey struct {
	op                 model.Op
	count, left, right uint32
}

// A formulaTable makes formulas.
type formulaTable struct {
	atoms map[model.Formula]*formula
	inner map[formulaKey]*formula
	// conditions has the settled formulas.
	conditions map[truth]*formula
	calls      map[callKey]*expansion
	// observations has those of whole families.
	observations map[model.Formula]*formula
	lastID       uint32
	// steps counts the terms visited inside calls of named formulas; calling counts the open calls.
	steps, calling int
	mostSteps      int
	depth          int
	tooDeep        bool
	// exhausted is set once the limit on steps has been reported.
	exhausted bool
}

func newFormulaTable() formulaTable {
	return formulaTable{
		atoms: map[model.Formula]*formula{}, inner: map[formulaKey]*formula{}, calls: map[callKey]*expansion{},
		observations: map[model.Formula]*formula{}, lastID: 2, mostSteps: limit.Expansion, conditions: map[truth]*formula{
			no:  {Formula: model.Formula{Op: model.False}, id: 1, settled: no},
			yes: {Formula: model.Formula{Op: model.True}, id: 2, settled: yes, empty: true},
		},
	}
}

func (x *formulaTable) atom(atom model.Formula) *formula {
	f := x.atoms[atom]
	if f == nil {
		x.lastID++
		f = &formula{Formula: atom, id: x.lastID, empty: atom.Op == model.True || atom.Op == model.Last, observes: atom.Service != ""}
		x.atoms[atom] = f
	}
	return f
}

func (x *formulaTable) constant(op model.Op) *formula { return x.atom(model.Formula{Op: op}) }

func (x *formulaTable) unary(op model.Op, operand *formula) *formula {
	switch {
	case operand == nil:
		return nil
	case op == model.Not && operand.settled != undecided:
		return x.conditions[-operand.settled]
	}
	return x.build(op, 0, operand, nil)
}

func (x *formulaTable) binary(op model.Op, left, right *formula) *formula {
	switch {
	case left == nil || right == nil:
		return nil
	case op == model.Iff && left.settled*right.settled != undecided:
		return x.conditions[left.settled*right.settled]
	}
	return x.build(op, 0, left, right)
}

func (x *formulaTable) build(op model.Op, count int, left, right *formula) *formula {
	key := formulaKey{op: op, count: uint32(count), left: left.id}
	if right != nil {
		key.right = right.id
	}
	f := x.inner[key]
	if f == nil {
		x.lastID++
		f = &formula{
			Formula: model.Formula{Op: op, Count: count, Left: &left.Formula}, left: left, right: right,
			id: x.lastID, depth: left.depth + 1, empty: holdsOnEmpty(op, count, left, right), observes: left.observes,
		}
		if right != nil {
			f.Right, f.depth, f.observes = &right.Formula, max(f.depth, right.depth+1), f.observes || right.observes
		}
		x.inner[key] = f
	}
	x.tooDeep = x.tooDeep || f.depth > limit.ExpandedDepth
	return f
}

// join applies an associative operator to one operand or more. The tree is balanced, so that a long
// chain is not deep.
func (x *formulaTable) join(op model.Op, operands []*formula) *formula {
	if len(operands) == 1 {
		return operands[0]
	}
	half := (len(operands) + 1) / 2
	return x.binary(op, x.join(op, operands[:half]), x.join(op, operands[half:]))
}

// A junction gathers the operands of And or Or, and leaves out conditions that do not matter.
type junction struct {
	op       model.Op
	operands []*formula
	// decided is set by a condition that settles the whole.
	decided bool
}

// add takes an operand, and reports whether any more are needed.
func (j *junction) add(f *formula) bool {
	if f == nil || f.settled == undecided {
		j.operands = append(j.operands, f)
	} else if f.settled != truthOf(j.op == model.And) {
		j.decided = true
	}
	return !j.decided
}

func (x *formulaTable) result(j *junction) *formula {
	neutral := truthOf(j.op == model.And)
	switch {
	case slices.Contains(j.operands, nil):
		return nil
	case j.decided:
		return x.conditions[-neutral]
	case len(j.operands) == 0:
		return x.conditions[neutral]
	}
	return x.join(j.op, j.operands)
}

func (x *formulaTable) sequence(steps []*formula) *formula {
	if len(steps) == 0 {
		return x.constant(model.True)
	}
	const levelsPerStep = 3
	if levelsPerStep*(len(steps)-1) > limit.ExpandedDepth {
		x.tooDeep = true
		return nil
	}
	f := x.unary(model.Eventually, steps[len(steps)-1])
	for _, step := range slices.Backward(steps[:len(steps)-1]) {
		f = x.unary(model.Eventually, x.binary(model.And, step, x.unary(model.Next, f)))
	}
	return f
}

// shortCycle is the length up to which a cycle is spelled as its definition has it.
const shortCycle = 16

func areDistinctActions(steps []*formula) bool {
	seen := map[string]bool{}
	for _, step := range steps {
		if step == nil || step.Op != model.Action && step.Op != model.ActionBy || seen[step.Name] {
			return false
		}
		seen[step.Name] = true
	}
	return true
}

func (x *formulaTable) cycle(steps []*formula) *formula {
	if len(steps) == 0 {
		return x.constant(model.True)
	}
	if len(steps) > shortCycle && areDistinctActions(steps) {
		// Each step alternates with the next, and the first with the last. That leaves one action
		// whose turn it is, and no conjunct names more than two, so the automata stay linear.
		pairs := []*formula{x.cycle([]*formula{steps[0], steps[len(steps)-1]})}
		for i := range steps[1:] {
			pairs = append(pairs, x.cycle(steps[i:i+2]))
		}
		return x.join(model.And, pairs)
	}
	other := x.unary(model.Not, x.join(model.Or, steps))
	start := x.binary(model.WeakUntil, other, steps[0])
	parts := []*formula{start}
	for i, step := range steps {
		then := x.unary(model.WeakNext, start)
		if i+1 < len(steps) {
			then = x.unary(model.Next, x.binary(model.Until, other, steps[i+1]))
		}
		parts = append(parts, x.unary(model.Always, x.binary(model.Implies, step, then)))
	}
	return x.join(model.And, parts)
}

func holdsOnEmpty(op model.Op, count int, left, right *formula) bool {
	switch op {
	case model.WeakNext, model.Always, model.WeakUntil, model.Release, model.Buffer:
		return true
	case model.AtLeast:
		return count == 0
	case model.Not:
		return !left.empty
	case model.And:
		return left.empty && right.empty
	case model.Or:
		return left.empty || right.empty
	case model.Implies:
		return !left.empty || right.empty
	case model.Iff:
		return left.empty == right.empty
	default:
		return false
	}
}
