package check

import (
	"encoding/binary"
	"slices"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A namedFormula is what is known of a formula's declaration.
type namedFormula struct {
	// expansion is set if it has no parameters.
	expansion *expansion
	checked   bool
	// actions has the first mention of each that it names directly, and order lists them.
	actions map[string]syntax.Range
	order   []string
}

// An expansion is a formula with the conjuncts that its text has.
type expansion struct {
	formula   *formula
	conjuncts []conjunct
	// definition is the same for the model. It is shared by all tasks, if it sees no service.
	definition *model.Definition
}

type conjunct struct {
	formula *formula
	span    source.Span
	binding string
	// named is set for a named formula that has conjuncts of its own.
	named *expansion
}

type callKey struct {
	formula *resolve.Object
	// args packs the ids of the arguments.
	args string
}

func (c *checker) checkFormulas() {
	formulas := c.Objects[resolve.Formula]
	c.named = make([]namedFormula, len(formulas))
	for _, o := range formulas {
		if c.offered[o.Name] {
			c.Errorf(o, report.FormulaIsAction, syntax.At(o.Token),
				"the formula %s is named like an action that a service offers; rename one of them", show(o.Name))
			o.Used = true
		} else if template := declare.Lookup(o.Name); template != nil && len(o.Params) > 0 {
			c.log.list.Warnf(report.ShadowedTemplate, o.NameSpan(), "this formula takes the place of the built-in %s",
				report.Show(template.Signature()))
		}
	}
	c.inOrder(formulas, func(o *resolve.Object) {
		if o.Decl.Partial {
			return
		}
		// One with parameters is tried with any argument, so that it has no error left when it is called.
		s, anything := c.siteIn(o), value{kind: formulaValue, ref: c.formulas.constant(model.Last)}
		s.trial, s.args = len(o.Params) > 0, slices.Repeat([]value{anything}, len(o.Params))
		e := s.expandWhole(o.Decl.Formula.Value.Term)
		o.Broken = o.Broken || e.formula == nil
		c.named[o.Index].expansion, c.named[o.Index].checked = e, true
	})
}

// expandWhole expands all of a clause's or a declaration's formula, and reports the limits.
func (s *site) expandWhole(t *syntax.Term) *expansion {
	x := &s.formulas
	x.tooDeep = false
	e := s.split(t)
	if x.tooDeep {
		s.errorf(report.LimitExceeded, t.Range,
			"with its named formulas and templates written out, this is nested more deeply than the limit of %s levels",
			limit.Text(limit.ExpandedDepth))
	}
	if x.tooDeep || !s.withinSteps(t.Range) {
		return &expansion{}
	}
	return e
}

// withinSteps reports whether expansion is within its limit. The first to pass it gets the error.
func (s *site) withinSteps(r syntax.Range) bool {
	x := &s.formulas
	if x.steps <= x.mostSteps {
		return true
	}
	if !x.exhausted {
		s.errorf(report.LimitExceeded, r, "named formulas expand to more than the limit of %s names and operators",
			limit.Text(x.mostSteps))
	}
	x.exhausted, s.failed = true, true
	return false
}

// split expands a term, and lists its conjuncts. It looks through parentheses and into all.
func (s *site) split(t *syntax.Term) *expansion {
	e := &expansion{}
	var add func(*syntax.Term) *formula
	add = func(t *syntax.Term) *formula {
		defer s.formulas.leave()
		if !s.formulas.enter() {
			return nil
		}
		c := conjunct{span: s.file.Span(t.Range), binding: bindings(s.bound)}
		switch inner := t.Unwrapped(); {
		case inner.Op == scan.And, s.builtin(inner) == resolve.All:
			return s.junction(model.And, inner, add)
		case s.isNamed(inner):
			named := s.expandNamed(inner)
			c.formula, c.named = named.formula, named
			if len(named.conjuncts) == 1 {
				c.named = named.conjuncts[0].named
			}
		default:
			// expand counts this term itself.
			s.formulas.steps -= min(s.formulas.calling, 1)
			c.formula = s.expand(t)
		}
		if c.formula != nil && c.formula.settled != yes {
			e.conjuncts = append(e.conjuncts, c)
		}
		return c.formula
	}
	e.formula = add(t)
	return e
}

// isNamed reports whether a term uses a named formula.
func (s *site) isNamed(t *syntax.Term) bool {
	if t.Op != scan.Name || !t.Path.IsName() {
		return false
	}
	o := s.file.Of(t.Name())
	return o != nil && o.Kind == resolve.Formula
}

func (s *site) expandNamed(t *syntax.Term) *expansion {
	x, o := &s.formulas, s.file.Of(t.Name())
	if t.Call != nil && t.Call.Over != nil {
		return &expansion{}
	}
	args := s.expandAll(t.Args)
	if o.Broken || !s.named[o.Index].checked || len(args) != len(o.Params) || slices.Contains(args, nil) {
		return &expansion{}
	}
	if s.task != nil && !s.task.allows(s, o, t.First) {
		return &expansion{}
	}
	if len(args) == 0 || s.trial {
		return s.named[o.Index].expansion
	}
	inner := s.siteIn(o)
	var packed []byte
	for _, arg := range args {
		packed = binary.LittleEndian.AppendUint32(packed, arg.id)
		inner.args = append(inner.args, value{kind: formulaValue, ref: arg})
	}
	key := callKey{o, string(packed)}
	e := x.calls[key]
	if e == nil {
		x.calling++
		e = inner.split(o.Decl.Formula.Value.Term)
		x.calling--
		if !x.stopped() {
			x.calls[key] = e
		}
	}
	return e
}

// mention records that a formula names an action, and reports whether it may.
func (s *site) mention(action string, r syntax.Range) bool {
	if s.task != nil {
		return s.task.mayName(s, action, r) == nil
	}
	f := &s.named[s.owner.Index]
	if _, known := f.actions[action]; !known {
		if f.actions == nil {
			f.actions = map[string]syntax.Range{}
		}
		f.actions[action], f.order = r, append(f.order, action)
	}
	return true
}
