package resolve

import (
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/internal/table"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// Input is a file with its imports and tables.
type Input struct {
	// Files has each import before the file that imports it, so the root is last.
	Files []*syntax.File
	// Tables has those that could be read.
	Tables map[*syntax.Decl]*table.Table
	// Incomplete is set if an import could not be read. Any name may be declared there.
	Incomplete bool
}

// A Program is the outer scope, and the files with their names bound.
type Program struct {
	Files []*File
	Root  *File
	// Objects lists those of the outer scope by kind, in order. It has the root's tasks alone.
	Objects [kinds][]*Object
	// Incomplete is set if any name may be declared in text that was not read, and Lossy if a service may.
	Incomplete, Lossy bool
	// Doubtful holds the names that would be actions, or might, but for an error.
	Doubtful map[string]bool
	// Reported holds the places that have an error.
	Reported map[source.Span]bool

	list  *report.List
	scope [kinds]map[string]*Object
	// unread merges the files' Unread.
	unread map[string]bool
	// nameless tells the kinds of which a declaration has lost its name to an error.
	nameless [kinds]bool
	// suggested holds the names that misspelt ones probably mean, so they do not count as unused.
	suggested map[string]bool
	// compared counts the work of suggesting names.
	compared int
}

var kindsByKeyword = map[scan.Kind]Kind{
	scan.Import: Import, scan.Const: Constant, scan.Table: Table, scan.Formula: Formula,
	scan.Template: Template, scan.Service: Service, scan.Task: Task,
}

// Resolve binds the names of a program.
func Resolve(input Input, list *report.List) *Program {
	p := &Program{
		Incomplete: input.Incomplete, list: list, Doubtful: map[string]bool{}, Reported: map[source.Span]bool{},
		unread: map[string]bool{}, suggested: map[string]bool{},
	}
	for kind := range kinds {
		p.scope[kind] = map[string]*Object{}
	}
	for i := range functions {
		p.intern(Builtin, functions[i].Name).Function = &functions[i]
	}
	p.intern(Measure, model.Cost).Used = true
	for _, tree := range input.Files {
		p.Root = &File{File: tree, Objects: make([]*Object, len(tree.Tokens)), Offers: map[int]bool{}}
		p.Files = append(p.Files, p.Root)
		p.Incomplete = p.Incomplete || tree.Truncated
		p.Lossy = p.Lossy || tree.Lossy || p.Incomplete
		for name, mayDeclare := range tree.Unread {
			p.unread[name] = p.unread[name] || mayDeclare
		}
	}
	for _, f := range p.Files {
		for _, decl := range f.Decls {
			f.Declared = append(f.Declared, p.declare(f, decl, input.Tables[decl]))
		}
	}
	// Bodies bring measures and indexed actions into being, so they come before what refers to those.
	for _, kind := range []Kind{Template, Service, Constant, Formula, Task} {
		for _, f := range p.Files {
			for _, o := range f.Declared {
				if o.Kind == kind {
					p.walk(o)
				}
			}
		}
	}
	return p
}

// intern returns the object of a kind that needs no declaration.
func (p *Program) intern(kind Kind, name string) *Object {
	o := p.scope[kind][name]
	if o == nil {
		o = &Object{Kind: kind, Name: name, Index: len(p.Objects[kind])}
		p.scope[kind][name], p.Objects[kind] = o, append(p.Objects[kind], o)
	}
	return o
}

func (f *File) newObject(kind Kind, name syntax.Name, r syntax.Range) *Object {
	o := &Object{Kind: kind, Name: name.Text, File: f, Token: name.Token, Range: r}
	if name.Text != "" {
		f.Objects[name.Token] = o
	}
	return o
}

func (p *Program) declare(f *File, decl *syntax.Decl, data *table.Table) *Object {
	o := f.newObject(kindsByKeyword[decl.Kind], decl.Name, decl.Range)
	o.Decl, o.Broken, o.Data = decl, decl.Broken, data
	p.declareChildren(o)
	if o.Kind == Table {
		f.newObject(Import, decl.Path, decl.Range)
	}
	if o.Kind == Import || o.Kind == Task && f != p.Root {
		return o
	}
	o.Index, p.Objects[o.Kind] = len(p.Objects[o.Kind]), append(p.Objects[o.Kind], o)
	switch first := p.scope[o.Kind][o.Name]; {
	case o.Name == "":
		p.nameless[o.Kind] = true
	case first == nil:
		p.scope[o.Kind][o.Name] = o
	default:
		p.Duplicate(o, o, first)
		// Nobody can tell which of the two a reference means.
		first.Broken, first.Used, o.Used = true, true, true
	}
	return o
}

// declareChildren declares what can be named from outside a declaration, or before its own place.
func (p *Program) declareChildren(o *Object) {
	locals := map[string]*Object{}
	add := func(names map[string]*Object, kind Kind, name syntax.Name, r syntax.Range, index int) *Object {
		child := o.File.newObject(kind, name, r)
		child.Parent, child.Index, child.Scope = o, index, o.Range
		o.Children = append(o.Children, child)
		if first := names[name.Text]; first == nil {
			names[name.Text] = child
		} else if name.Text != "" {
			p.Duplicate(o, child, first)
		}
		return child
	}
	switch d := o.Decl; {
	case d.Formula != nil:
		for i, name := range d.Formula.Params {
			o.Params = append(o.Params, add(locals, Parameter, name, name.Range(), i))
		}
	case d.Template != nil:
		for i, param := range d.Template.Params {
			o.Params = append(o.Params, add(locals, Parameter, param.Name, param.Name.Range(), i))
			if !d.Partial || o.File.Text(param.Name.Token+2) == param.Type {
				o.Params[i].Type = param.Type
			}
		}
	case d.Table != nil && o.Data == nil:
		o.Broken = true
	case d.Table != nil:
		for i, column := range o.Data.Columns {
			o.Children = append(o.Children, &Object{Kind: Column, Name: column.Identifier(), Parent: o, Index: i})
		}
	}
	body := o.Decl.Body()
	if body == nil {
		return
	}
	o.States = make(map[string]*Object, len(body.States))
	for i, v := range body.Vars {
		if i == 0 {
			o.Variables = map[string]*Object{}
		}
		child := add(locals, Variable, v.Name, v.Range, i)
		child.Scope, o.Variables[child.Name] = body.Range, child
	}
	for i, state := range body.States {
		add(o.States, State, state.Name, state.Range, i)
	}
}

// Lookup returns the object of the outer scope that has a kind and a name, or nil.
func (p *Program) Lookup(kind Kind, name string) *Object { return p.scope[kind][name] }

// Action returns the object of an action that a service offers.
func (p *Program) Action(name string) *Object {
	o := p.intern(Free, name)
	o.Offered = true
	return o
}

// Stem returns the object that a name such as "press[2]" is an indexed form of, or nil.
func (p *Program) Stem(kind Kind, name string) *Object {
	const longest = 1000
	if !strings.HasSuffix(name, "]") {
		return nil
	}
	for i := range min(len(name), longest) {
		if name[i] != '[' {
			continue
		}
		if o := p.scope[kind][name[:i]]; o != nil && (kind == Free && o.Mentions > 0 || kind == Service && o.Decl.Service.IsFamily()) {
			return o
		}
	}
	return nil
}

// BodyOf returns the service itself if it has a body, or else its template, or nil.
func (p *Program) BodyOf(service *Object) *Object {
	if s := service.Decl.Service; s.Body == nil {
		return p.Lookup(Template, s.Template.Text)
	}
	return service
}

// Callee returns what a name that is called in a role refers to, or nil. A named formula with
// parameters takes the place of the built-in of its name; one without is never called.
func (p *Program) Callee(name string, role syntax.Role, overSet bool) *Object {
	named, builtin := p.scope[Formula][name], p.scope[Builtin][name]
	mayBeNamed := !overSet && (role == syntax.AsFormula || role == syntax.AsArgument)
	if builtin == nil || mayBeNamed && named != nil && (len(named.Params) > 0 || named.Decl.Partial) {
		return named
	}
	return builtin
}
