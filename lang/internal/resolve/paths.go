package resolve

import (
	"cmp"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

// path resolves a path that is all of an operand, or of a statement's action or service.
func (r *resolver) path(p *syntax.Path, role syntax.Role) {
	if role == syntax.AsFormula && r.namedFormula(p) {
		return
	}
	parts, reads := p.Parts, r.reads
	if role == syntax.AsOffered {
		r.reads = refused
	}
	if role == syntax.AsFormula || role == syntax.AsArgument {
		if r.headLength(parts) < len(parts) {
			parts = r.head(parts, syntax.AsService)
			role = syntax.AsAction
		}
	}
	r.noMore(r.head(parts, role), p, role)
	r.reads = reads
}

// namedFormula resolves a path that is a formula's name or parameter, and reports whether it is.
func (r *resolver) namedFormula(p *syntax.Path) bool {
	name := p.Parts[0].Name
	if !p.IsName() || r.boundName(name.Text) != nil {
		return false
	}
	o := r.bind(name, cmp.Or(r.locals[name.Text], r.Lookup(Formula, name.Text)))
	if o != nil && o.Kind == Formula {
		r.checkArity(o, &syntax.Term{Node: p.Node})
	}
	return o != nil
}

// noMore reports parts that are left over after a path's head.
func (r *resolver) noMore(rest []syntax.Part, p *syntax.Path, role syntax.Role) {
	if len(rest) == 0 || r.Of(p.Parts[0].Name) == nil {
		return
	}
	before := r.Span(syntax.Range{First: p.First, Last: max(rest[0].Name.Token-2, p.First)})
	entry := r.errorf(report.WrongKind, p.Range, "%s is not a table or a row, so it has no column %s",
		report.Show(before.Text()), Show(rest[0].Name.Text))
	switch role {
	case syntax.AsOffered:
		entry.Notef(source.Span{}, "a name with a dot needs double quotes")
	case syntax.AsAction:
		entry.Notef(source.Span{}, "an action is named by itself here, whichever service takes it")
	default:
	}
}

// headLength counts the parts that make up the first name or value of a path: two for a cell.
func (r *resolver) headLength(parts []syntax.Part) int {
	if len(parts) > 1 && tableOf(r.lookup(parts, syntax.AsService)) != nil {
		return 2
	}
	return 1
}

// namesThing reports whether a role is that of an action, a service or a state.
func namesThing(role syntax.Role) bool {
	return role == syntax.AsOffered || role == syntax.AsAction || role == syntax.AsFormula ||
		role == syntax.AsService || role == syntax.AsTarget
}

// lookup returns what is in scope for a path's first name, or nil. Where a thing is named, a
// constant or a table of the same name counts only if the path can be read no other way.
func (r *resolver) lookup(parts []syntax.Part, role syntax.Role) *Object {
	name := parts[0].Name.Text
	if o := r.boundName(name); o != nil {
		return o
	}
	constant, sheet, local := r.Lookup(Constant, name), r.Lookup(Table, name), r.locals[name]
	if local != nil && local.Kind == Variable && (namesThing(role) || r.reads == hidden && constant != nil) {
		local = nil
	}
	switch {
	case local != nil:
		return local
	case role == syntax.AsObjective && r.Lookup(Measure, name) != nil && len(parts) == 1 && parts[0].Index == nil:
		return r.Lookup(Measure, name)
	case !namesThing(role) && constant == nil && sheet == nil && r.isArrayIndex(parts[0].Name):
		return r.bound[0]
	case !namesThing(role) && (len(parts) > 1 || role == syntax.AsSet && !r.mayBeList(constant)):
		return cmp.Or(sheet, constant)
	case !namesThing(role):
		return cmp.Or(constant, sheet)
	case role == syntax.AsService && r.Lookup(Service, name) != nil:
		return nil
	case len(parts) > 1 && sheet != nil:
		return sheet
	case parts[0].Index != nil && r.mayBeList(constant):
		return constant
	}
	return nil
}

func (r *resolver) isArrayIndex(name syntax.Name) bool {
	return len(r.bound) > 0 && r.bound[0].Implicit && r.bound[0].Name == name.Text && name.Token > r.bound[0].Scope.First
}

// mayBeList reports whether there is a constant that is not plainly a number.
func (r *resolver) mayBeList(constant *Object) bool {
	const longestChain = 100
	for i := 0; constant != nil && i < longestChain; i++ {
		value := constant.Decl.Const.Value.Term.Unwrapped()
		switch {
		case value.IsName():
			constant = r.Lookup(Constant, value.Name().Text)
		case value.IsPath():
			return value.Path.Parts[0].Index == nil
		case value.Call != nil:
			return value.Name().Text == If && value.Args[len(value.Args)-1].Op == scan.LBracket
		default:
			return value.Op == scan.LBracket || value.Op == scan.Through
		}
	}
	return false
}

// head resolves the first name or value of a path, and returns the parts after it.
func (r *resolver) head(parts []syntax.Part, role syntax.Role) []syntax.Part {
	first := parts[0]
	o := r.bind(first.Name, r.lookup(parts, role))
	switch {
	case first.Name.Text == "":
	case o == nil:
		r.outOfScope(parts, role)
		if itself := r.Of(first.Name); itself != nil && role == syntax.AsValue {
			itself.Listed = true
		}
	case o.Kind == Variable && r.reads != allowed:
		r.File.Objects[first.Name.Token] = nil
		r.errorf(report.WrongKind, first.Name.Range(),
			"%s is a variable, which only guards, updates, probabilities and amounts can read", Show(o.Name))
	case o.Kind == Parameter:
		r.checkParameter(o, first, role)
	case role == syntax.AsCondition && o.Kind != Measure:
		r.wrongKind(&syntax.Term{Node: syntax.Node{Range: pathRange(parts)}, Op: scan.Number}, role, syntax.AsNumber)
	}
	r.index(first, o)
	sheet := tableOf(o)
	if sheet == nil || len(parts) == 1 {
		return parts[1:]
	}
	r.index(parts[1], r.column(sheet, parts[1].Name))
	return parts[2:]
}

func pathRange(parts []syntax.Part) syntax.Range {
	return syntax.Range{First: parts[0].Name.Token, Last: parts[len(parts)-1].Range().Last}
}

// index resolves that of a part. A list's is a number, and a name's may be names too.
func (r *resolver) index(part syntax.Part, o *Object) {
	role := syntax.AsValue
	if o != nil && (o.Kind == Constant || o.Kind == Table) {
		role = syntax.AsNumber
	}
	for _, index := range part.Index {
		r.term(index.Term, role)
	}
}

func (r *resolver) checkParameter(param *Object, part syntax.Part, role syntax.Role) {
	var problem string
	switch name := Show(param.Name); {
	case role == syntax.AsArgument:
		return
	case r.owner.Kind == Formula && role == syntax.AsNumber:
		problem = name + " is a parameter, which stands for a formula; a count must be a constant"
	case r.owner.Kind == Formula:
		problem = name + " is a parameter, which stands for a formula; a loop can stand for names and numbers"
	case param.Type == syntax.NumberType && role != syntax.AsNumber && role != syntax.AsValue:
		problem = name + " is a number, but " + role.Noun() + " is needed here"
	case param.Type == syntax.ActionType && role != syntax.AsOffered && role != syntax.AsValue:
		problem = name + " is an action, but " + role.Noun() + " is needed here"
	default:
		return
	}
	r.errorf(report.WrongKind, part.Name.Range(), "%s", problem).Notef(param.NameSpan(), "the parameter is declared here")
}

// outOfScope resolves a first name that stands for itself, or reports it.
func (r *resolver) outOfScope(parts []syntax.Part, role syntax.Role) {
	name := parts[0].Name
	service := cmp.Or(r.Lookup(Service, name.Text), r.Stem(Service, name.Text))
	switch {
	case role == syntax.AsOffered && len(parts) == 1:
		o := r.free(parts[0])
		o.Offered = true
		r.offer(name, o)
	case service != nil && (role == syntax.AsService || role == syntax.AsValue && len(parts) == 1):
		// A service is used only once it is known to be in a community.
		r.File.Objects[name.Token] = service
	case namesThing(role) && role != syntax.AsOffered, len(parts) == 1 && (role == syntax.AsValue || role == syntax.AsArgument):
		r.free(parts[0])
	case len(parts) > 1 && service != nil:
		r.errorf(report.WrongKind, pathRange(parts),
			"a service is seen only from a task's formula, where its variable is compared by itself with a constant")
	case len(parts) > 1 && !r.excused(Table, name):
		entry := r.errorf(report.UnknownTable, name.Range(), "there is no table or row named %s", Show(name.Text))
		r.Suggest(entry, name.Text, append(Names(r.bound, Bound), r.Names(Table)...))
		if role == syntax.AsOffered {
			entry.Notef(source.Span{}, "a name with a dot needs double quotes")
		}
	case len(parts) > 1:
	case role == syntax.AsObjective:
		r.unknown(report.UnknownMeasure, name, Measure, r.Names(Constant)...)
	case role == syntax.AsSet:
		r.unknown(report.UnknownConstant, name, Constant, r.Names(Table)...)
	default:
		r.unknown(report.UnknownConstant, name, Constant, append(Names(r.bound, Bound), r.numbers()...)...)
	}
}

// numbers returns the names of the declaration's own numbers.
func (r *resolver) numbers() []string {
	var names []string
	for _, child := range r.owner.Children {
		if child.Kind == Variable || child.Type == syntax.NumberType {
			names = append(names, child.Name)
		}
	}
	return names
}

// free binds a name that stands for itself.
func (r *resolver) free(part syntax.Part) *Object {
	o := r.Stem(Free, part.Name.Text)
	if o == nil {
		o = r.intern(Free, part.Name.Text)
	}
	if part.Index != nil {
		o.Mentions++
	}
	return r.bind(part.Name, o)
}
