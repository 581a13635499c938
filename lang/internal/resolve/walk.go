package resolve

import (
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// A resolver walks one declaration.
type resolver struct {
	*Program
	*File
	owner *Object
	// locals has the parameters and variables, and bound the names that `in` binds, outermost first.
	locals map[string]*Object
	bound  []*Object
	// end is the last token of the innermost node, with which its bound names end.
	end int
	// reads tells whether variables can be read here.
	reads access
	// quiet is set where errors would say nothing new.
	quiet bool
}

type access uint8

const (
	// refused makes reading a variable an error.
	refused access = iota
	// hidden lets a variable's name mean the constant of that name, if there is one.
	hidden
	allowed
)

func (p *Program) walk(o *Object) {
	r := resolver{Program: p, File: o.File, owner: o}
	for _, child := range o.Children {
		if child.Kind != State && r.locals[child.Name] == nil {
			if r.locals == nil {
				r.locals = map[string]*Object{}
			}
			r.locals[child.Name] = child
		}
	}
	r.visit(o.Decl, syntax.AsDeclaration)
}

// errorf reports an error, unless the statement is damaged or the task an imported one.
func (r *resolver) errorf(code report.Code, at syntax.Range, format string, args ...any) *report.Entry {
	if r.quiet || r.Damaged(at.First) || r.owner.Kind == Task && r.File != r.Root {
		r.owner.Broken, r.Reported[r.Span(at)] = true, true
		return &report.Entry{}
	}
	return r.Errorf(r.owner, code, at, format, args...)
}

// excused breaks the declaration for an unknown name, and reports whether that goes without saying.
func (r *resolver) excused(kind Kind, name syntax.Name) bool {
	r.owner.Broken = true
	lostLocals := r.owner.Decl.Partial || r.owner.Variables[""] != nil
	return lostLocals || r.Damaged(name.Token) || r.Excused(kind, name.Text)
}

// unknown reports a name that is not declared as the kind that it should be.
func (r *resolver) unknown(code report.Code, name syntax.Name, kind Kind, others ...string) {
	if r.excused(kind, name) {
		return
	}
	entry := r.errorf(code, name.Range(), "there is no %s named %s", kind, Show(name.Text))
	if !r.NoteOtherKind(entry, name.Text) {
		r.Suggest(entry, name.Text, append(others, r.Names(kind)...))
	}
}

// bind records what a name refers to. The object may be nil.
func (r *resolver) bind(name syntax.Name, o *Object) *Object {
	if o == nil || name.Text == "" {
		return nil
	}
	r.File.Objects[name.Token], o.Used = o, true
	if o.Kind == r.owner.Kind && (o.Kind == Constant || o.Kind == Formula) {
		r.owner.Uses = append(r.owner.Uses, Use{o, name.Token})
	}
	return o
}

// offer binds a name that brings its object into being.
func (r *resolver) offer(name syntax.Name, o *Object) {
	r.File.Objects[name.Token], r.Offers[name.Token] = o, true
	if o.File == nil {
		o.File, o.Token, o.Range, o.Parent = r.File, name.Token, name.Range(), r.owner
	}
}

func (r *resolver) visit(node any, role syntax.Role) {
	switch node := node.(type) {
	case syntax.Expression:
		if node.Root() != nil {
			r.term(node.Root(), role)
		}
	case *syntax.Path:
		r.path(node, role)
	case *syntax.Name:
		if node.Text != "" {
			r.name(*node, role)
		}
	case *syntax.Binders:
		r.binders(node)
	default:
		r.children(node)
	}
}

func (r *resolver) children(node any) {
	bound, end, reads := r.bound, r.end, r.reads
	if n, ok := node.(interface{ Consumed() syntax.Range }); ok {
		r.end = n.Consumed().Last
	}
	switch node := node.(type) {
	case *syntax.Transition:
		r.reads = allowed
	case *syntax.Var:
		r.reads = hidden
	case *syntax.Service:
		r.arrayIndex(node)
	}
	syntax.Children(node, func(child any, role syntax.Role) {
		if role != syntax.AsArgument {
			r.visit(child, role)
		}
	})
	if service, ok := node.(*syntax.Service); ok && service.Body == nil {
		r.instance(service)
	}
	r.bound, r.end, r.reads = bound, end, reads
}

func (r *resolver) binders(b *syntax.Binders) {
	for _, binder := range b.Binders {
		r.term(binder.Set.Term, syntax.AsSet)
		o := r.newObject(Bound, binder.Name, syntax.Range{First: binder.Name.Token, Last: binder.Set.Term.Last})
		o.Parent, o.Index, o.Scope = r.owner, len(r.bound), syntax.Range{First: o.Range.Last, Last: r.end}
		o.Set, o.Over = binder.Set.Term, r.source(binder.Set.Term)
		if len(r.bound) == limit.Blocks {
			r.errorf(report.LimitExceeded, binder.Name.Range(), "this binds more than the limit of %d names at once", limit.Blocks)
			r.File.Objects[binder.Name.Token], r.quiet = nil, true
			return
		}
		for _, other := range r.bound {
			if other.Name == o.Name && !other.Implicit && other.Token >= b.First && o.Name != "" {
				r.Duplicate(r.owner, o, other)
			}
		}
		if v := r.owner.Variables[o.Name]; v != nil && v.Token > o.Token && o.Scope.Last > v.Token {
			r.Duplicate(r.owner, v, o)
		}
		r.bound, r.owner.Children = append(r.bound, o), append(r.owner.Children, o)
	}
	r.visit(&b.Where, syntax.AsCondition)
}

// arrayIndex reads `press[3]` as `press[i in 1..3]`, if the declaration has an `i` after its size.
// That name is not written, so it hides no other: see lookup.
func (r *resolver) arrayIndex(service *syntax.Service) {
	const name = "i"
	size := service.Size.Term
	if size == nil {
		return
	}
	for token := size.Last + 1; token <= r.end; token++ {
		if r.Tokens[token].Kind == scan.Name && r.NameAt(token).Text == name {
			o := &Object{
				Kind: Bound, Name: name, Implicit: true, Parent: r.owner,
				File: r.File, Token: size.First, Range: size.Range, Scope: syntax.Range{First: size.Last, Last: r.end},
			}
			r.bound, r.owner.Children = append(r.bound, o), append(r.owner.Children, o)
			return
		}
	}
}

// source returns the table or the column that a set is, or nil.
func (r *resolver) source(set *syntax.Term) *Object {
	set = set.Unwrapped()
	if !set.IsPath() {
		return nil
	}
	last := set.Path.Parts[len(set.Path.Parts)-1]
	if o := r.Of(last.Name); o != nil && last.Index == nil && (o.Kind == Table || o.Kind == Column) {
		return o
	}
	return nil
}

// boundName returns the innermost bound name with a text, or nil.
func (r *resolver) boundName(name string) *Object {
	for i := len(r.bound) - 1; i >= 0; i-- {
		if r.bound[i].Name == name && !r.bound[i].Implicit {
			return r.bound[i]
		}
	}
	return nil
}

// name resolves a name that stands outside any expression.
func (r *resolver) name(name syntax.Name, role syntax.Role) {
	switch role {
	case syntax.AsTemplate:
		if r.bind(name, r.Lookup(Template, name.Text)) == nil {
			r.unknown(report.UnknownTemplate, name, Template)
		}
	case syntax.AsTarget:
		if r.bind(name, r.boundName(name.Text)) == nil && r.bind(name, r.owner.States[name.Text]) == nil {
			r.unknownState(name)
		}
	case syntax.AsVariable:
		if r.bind(name, r.owner.Variables[name.Text]) == nil && !r.excused(Variable, name) {
			entry := r.errorf(report.UnknownVariable, name.Range(), "there is no variable named %s in %s",
				Show(name.Text), Show(r.owner.Name))
			r.Suggest(entry, name.Text, Names(r.owner.Children, Variable))
		}
	case syntax.AsAmount:
		measure := r.intern(Measure, name.Text)
		measure.Mentions++
		r.offer(name, measure)
	case syntax.AsMeasure:
		if r.bind(name, r.boundName(name.Text)) == nil && r.bind(name, r.Lookup(Measure, name.Text)) == nil {
			r.unknown(report.UnknownMeasure, name, Measure, "probability")
		}
	default:
	}
}

func (r *resolver) unknownState(name syntax.Name) {
	d := r.owner.Decl
	r.owner.Broken = true
	// Unlike other names, a state can be declared only in its own body.
	if r.owner.States[""] != nil || d.Gaps && r.unread[name.Text] || d.Partial || d.Broken && r.Truncated || r.list.Full() {
		return
	}
	entry := r.errorf(report.UnknownState, name.Range(), "there is no state named %s in %s",
		Show(name.Text), Show(r.owner.Name))
	r.Suggest(entry, name.Text, Names(r.owner.Children, State))

	// The new state goes on a line of its own if the last one has one.
	states := d.Body().States
	last, text := states[len(states)-1], "state "+scan.Quote(name.Text)
	first, next := r.Tokens[last.First], r.Tokens[last.Last+1]
	edit := report.Insert(r.Source, r.Span(last.Range).End, " "+text)
	if first.Breaks > 0 && next.Breaks > 0 && next.Kind == scan.RBrace {
		indent := r.Source.Text[r.lineStart(last.First):first.Start]
		edit = report.Insert(r.Source, r.lineStart(last.Last+1), indent+text+r.LineEnd())
	}
	entry.Fix("Declare the state "+Show(name.Text), edit)
}

func (f *File) lineStart(token int) int {
	return f.Source.Line(f.Span(syntax.At(token)).Position().Line).Start
}

// unchecked binds the names of a term whose role is in doubt, and reports nothing about them.
func (r *resolver) unchecked(t *syntax.Term, role syntax.Role) {
	quiet := r.quiet
	r.quiet = true
	r.term(t, role)
	r.quiet = quiet
	if r.owner.Kind != Service {
		return
	}
	for token := t.First; token <= t.Last; token++ {
		if r.Tokens[token].Kind == scan.Name {
			r.Doubtful[r.NameAt(token).Text] = true
		}
	}
}
