package syntax

import (
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
)

// The levels of the operators, loosest first.
const (
	iffLevel = iota + 1
	impliesLevel
	orLevel
	andLevel
	untilLevel
	notLevel
	comparisonLevel
	rangeLevel
	sumLevel
	productLevel
	negationLevel
)

var levels = [scan.KindCount]int{
	scan.Iff: iffLevel, scan.Arrow: impliesLevel, scan.Or: orLevel, scan.And: andLevel,
	scan.Until: untilLevel, scan.WeakUntil: untilLevel, scan.Release: untilLevel,
	scan.Less: comparisonLevel, scan.LessEqual: comparisonLevel, scan.Equal: comparisonLevel,
	scan.NotEqual: comparisonLevel, scan.GreaterEqual: comparisonLevel, scan.Greater: comparisonLevel,
	scan.Is: comparisonLevel, scan.Through: rangeLevel,
	scan.Plus: sumLevel, scan.Minus: sumLevel, scan.Star: productLevel, scan.Slash: productLevel,
}

var prefixLevels = [scan.KindCount]int{
	scan.Not: notLevel, scan.Next: notLevel, scan.WeakNext: notLevel, scan.Eventually: notLevel, scan.Always: notLevel,
	scan.Minus: negationLevel,
}

// Level returns how tightly an infix operator binds, and 0 for any other token.
func Level(kind scan.Kind) int { return levels[kind] }

// An Expression is an [Expr], [Condition], [Set] or [Sum].
type Expression interface {
	// Root returns the regrouped expression, or nil where an optional one is left out.
	Root() *Term
	regroup(w *worker, depth int)
}

// Root implements [Expression].
func (c *Chain[Op]) Root() *Term { return c.Term }

func (c *Chain[Op]) regroup(w *worker, depth int) {
	if c.Head == nil {
		return
	}
	g := grouper{worker: w, next: c.Head, ops: make([]Operator, len(c.Ops)), tail: c.Tail}
	for i, op := range c.Ops {
		g.ops[i] = Operator(op)
	}
	first := c.Head.Range
	c.Term = g.infix(iffLevel, depth)
	if g.tooDeep {
		c.Term = &Term{Node: Node{Range: first}, Op: scan.Invalid}
	}
	c.Head, c.Ops, c.Tail = nil, nil, nil
}

// A grouper turns a chain into a tree by precedence climbing.
type grouper struct {
	*worker
	// next is the next operand, and ops and tail are what follows it.
	next    *Term
	ops     []Operator
	tail    []*Term
	tooDeep bool
}

func (g *grouper) level() int {
	if len(g.ops) == 0 || g.tooDeep {
		return 0
	}
	return Level(g.ops[0].Kind)
}

func (g *grouper) infix(loosest, depth int) *Term {
	if depth > limit.Nesting {
		g.tooDeep = true
		g.damage(g.next.First, report.LimitExceeded, tooDeep, limit.Text(limit.Nesting))
		return g.next
	}
	left := g.operand(depth)
	for g.level() >= loosest {
		left = g.run(left, depth)
	}
	return left
}

// run joins first to the operands that follow it at the level of the next operator.
func (g *grouper) run(first *Term, depth int) *Term {
	level := g.level()
	t := &Term{Node: Node{Range: first.Range}, Op: g.ops[0].Kind, Args: append(make([]*Term, 0, 2), first)}
	switch level {
	case sumLevel:
		t.Op = scan.Plus
	case productLevel:
		t.Op = scan.Star
	}
	for g.level() == level {
		op := g.ops[0]
		g.next, g.ops, g.tail = g.tail[0], g.ops[1:], g.tail[1:]
		g.Tokens[op.Token].Flags |= scan.Infix
		var operand *Term
		if level == impliesLevel || level == untilLevel {
			operand = g.infix(level, depth+1)
		} else {
			operand = g.infix(level+1, depth)
		}
		t.Last = operand.Last
		if len(t.Args) == 2 && (level == comparisonLevel || level == rangeLevel) {
			g.damage(op.Token, report.Syntax, "%s cannot follow %s; join two comparisons with `&`",
				g.show(op.Token), report.Show(t.Op.String()))
			continue
		}
		operand.Inverse = op.Kind == scan.Minus || op.Kind == scan.Slash
		t.Args = append(t.Args, operand)
	}
	return t
}

func (g *grouper) operand(depth int) *Term {
	t := g.next
	if t.Operand == nil {
		g.leaf(t, depth)
		return t
	}
	g.next = t.Operand
	// F(a) is one level, not two.
	if g.next.Inner == nil {
		depth++
	}
	operand := g.infix(prefixLevels[t.Prefix.Kind], depth)
	t.Node, t.Op, t.Operand, t.Args = Node{Range: Range{t.Prefix.Token, operand.Last}}, t.Prefix.Kind, nil, []*Term{operand}
	return t
}

// leaf completes an operand that has no prefix left.
func (g *grouper) leaf(t *Term, depth int) {
	if t.Atom.Kind == scan.EOF {
		g.complete(t, depth+1)
	}
	g.Tokens[t.First].Flags |= scan.StartsOperand
	switch {
	case t.Inner != nil:
		t.Op, t.Args = scan.LParen, []*Term{t.Inner.Term}
	case t.List != nil:
		t.Op = scan.LBracket
		for _, member := range t.List.Members {
			t.Args = append(t.Args, member.Term)
		}
	case t.Atom.Kind == scan.Name:
		t.Op, t.Path = scan.Name, &Path{t.Node, []Part{{Name: Name{scan.NameOf(t.Atom.Text), t.First}}}}
	case t.Path == nil:
		t.Op = t.Atom.Kind
	case t.Call == nil:
		t.Op = scan.Name
	case t.Call.Over != nil:
		t.Op, t.Args = scan.Name, []*Term{t.Call.Each.Term}
	default:
		t.Op = scan.Name
		for _, arg := range t.Call.Args {
			t.Args = append(t.Args, arg.Term)
		}
	}
}
