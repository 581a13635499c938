package check

import (
	"slices"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// observed returns the services that a formula sees, if their body is known.
func (s *site) observed(v value, r syntax.Range) (selection, bool) {
	found, ok := s.services(v, r)
	return found, ok && found.body != nil && found.known
}

// some returns the formula that holds if that of some member does. key identifies it, and of returns
// nil for a member that never counts.
func (s *site) some(found selection, key model.Formula, r syntax.Range, of func(*member) *formula) *formula {
	x := &s.formulas
	key.Service = found.name
	if found.Broken {
		return nil
	}
	if f := x.observations[key]; f != nil {
		return f
	}
	if !s.spend(unrolled, max(found.end-found.first-1, 0), r) {
		return nil
	}
	var operands []*formula
	for _, m := range found.members[found.first:found.end] {
		if f := of(m); f != nil {
			operands = append(operands, f)
		}
	}
	if operands == nil {
		operands = append(operands, x.constant(model.False))
	}
	x.observations[key] = x.join(model.Or, operands)
	return x.observations[key]
}

// before returns the tokens of a path before its last parts.
func before(p *syntax.Path, rest []syntax.Part) syntax.Range {
	return syntax.Range{First: p.First, Last: rest[0].Name.Token - 2}
}

// last evaluates the last parts of a path as a name.
func (s *site) last(p *syntax.Path, rest []syntax.Part, needed string) (value, syntax.Range) {
	r := syntax.Range{First: rest[0].Name.Token, Last: p.Last}
	return s.name(&syntax.Path{Node: syntax.Node{Range: r}, Parts: rest}, needed), r
}

// actionBy expands `service.action`.
func (s *site) actionBy(service value, rest []syntax.Part, p *syntax.Path) *formula {
	found, ok := s.observed(service, before(p, rest))
	name, r := s.last(p, rest, "an action")
	if !ok || name.kind == unknown {
		return nil
	}
	action := name.text()
	f := s.some(found, model.Formula{Op: model.ActionBy, Name: action}, p.Range, func(m *member) *formula {
		if !m.machine.has(action) {
			return nil
		}
		return s.formulas.atom(model.Formula{Op: model.ActionBy, Service: m.name, Name: action})
	})
	switch {
	case f == nil:
	case f.Op == model.False && found.first < found.end:
		s.notOffered(found, name, r)
	case f.Op == model.False || s.isAction(name, r, true) && s.mention(action, p.Range):
		return f
	}
	return nil
}

func (s *site) notOffered(found selection, name value, r syntax.Range) {
	action := name.text()
	entry := s.unknownName(report.UnknownAction, name, r, "%s offers no action named %s", report.Show(found.name), show(action))
	switch service := scan.Quote(found.Name); {
	case found.body.States[action] != nil:
		entry.Notef(source.Span{}, "that is a state; write %s", report.Show(service+" is "+scan.Quote(action)))
	case found.body.Variables[action] != nil:
		entry.Notef(source.Span{}, "that is a variable; compare it, as in %s", report.Show(service+"."+scan.Quote(action)+" > 0"))
	default:
		s.suggest(entry, name, func() []string { return found.members[found.first].machine.actions })
	}
}

// inState expands `service is state`.
func (s *site) inState(t *syntax.Term) *formula {
	service, state := t.Args[0].Unwrapped().Path, t.Args[1].Unwrapped().Path
	found, ok := s.observed(s.pathValue(service), service.Range)
	name := s.name(state, "a state")
	if !ok || !s.hasMember(found, resolve.State, name, state.Range) {
		return nil
	}
	return s.some(found, model.Formula{Op: model.InState, Name: name.text()}, t.Range, func(m *member) *formula {
		return s.formulas.atom(model.Formula{Op: model.InState, Service: m.name, Name: name.text()})
	})
}

// hasMember reports a name that is not that of one of a body's states or variables.
func (s *site) hasMember(found selection, kind resolve.Kind, name value, r syntax.Range) bool {
	code, o := report.UnknownState, found.body.States[name.text()]
	if kind == resolve.Variable {
		code, o = report.UnknownVariable, found.body.Variables[name.text()]
	}
	if name.kind == unknown || o == nil && (found.body.Decl.Broken || s.Incomplete) {
		return false
	}
	if o == nil {
		entry := s.unknownName(code, name, r, "%s has no %s named %s", report.Show(found.name), kind, show(name.text()))
		s.suggest(entry, name, func() []string { return resolve.Names(found.body.Children, kind) })
		return false
	}
	// Where a loop or a cell gives the service, only now is it known what the name is bound to.
	o.Used = true
	if bound := s.file.Objects[r.First]; r.First == r.Last && bound != nil && bound.Kind == resolve.Free {
		s.file.Objects[r.First] = o
	} else {
		reach(name, o)
	}
	return true
}

var mirrored = map[scan.Kind]scan.Kind{
	scan.Less: scan.Greater, scan.LessEqual: scan.GreaterEqual, scan.Equal: scan.Equal,
	scan.NotEqual: scan.NotEqual, scan.GreaterEqual: scan.LessEqual, scan.Greater: scan.Less,
}

// comparison expands one of a service's variable with a constant, or else one that is a condition.
func (s *site) comparison(t *syntax.Term) *formula {
	for i, op := range []scan.Kind{t.Op, mirrored[t.Op]} {
		side := t.Args[i].Unwrapped()
		if !side.IsPath() || len(side.Path.Parts) == 1 {
			continue
		}
		if service, rest := s.head(side.Path.Parts); len(rest) > 0 {
			return s.inRange(service, rest, side.Path, op, s.number(t.Args[1-i]))
		}
	}
	return s.formulas.conditions[s.condition(t)]
}

func (s *site) inRange(service value, rest []syntax.Part, p *syntax.Path, op scan.Kind, bound value) *formula {
	found, ok := s.observed(service, before(p, rest))
	name, r := value{}, syntax.At(rest[0].Name.Token)
	if o := s.file.Of(rest[0].Name); o != nil && o.Kind == resolve.Variable {
		name = value{kind: nameValue, ref: &label{o.Name, o}}
	} else {
		name, r = s.last(p, rest, "a variable")
	}
	if !ok || !s.hasMember(found, resolve.Variable, name, r) || bound.kind == unknown {
		return nil
	}
	x, index := &s.formulas, found.body.Variables[name.text()].Index
	j := junction{op: model.Or}
	for _, ends := range ranges(op, bound) {
		key := model.Formula{Op: model.InRange, Name: name.text(), Low: ends[0], High: ends[1]}
		j.add(s.some(found, key, p.Range, func(m *member) *formula {
			atom, variable := key, m.machine.variables[index]
			atom.Service, atom.Low, atom.High = m.name, max(key.Low, variable.Low), min(key.High, variable.High)
			if atom.Low > atom.High {
				return nil
			}
			return x.atom(atom)
		}))
	}
	if never := slices.Index(j.operands, x.constant(model.False)); never >= 0 && len(j.operands) > 1 {
		j.operands = slices.Delete(j.operands, never, never+1)
	}
	return x.result(&j)
}

// ranges returns the ends of the runs of whole numbers that compare so with a bound.
func ranges(op scan.Kind, bound value) [][2]int {
	const far = limit.Variable + 1
	clamp := func(v value) int {
		if v.kind == wholeValue {
			return int(v.whole)
		}
		return v.rat().Sign() * far
	}
	below := clamp(floor(bound))
	above := -clamp(floor(arithmetic(scan.Plus, true, whole(0), bound)))
	less, greater := [2]int{-far, above - 1}, [2]int{below + 1, far}
	return map[scan.Kind][][2]int{
		scan.Less: {less}, scan.LessEqual: {{-far, below}}, scan.Equal: {{above, below}},
		scan.NotEqual: {less, greater}, scan.GreaterEqual: {{above, far}}, scan.Greater: {greater},
	}[op]
}
