package check

import (
	"strings"
	"sync"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

var operators = [scan.KindCount]model.Op{
	scan.True: model.True, scan.False: model.False, scan.Last: model.Last, scan.Not: model.Not,
	scan.Next: model.Next, scan.WeakNext: model.WeakNext, scan.Eventually: model.Eventually, scan.Always: model.Always,
	scan.And: model.And, scan.Or: model.Or, scan.Arrow: model.Implies, scan.Iff: model.Iff,
	scan.Until: model.Until, scan.WeakUntil: model.WeakUntil, scan.Release: model.Release,
}

// enter counts a step into a term, and reports whether it is within the limits. leave must follow.
func (x *formulaTable) enter() bool {
	if x.calling > 0 {
		x.steps++
	}
	x.depth++
	x.tooDeep = x.tooDeep || x.depth > limit.ExpandedDepth
	return !x.stopped()
}

func (x *formulaTable) leave() { x.depth-- }

func (x *formulaTable) stopped() bool { return x.tooDeep || x.steps > x.mostSteps }

// allow raises the limit on steps for loops that make so many things, each of which may call a
// named formula.
func (x *formulaTable) allow(unrolled int) {
	const stepsEach = 50
	if !x.exhausted {
		x.mostSteps = max(x.mostSteps, min(limit.Expansion+stepsEach*unrolled, limit.ExpansionInLoops))
	}
}

// expand turns a term into a formula.
func (s *site) expand(t *syntax.Term) *formula {
	x := &s.formulas
	defer x.leave()
	if !x.enter() || s.wasReported(t) {
		return nil
	}
	switch t.Op {
	case scan.LParen:
		return s.expand(t.Args[0])
	case scan.True, scan.False, scan.Last:
		return x.constant(operators[t.Op])
	case scan.Not, scan.Next, scan.WeakNext, scan.Eventually, scan.Always:
		return x.unary(operators[t.Op], s.expand(t.Args[0]))
	case scan.And, scan.Or:
		return s.junction(operators[t.Op], t, s.expand)
	case scan.Arrow:
		return s.implication(t)
	case scan.Iff, scan.Until, scan.WeakUntil, scan.Release:
		return x.join(operators[t.Op], s.expandAll(t.Args))
	case scan.Is:
		return s.inState(t)
	case scan.Name:
		if s.isNamed(t) {
			return s.expandNamed(t).formula
		}
		if t.Call != nil {
			return s.expandBuiltin(t)
		}
		return s.step(t.Path)
	}
	if t.Op.IsComparison() {
		return s.comparison(t)
	}
	return nil
}

func (s *site) expandAll(terms []*syntax.Term) []*formula {
	list := make([]*formula, len(terms))
	for i, t := range terms {
		list[i] = s.expand(t)
	}
	return list
}

// junction joins the operands of & or |, or the formulas of all or any.
func (s *site) junction(op model.Op, t *syntax.Term, expand func(*syntax.Term) *formula) *formula {
	j := junction{op: op}
	if t.Call != nil {
		if !s.eachFormula(t, func() bool { return j.add(expand(t.Args[0])) }) && !j.decided {
			return nil
		}
		return s.formulas.result(&j)
	}
	if op == model.And {
		s.warnAnyMember(t)
	}
	for _, arg := range t.Args {
		if !j.add(expand(arg)) {
			break
		}
	}
	return s.formulas.result(&j)
}

// eachFormula is each for a call over a set that makes a formula for each binding.
func (s *site) eachFormula(t *syntax.Term, visit func() bool) bool {
	before := s.used
	if !s.quiet().countFormulas(t) {
		return false
	}
	s.formulas.allow(s.used[unrolled])
	s.used = before
	return s.each(t.Call.Over, func() bool { return s.spend(unrolled, 1, t.Call.Over.Range) && visit() && !s.formulas.stopped() })
}

// countFormulas counts those that a call over a set will make, with any such call directly inside.
// It reports whether they are within the limit.
func (s *site) countFormulas(t *syntax.Term) bool {
	inner := t.Args[0].Unwrapped()
	nested := inner.Call != nil && inner.Call.Over != nil
	return s.affordable(t.Call.Over, func() bool {
		return s.spend(unrolled, 1, t.Call.Over.Range) && (!nested || s.countFormulas(inner))
	})
}

func (s *site) implication(t *syntax.Term) *formula {
	s.warnAnyMember(t)
	premise := s.expand(t.Args[0])
	switch {
	case premise == nil || premise.settled == undecided:
		return s.formulas.binary(model.Implies, premise, s.expand(t.Args[1]))
	case premise.settled == no:
		return s.formulas.conditions[yes]
	}
	return s.expand(t.Args[1])
}

func (s *site) expandBuiltin(t *syntax.Term) *formula {
	x := &s.formulas
	switch name := s.builtin(t); name {
	case "":
		// The arguments may have errors of their own.
		if s.file.Of(t.Name()) == nil && t.Call.Over == nil {
			s.expandAll(t.Args)
		}
		return nil
	case resolve.All:
		return s.junction(model.And, t, s.expand)
	case resolve.Any:
		return s.junction(model.Or, t, s.expand)
	case resolve.If:
		if branch := s.branch(t); branch != nil {
			return s.expand(branch)
		}
		return nil
	case resolve.Sequence, resolve.Cycle:
		steps, known := s.steps(t)
		switch {
		case !known:
			return nil
		case name == resolve.Cycle:
			return x.cycle(steps)
		}
		return x.sequence(steps)
	case declare.AtLeast, declare.AtMost, declare.Exactly, resolve.Buffer:
		return s.counter(name, t)
	default:
		return x.template(declareMeanings()[name], s.expandAll(t.Args))
	}
}

func (s *site) steps(t *syntax.Term) (steps []*formula, known bool) {
	if t.Call.Over == nil {
		return s.expandAll(t.Args), true
	}
	known = s.eachFormula(t, func() bool {
		steps = append(steps, s.expand(t.Args[0]))
		return true
	})
	return steps, known
}

// counter expands a template whose first argument is a count.
func (s *site) counter(name string, t *syntax.Term) *formula {
	x := &s.formulas
	n, known := s.count(t.Args[0], "a count", 0, limit.Count)
	if n > limit.Count {
		s.errorf(report.LimitExceeded, t.Args[0].Range, "this count is above the limit of %s", limit.Text(limit.Count))
	}
	args := s.expandAll(t.Args[1:])
	switch a := args[0]; {
	case !known || n > limit.Count || a == nil || args[len(args)-1] == nil:
		return nil
	case name == resolve.Buffer:
		return x.build(model.Buffer, n, a, args[1])
	case name == declare.AtLeast:
		return x.build(model.AtLeast, n, a, nil)
	case name == declare.AtMost:
		return x.unary(model.Not, x.build(model.AtLeast, n+1, a, nil))
	default:
		return x.binary(model.And, x.build(model.AtLeast, n, a, nil), x.unary(model.Not, x.build(model.AtLeast, n+1, a, nil)))
	}
}

// declareMeanings has the parsed meaning of each DECLARE template that does not count.
var declareMeanings = sync.OnceValue(func() map[string]*syntax.Term {
	var text strings.Builder
	for _, template := range declare.Templates {
		if !declare.Counts(template.Name) {
			text.WriteString("formula " + template.Signature() + " = " + template.Meaning + "\n")
		}
	}
	meanings := map[string]*syntax.Term{}
	for _, decl := range syntax.Parse(source.NewFile("", text.String()), &report.List{}, syntax.Options{}).Decls {
		meanings[decl.Name.Text] = decl.Formula.Value.Term
	}
	return meanings
})

// template fills in the meaning of a DECLARE template, whose parameters are a and b.
func (x *formulaTable) template(meaning *syntax.Term, args []*formula) *formula {
	if meaning == nil {
		return nil
	}
	t := meaning.Unwrapped()
	operands := make([]*formula, len(t.Args))
	for i, arg := range t.Args {
		operands[i] = x.template(arg, args)
	}
	switch {
	case t.IsName():
		return args[t.Name().Text[0]-'a']
	case len(operands) == 0:
		return x.constant(operators[t.Op])
	case len(operands) == 1:
		return x.unary(operators[t.Op], operands[0])
	}
	return x.join(operators[t.Op], operands)
}
