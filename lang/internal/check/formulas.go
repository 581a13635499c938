package check

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

func (c *checker) checkFormulas() {
	formulas := c.entities[scan.Formula]
	for _, e := range formulas {
		c.declareParams(e, e.Params())
		if name := e.Name.Text; c.offered[name] {
			c.errorf(e, report.FormulaIsAction, e.Name.Range(),
				"the formula %s is named like an action that a service offers; rename one of them", show(name))
			e.used = true
		} else if template := declare.Lookup(name); template != nil && len(e.Params()) > 0 {
			c.list.Warnf(report.ShadowedTemplate, e.NameSpan(), "this formula takes the place of the built-in %s",
				report.Show(template.Signature()))
		}
		if !e.Partial {
			c.resolveFormula(e, e.Formula.Value.Expr)
		}
	}
	c.inOrder(formulas, func(e *entity) {
		if !e.broken && len(e.params) == 0 {
			e.term = c.terms.expandIn(e, e.Formula.Value.Expr)
		}
	})
}

// resolveFormula checks the names in a formula, and adds those of formulas and actions to its owner.
func (c *checker) resolveFormula(owner *entity, e *syntax.Expr) {
	args := e.Args
	switch {
	case e.IsName():
		c.resolveBare(owner, e)
	case e.Call:
		args = c.resolveCall(owner, e)
	case isArithmetic(e):
		c.errorf(owner, report.WrongKind, e.Range, "this is a number, but a formula is needed here")
		return
	}
	for _, arg := range args {
		c.resolveFormula(owner, arg)
	}
}

func isArithmetic(e *syntax.Expr) bool {
	return slices.Contains([]scan.Kind{scan.Number, scan.BadNumber, scan.Plus, scan.Minus, scan.Star}, e.Op)
}

func (c *checker) resolveBare(owner *entity, e *syntax.Expr) {
	if _, isParam := owner.param(e.Text); isParam {
		return
	}
	switch formula := c.scope[scan.Formula][e.Text]; {
	case formula != nil:
		c.useFormula(owner, formula, e)
	case c.offered[e.Text]:
		owner.actions = append(owner.actions, e.Name())
	case declare.Lookup(e.Text) != nil && !c.doubtful[e.Text] && !c.excused(owner, scan.Formula, e.Text):
		c.checkBuiltinArity(owner, declare.Lookup(e.Text), e)
	default:
		c.unknownAction(owner, e.Name(), true)
	}
}

func (c *checker) useFormula(owner, formula *entity, e *syntax.Expr) {
	formula.used = true
	owner.uses = append(owner.uses, use{formula, e.First})
	// The formula's own error explains the mismatch if it is half written, or named like an action.
	if want := len(formula.Params()); want != len(e.Args) && !formula.Partial && !c.offered[e.Text] {
		c.wrongArity(owner, e.Range, formula.signature(), want, len(e.Args)).
			Notef(formula.NameSpan(), "the formula is declared here")
	}
}

func (c *checker) checkBuiltinArity(owner *entity, template *declare.Template, e *syntax.Expr) bool {
	if len(template.Params) != len(e.Args) {
		c.wrongArity(owner, e.Range, template.Signature(), len(template.Params), len(e.Args))
	}
	return len(template.Params) == len(e.Args)
}

// resolveCall checks a call, and returns the arguments that are left to check as formulas.
func (c *checker) resolveCall(owner *entity, e *syntax.Expr) []*syntax.Expr {
	template, formula := c.Builtin(e.Text), c.scope[scan.Formula][e.Text]
	switch {
	case template != nil:
		fits := c.checkBuiltinArity(owner, template, e)
		if !declare.Counts(e.Text) {
			return e.Args
		}
		if fits {
			c.resolveCount(owner, e)
		}
		return e.Args[1:]
	case formula != nil:
		c.useFormula(owner, formula, e)
	default:
		c.unknownCallee(owner, e.Name())
	}
	return e.Args
}

func (c *checker) resolveCount(owner *entity, call *syntax.Expr) {
	count, numeric := call.Args[0], true
	count.Walk(func(e *syntax.Expr) { numeric = numeric && (isArithmetic(e) || e.IsName() || e.Op == scan.LParen) })
	if !numeric || count.IsName() && c.offered[count.Text] && c.scope[scan.Const][count.Text] == nil {
		c.errorf(owner, report.WrongKind, count.Range, "the count comes first, as in `%s(2, a)`, but this is a formula", call.Text)
		return
	}
	n, _ := c.wholeNumber(owner, count, "a count", 0, limit.Count)
	if c.counts[call] = n; n > limit.Count {
		c.errorf(owner, report.LimitExceeded, count.Range, "this count is above the limit of %s", limit.Text(limit.Count))
	}
}

func (c *checker) unknownCallee(owner *entity, name syntax.Name) {
	_, isParam := owner.param(name.Text)
	if c.excused(owner, scan.Formula, name.Text) {
		return
	}
	entry := c.errorf(owner, report.UnknownFormula, name.Range(), "there is no formula or DECLARE template named %s",
		show(name.Text))
	operators, rest := syntax.SplitOperators(name.Text)
	switch operator, isOperator := syntax.PrefixOperator(name.Text); {
	case isOperator:
		entry.Suggest(operator.String())
	case rest == "":
		entry.Suggest(operators)
	case isParam || c.offered[name.Text]:
		entry.Notef(source.Span{}, "%s takes no arguments; an operator may be missing after it", show(name.Text))
	case !c.noteOtherKind(entry, name.Text):
		candidates := c.names(scan.Formula)
		for _, template := range declare.Templates {
			candidates = append(candidates, template.Name)
		}
		c.suggest(entry, name.Text, candidates)
	}
}

// unknownAction reports a name that no service offers, in a formula or in an ignore clause.
func (c *checker) unknownAction(owner *entity, name syntax.Name, inFormula bool) {
	if c.excused(owner, scan.Formula, name.Text) || c.doubtful[name.Text] {
		return
	}
	entry := c.errorf(owner, report.UnknownAction, name.Range(), "no service offers an action named %s", show(name.Text))
	if c.noteOtherKind(entry, name.Text) || c.noteIdleTemplate(entry, name.Text) {
		return
	}
	if !inFormula {
		c.suggest(entry, name.Text, c.offers)
		return
	}
	candidates := slices.Concat(texts(owner.Params()), c.offers, c.names(scan.Formula))
	operators, rest := syntax.SplitOperators(name.Text)
	switch kind, _ := scan.Keyword(strings.ToLower(name.Text)); {
	case kind.IsAtom():
		entry.Suggest(kind.String())
	case operators != "" && slices.Contains(candidates, rest):
		entry.Suggest(operators + " " + scan.Quote(rest))
	default:
		c.suggest(entry, name.Text, candidates)
	}
}

// noteIdleTemplate points at a template that has the action, if there is one; no service uses it.
func (c *checker) noteIdleTemplate(entry *report.Entry, action string) bool {
	for _, template := range c.entities[scan.Template] {
		if !template.machine.offered && slices.Contains(template.machine.actions, action) {
			entry.Notef(template.NameSpan(), "this template has the action, but no service is made from it")
			return true
		}
	}
	return false
}
