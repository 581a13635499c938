package check

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/number"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

var one = big.NewRat(1, 1)

func (c *checker) checkConstants() {
	overrides := c.overrides()
	for _, e := range c.entities[scan.Const] {
		c.resolveNumber(e, e.Const.Value.Expr)
	}
	c.inOrder(c.entities[scan.Const], func(e *entity) {
		if !e.Partial {
			e.value = (&site{checker: c, owner: e}).evaluate(e.Const.Value.Expr)
		}
		e.broken = e.broken || e.value == nil
		if value, ok := overrides[e]; ok {
			e.value, e.broken = value, e.broken || value == nil
		}
	})
}

// overrides evaluates the Set entries. A bad value is nil.
func (c *checker) overrides() map[*entity]*big.Rat {
	values := map[*entity]*big.Rat{}
	for _, key := range slices.Sorted(maps.Keys(c.Set)) {
		name := scan.NameOf(key)
		e := c.scope[scan.Const][name]
		if e == nil {
			if !c.Incomplete && !c.unread[name] {
				entry := c.list.Errorf(report.BadOverride, source.Span{}, "there is no constant named %s to set", show(name))
				c.suggest(entry, name, c.names(scan.Const))
				entry.Fixes = nil
			}
			continue
		}
		value, err := ParseNumber(c.Set[key])
		if err != nil {
			c.list.Errorf(report.BadOverride, source.Span{}, "cannot set %s: %v", show(name), err)
		}
		values[e] = value
	}
	return values
}

// ParseNumber evaluates a number expression that has no names.
func ParseNumber(text string) (*big.Rat, error) {
	var list report.List
	file, expr := syntax.ParseArithmetic(source.NewFile("", text), &list)
	named := false
	expr.Walk(func(e *syntax.Expr) { named = named || e.Op == scan.Name })
	if expr != nil && !named {
		c := &checker{list: &list, literals: map[string]*big.Rat{}}
		if value := (&site{checker: c, owner: &entity{Decl: &syntax.Decl{File: file}}}).evaluate(expr); value != nil {
			return value, nil
		}
	}
	if problems := list.Sorted(); len(problems) > 0 {
		return nil, errors.New(problems[0].Message)
	}
	if strings.Contains(text, ",") {
		return nil, fmt.Errorf("%s is not a number; a number has a decimal point and no commas", report.Show(text))
	}
	return nil, fmt.Errorf("%s is not a number such as `3`, `0.25`, `1/3` or `5%%`", report.Show(text))
}

// resolveNumber checks the names in a number expression, which may be nil, and reports whether it
// has a parameter.
func (c *checker) resolveNumber(owner *entity, expr *syntax.Expr) (dependent bool) {
	expr.Walk(func(e *syntax.Expr) {
		if e.Op != scan.Name {
			return
		}
		i, isParam := owner.param(e.Text)
		constant := c.scope[scan.Const][e.Text]
		switch {
		case isParam && owner.Kind == scan.Template:
			dependent = true
			if owner.Template.Params[i].Type == syntax.ActionType {
				c.errorf(owner, report.WrongKind, e.Range, "%s is an action, but a number is needed here", show(e.Text)).
					Notef(owner.Span(owner.Template.Params[i].Name.Range()), "the parameter is declared here")
			}
		case constant != nil && owner.Kind == scan.Const:
			constant.used = true
			owner.uses = append(owner.uses, use{constant, e.First})
		case constant != nil:
			constant.used = true
			owner.broken = owner.broken || constant.broken
		case isParam:
			c.errorf(owner, report.WrongKind, e.Range,
				"%s is a parameter, which stands for a formula; a count must be a constant", show(e.Text))
		default:
			c.unknown(owner, report.UnknownConstant, e.Name(), scan.Const, owner.numberParams()...)
		}
	})
	return dependent
}

func (e *entity) numberParams() []string {
	var names []string
	if e.Kind == scan.Template {
		for _, param := range e.Template.Params {
			if param.Type == syntax.NumberType {
				names = append(names, param.Name.Text)
			}
		}
	}
	return names
}

// constantValue resolves and evaluates an expression that has no parameters.
func (c *checker) constantValue(owner *entity, expr *syntax.Expr) *big.Rat {
	c.resolveNumber(owner, expr)
	value := (&site{checker: c, owner: owner}).evaluate(expr)
	owner.broken = owner.broken || value == nil
	return value
}

// wholeNumber evaluates a constant expression to a whole number that is least or more. A number
// above most comes back as most + 1.
func (c *checker) wholeNumber(owner *entity, expr *syntax.Expr, what string, least, most int) (int, bool) {
	value := c.constantValue(owner, expr)
	switch {
	case value == nil:
		return 0, false
	case !value.IsInt() || value.Num().Cmp(big.NewInt(int64(least))) < 0:
		c.errorf(owner, report.BadCount, expr.Range, "%s must be a whole number, %d or more, not %s",
			what, least, number.Brief(value))
		return 0, false
	case value.Num().Cmp(big.NewInt(int64(most))) > 0:
		return most + 1, true
	}
	return int(value.Num().Int64()), true
}

// A site is where expressions are evaluated: in a declaration, or in a template for one instance.
type site struct {
	*checker
	owner *entity
	// instance is the service that gives the template its args, or nil.
	instance *entity
	args     []argument
}

// An argument is an action or a number. One that has an error is neither.
type argument struct {
	action string
	number *big.Rat
}

// faultf reports an error in the owner's text, or at the instance if its arguments cause it.
func (s *site) faultf(code report.Code, r syntax.Range, format string, args ...any) *report.Entry {
	if s.instance == nil {
		return s.errorf(s.owner, code, r, format, args...)
	}
	return s.blameArguments(s.errorf(s.instance, code, s.instance.call(), format, args...), r)
}

func (s *site) blameArguments(entry *report.Entry, r syntax.Range) *report.Entry {
	entry.Message = "with these arguments, " + entry.Message
	return entry.Notef(s.owner.Span(r), "in the template %s", show(s.owner.Name.Text))
}

// call returns the range of an instance's template and arguments.
func (e *entity) call() syntax.Range {
	return syntax.Range{First: e.Service.Template.Token, Last: e.Last}
}

// evaluate returns nil if the expression has an error, or a name whose value is not known. It
// reports the errors of arithmetic, and leaves names to resolveNumber.
func (s *site) evaluate(e *syntax.Expr) *big.Rat {
	switch e.Op {
	case scan.Number:
		return s.literal(e)
	case scan.Name:
		return s.named(e.Text)
	case scan.LParen:
		return s.evaluate(e.Args[0])
	case scan.Minus:
		if value := s.evaluate(e.Args[0]); value != nil {
			return new(big.Rat).Neg(value)
		}
	case scan.Plus, scan.Star:
		return s.fold(e)
	}
	return nil
}

func (s *site) literal(e *syntax.Expr) *big.Rat {
	value := s.literals[e.Text]
	if value == nil {
		var err error
		if value, err = number.Parse(e.Text); err != nil {
			s.faultf(report.LimitExceeded, e.Range, "%v", err)
		}
		s.literals[e.Text] = value
	}
	return value
}

func (s *site) named(name string) *big.Rat {
	if i, ok := s.owner.params[name]; ok && s.owner.Kind == scan.Template {
		if s.instance == nil {
			return nil
		}
		return s.args[i].number
	}
	if constant := s.scope[scan.Const][name]; constant != nil && !constant.broken {
		return constant.value
	}
	return nil
}

// fold evaluates a sum or product. It goes on past an unknown operand, to find errors in the rest.
func (s *site) fold(e *syntax.Expr) *big.Rat {
	total := s.evaluate(e.Args[0])
	for _, arg := range e.Args[1:] {
		operand := s.evaluate(arg)
		if operand != nil && e.Op == scan.Star && arg.Inverse && operand.Sign() == 0 {
			s.faultf(report.DivisionByZero, arg.Range, "this divides by zero")
			operand = nil
		}
		if total == nil || operand == nil {
			total = nil
			continue
		}
		total = s.bounded(combine(e.Op, arg.Inverse, total, operand), e.Range)
	}
	return total
}

func combine(op scan.Kind, inverse bool, a, b *big.Rat) *big.Rat {
	switch {
	case op == scan.Plus && inverse:
		return new(big.Rat).Sub(a, b)
	case op == scan.Plus:
		return new(big.Rat).Add(a, b)
	case inverse:
		return new(big.Rat).Quo(a, b)
	}
	return new(big.Rat).Mul(a, b)
}

// bounded returns a computed value, or reports that it has too many digits and returns nil.
func (s *site) bounded(value *big.Rat, r syntax.Range) *big.Rat {
	if number.Fits(value) {
		return value
	}
	s.faultf(report.LimitExceeded, r, "the exact value of this has more than the limit of %s digits",
		limit.Text(limit.Digits))
	return nil
}
