package syntax

import (
	"errors"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/scan"
)

// A dialect is a set of the operators and operands that an expression may use.
type dialect uint8

const (
	numbers dialect = 1 << iota
	formulas
)

// argumentDialect returns the dialect of a call's argument. The first of at_least and its kin is a
// number, unless a named formula has taken that name, which only the checker knows.
func argumentDialect(callee string, index int) dialect {
	if index == 0 && declare.Counts(callee) {
		return numbers | formulas
	}
	return formulas
}

// The levels of the infix operators, loosest first.
const (
	iffLevel = iota + 1
	impliesLevel
	orLevel
	andLevel
	untilLevel
	sumLevel
	productLevel
)

// Level returns how tightly an infix operator binds, and 0 for any other token.
func Level(kind scan.Kind) int { return levels[kind] }

var levels = [scan.KindCount]int{
	scan.Iff: iffLevel, scan.Arrow: impliesLevel, scan.Or: orLevel, scan.And: andLevel,
	scan.Until: untilLevel, scan.WeakUntil: untilLevel, scan.Release: untilLevel,
	scan.Plus: sumLevel, scan.Minus: sumLevel, scan.Star: productLevel, scan.Slash: productLevel,
}

// pick reports whether the dialect has a token, given whether number expressions and formulas do.
func (d dialect) pick(inNumbers, inFormulas bool) bool {
	return d&numbers != 0 && inNumbers || d&formulas != 0 && inFormulas
}

func (d dialect) isInfix(kind scan.Kind) bool {
	return Level(kind) > 0 && d.pick(Level(kind) >= sumLevel, Level(kind) < sumLevel)
}

func (d dialect) isPrefix(kind scan.Kind) bool {
	return d.pick(kind == scan.Minus, kind == scan.Not || kind.IsTemporalPrefix())
}

func (d dialect) isAtom(kind scan.Kind) bool {
	literal := kind == scan.Number || kind == scan.BadNumber
	return kind == scan.Name || d.pick(literal, kind.IsAtom() && !literal)
}

func (d dialect) startsOperand(kind scan.Kind) bool {
	return d.isAtom(kind) || d.isPrefix(kind) || kind == scan.LParen
}

var (
	errUnexpected = errors.New("unexpected token")
	errTooDeep    = errors.New("nested too deeply")
)

// An exprParser reads operators by precedence climbing. Unlike a rule for each level, that takes
// one stack frame for each level of nesting, and can count them.
type exprParser struct {
	lex   *lexer.PeekingLexer
	depth int
}

func parseExpr(lex *lexer.PeekingLexer, d dialect) (*Expr, error) {
	p := exprParser{lex: lex}
	if !d.startsOperand(p.peek()) {
		return nil, participle.NextMatch
	}
	return p.infix(d, iffLevel)
}

func (p *exprParser) peek() scan.Kind { return kindOf(p.lex.Peek()) }

// nested parses a level of nesting, which has the operators from the given level up.
func (p *exprParser) nested(d dialect, level int) (*Expr, error) {
	if p.depth == limit.Nesting {
		return nil, errTooDeep
	}
	p.depth++
	e, err := p.infix(d, level)
	p.depth--
	return e, err
}

func (p *exprParser) infix(d dialect, loosest int) (*Expr, error) {
	left, err := p.operand(d)
	for err == nil && d.isInfix(p.peek()) && Level(p.peek()) >= loosest {
		left, err = p.chain(d, left)
	}
	return left, err
}

// chain joins first to the operands that follow it at the level of the next operator.
func (p *exprParser) chain(d dialect, first *Expr) (*Expr, error) {
	level := Level(p.peek())
	e := &Expr{Op: p.peek(), Args: append(make([]*Expr, 0, 2), first), Range: first.Range}
	switch level {
	case sumLevel:
		e.Op = scan.Plus
	case productLevel:
		e.Op = scan.Star
	}
	for Level(p.peek()) == level {
		op := kindOf(p.lex.Next())
		var operand *Expr
		var err error
		if level == impliesLevel || level == untilLevel {
			operand, err = p.nested(d, level)
		} else {
			operand, err = p.infix(d, level+1)
		}
		if err != nil {
			return nil, err
		}
		operand.Inverse = op == scan.Minus || op == scan.Slash
		e.Args, e.Last = append(e.Args, operand), operand.Last
	}
	return e, nil
}

func (p *exprParser) operand(d dialect) (*Expr, error) {
	if !d.startsOperand(p.peek()) {
		return nil, errUnexpected
	}
	token := p.lex.Next()
	e := &Expr{Op: kindOf(token), Text: token.Value, Range: At(token.Pos.Offset)}
	switch {
	case e.Op == scan.LParen:
		return e, p.enclosed(e, d)
	case d.isPrefix(e.Op):
		return e, p.prefixed(e, d)
	case e.Op == scan.Name:
		e.Text = scan.NameOf(token.Value)
		if e.Call = d&formulas != 0 && p.peek() == scan.LParen; e.Call {
			p.lex.Next()
			return e, p.enclosed(e, d)
		}
	}
	return e, nil
}

func (p *exprParser) prefixed(e *Expr, d dialect) error {
	var operand *Expr
	var err error
	if p.peek() == scan.LParen {
		operand, err = p.operand(d) // F(a) is one level, not two.
	} else {
		operand, err = p.nested(d, productLevel+1)
	}
	if err == nil {
		e.Args, e.Last = []*Expr{operand}, operand.Last
	}
	return err
}

// enclosed parses what follows an opening parenthesis: one expression, or a call's arguments.
func (p *exprParser) enclosed(e *Expr, d dialect) error {
	for {
		if e.Call {
			d = argumentDialect(e.Text, len(e.Args))
		}
		arg, err := p.nested(d, iffLevel)
		if err != nil {
			return err
		}
		e.Args = append(e.Args, arg)
		switch {
		case p.peek() == scan.RParen:
			e.Last = p.lex.Next().Pos.Offset
			return nil
		case p.peek() == scan.Comma && e.Call:
			p.lex.Next()
		default:
			return errUnexpected
		}
	}
}
