package check

import (
	"encoding/binary"
	"strings"
	"sync"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A term is an expanded formula. Equal terms are one object, so a call can be memoised by its
// arguments, and a formula that is exponential as a tree stays small.
type term struct {
	model.Formula
	id, depth uint32
	// empty tells whether it holds on the empty trace.
	empty bool
}

// A termKey identifies a term other than an action, by the ids of its operands.
type termKey struct {
	op                 model.Op
	count, left, right uint32
}

type callKey struct {
	formula *entity
	// args packs the ids of the arguments.
	args string
}

// An expander turns resolved formulas into terms. Past a limit, it makes placeholders until it has
// unwound.
type expander struct {
	c       *checker
	actions map[string]*term
	terms   map[termKey]*term
	calls   map[callKey]*term
	// steps counts the nodes visited inside calls of named formulas; calling counts the open calls.
	steps, calling int
	depth          int
	tooDeep        bool
	// exhausted is set once the limit on steps has been reported.
	exhausted bool
}

func newExpander(c *checker) expander {
	return expander{c: c, actions: map[string]*term{}, terms: map[termKey]*term{}, calls: map[callKey]*term{}}
}

// A frame binds the parameters of the formula being expanded.
type frame struct {
	params map[string]int
	args   []*term
}

var operators = [scan.KindCount]model.Op{
	scan.True: model.True, scan.False: model.False, scan.Last: model.Last, scan.Not: model.Not,
	scan.Next: model.Next, scan.WeakNext: model.WeakNext, scan.Eventually: model.Eventually, scan.Always: model.Always,
	scan.And: model.And, scan.Or: model.Or, scan.Arrow: model.Implies, scan.Iff: model.Iff,
	scan.Until: model.Until, scan.WeakUntil: model.WeakUntil, scan.Release: model.Release,
}

// expandIn expands a formula of the owner that is free of errors. Past a limit it returns nil.
func (x *expander) expandIn(owner *entity, e *syntax.Expr) *term {
	x.tooDeep = false
	t := x.expand(e, frame{})
	switch {
	case x.tooDeep:
		x.c.errorf(owner, report.LimitExceeded, e.Range,
			"with its named formulas written out, this is nested more deeply than the limit of %s levels",
			limit.Text(limit.ExpandedDepth))
	case x.withinSteps(owner, e.Range):
		return t
	}
	return nil
}

// withinSteps reports whether expansion is within its limit. The first to pass it gets the error.
func (x *expander) withinSteps(owner *entity, r syntax.Range) bool {
	if x.steps <= limit.Expansion {
		return true
	}
	if !x.exhausted {
		x.c.errorf(owner, report.LimitExceeded, r,
			"named formulas expand to more than the limit of %s names and operators", limit.Text(limit.Expansion))
	}
	x.exhausted, owner.broken = true, true
	return false
}

func (x *expander) stopped() bool { return x.tooDeep || x.steps > limit.Expansion }

func (x *expander) expand(e *syntax.Expr, f frame) *term {
	if x.calling > 0 {
		x.steps++
	}
	if x.tooDeep = x.tooDeep || x.depth > limit.ExpandedDepth; x.stopped() {
		return x.build(model.False, 0, nil, nil)
	}
	if e.IsName() {
		return x.name(e.Text, f)
	}
	written := e.Args
	n, counts := x.c.counts[e]
	if counts {
		written = written[1:]
	}
	x.depth++
	defer func() { x.depth-- }()
	args := make([]*term, len(written))
	for i, arg := range written {
		args[i] = x.expand(arg, f)
	}
	switch {
	case counts:
		return x.count(e.Text, n, args[0])
	case e.Call:
		return x.call(e.Text, args)
	case e.Op == scan.LParen:
		return args[0]
	case len(args) == 0:
		return x.build(operators[e.Op], 0, nil, nil)
	case len(args) == 1:
		return x.build(operators[e.Op], 0, args[0], nil)
	}
	return x.join(operators[e.Op], args)
}

func (x *expander) name(name string, f frame) *term {
	if i, isParam := f.params[name]; isParam {
		return f.args[i]
	}
	if formula := x.c.scope[scan.Formula][name]; formula != nil {
		return formula.term
	}
	if x.actions[name] == nil {
		x.actions[name] = &term{Formula: model.Formula{Op: model.Action, Name: name}, id: x.nextID()}
	}
	return x.actions[name]
}

func (x *expander) count(template string, n int, a *term) *term {
	if template == declare.AtLeast {
		return x.build(model.AtLeast, n, a, nil)
	}
	atMost := x.build(model.Not, 0, x.build(model.AtLeast, n+1, a, nil), nil)
	if template == declare.AtMost {
		return atMost
	}
	return x.build(model.And, 0, x.build(model.AtLeast, n, a, nil), atMost)
}

var builtinParams = map[string]int{"a": 0, "b": 1}

// builtinMeanings has the parsed meaning of each DECLARE template that does not count.
var builtinMeanings = sync.OnceValue(func() map[string]*syntax.Expr {
	var text strings.Builder
	for _, template := range declare.Templates {
		if !declare.Counts(template.Name) {
			text.WriteString("formula " + template.Signature() + " = " + template.Meaning + "\n")
		}
	}
	meanings := map[string]*syntax.Expr{}
	for _, decl := range syntax.Parse(source.NewFile("", text.String()), &report.List{}).Decls {
		meanings[decl.Name.Text] = decl.Formula.Value.Expr
	}
	return meanings
})

func (x *expander) call(name string, args []*term) *term {
	if x.c.Builtin(name) != nil {
		return x.expand(builtinMeanings()[name], frame{builtinParams, args})
	}
	var packed []byte
	for _, arg := range args {
		packed = binary.LittleEndian.AppendUint32(packed, arg.id)
	}
	key := callKey{x.c.scope[scan.Formula][name], string(packed)}
	t := x.calls[key]
	if t == nil {
		x.calling++
		t = x.expand(key.formula.Formula.Value.Expr, frame{key.formula.params, args})
		if x.calling--; !x.stopped() {
			x.calls[key] = t
		}
	}
	return t
}

// join applies an operator to its operands. Only associative ones have more than two, and they get
// a balanced tree, so that a long chain is not deep.
func (x *expander) join(op model.Op, operands []*term) *term {
	if len(operands) == 1 {
		return operands[0]
	}
	half := (len(operands) + 1) / 2
	return x.build(op, 0, x.join(op, operands[:half]), x.join(op, operands[half:]))
}

func (x *expander) nextID() uint32 { return uint32(len(x.actions) + len(x.terms) + 1) }

func (x *expander) build(op model.Op, count int, left, right *term) *term {
	key, formula := termKey{op: op, count: uint32(count)}, model.Formula{Op: op, Count: count}
	var depth uint32
	if left != nil {
		key.left, formula.Left, depth = left.id, &left.Formula, left.depth+1
	}
	if right != nil {
		key.right, formula.Right, depth = right.id, &right.Formula, max(depth, right.depth+1)
	}
	x.tooDeep = x.tooDeep || depth > limit.ExpandedDepth
	t := x.terms[key]
	if t == nil {
		t = &term{Formula: formula, id: x.nextID(), depth: depth, empty: holdsOnEmpty(op, count, left, right)}
		x.terms[key] = t
	}
	return t
}

func holdsOnEmpty(op model.Op, count int, left, right *term) bool {
	switch op {
	case model.True, model.Last, model.WeakNext, model.Always, model.WeakUntil, model.Release:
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
