package lang

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/model"
)

// Rename returns the edits that give one of the program's symbols a new name in all its files. The
// name is plain text or one quoted name; the edits quote it where needed. The error, worded for the
// user, tells why the name cannot be changed, or what it would clash with.
func (p *Program) Rename(symbol *Symbol, name string) ([]diag.Edit, error) {
	name = strings.TrimSpace(name)
	if len(name) > 1 && name[0] == '"' && name[len(name)-1] == '"' {
		name = scan.Unquote(name)
	}
	name = norm.NFC.String(name)
	x := p.index()
	if err := x.renamable(symbol); err != nil {
		return nil, err
	}
	if name == "" || strings.ContainsAny(name, "\r\n\x00") {
		return nil, errors.New("a name must be one line of text, and not empty")
	}
	if other := x.symbols[x.clash(symbol, name)]; other != nil && other != symbol {
		return nil, fmt.Errorf("%s would clash with the %s of that name", report.Show(Quote(name)), other.Kind)
	}
	edits := make([]diag.Edit, len(symbol.Occurrences))
	for i, occurrence := range symbol.Occurrences {
		// The quoted name of a member keeps its index.
		suffix := strings.TrimPrefix(scan.NameOf(occurrence.Span.Text()), symbol.Name)
		edits[i] = diag.Edit{Span: occurrence.Span, Text: scan.SetApart(occurrence.Span, Quote(name+suffix))}
	}
	return edits, nil
}

// renamable tells why a symbol cannot be renamed by editing the names that are bound to it.
func (x *index) renamable(symbol *Symbol) error {
	switch o := symbol.object; {
	case o == nil || x.symbols[o] != symbol:
		return errors.New("this name is not one of the specification's")
	case o.Kind == resolve.Builtin || o.Kind == resolve.Measure && o.Name == model.Cost:
		return fmt.Errorf("a %s is built in, and cannot be renamed", symbol.Kind)
	case o.Implicit:
		return errors.New("this index is not declared; write the family as `[i in 1..n]` to rename it")
	case o.Kind == resolve.Import:
		return errors.New("a path cannot be renamed; rename its file")
	case o.Kind == resolve.Column:
		return errors.New("a column is named by its table's header; rename it there")
	case o.Computed || o.Listed && x.spelledElsewhere(o.Name):
		return fmt.Errorf("%s is also named by a cell, a list or an index, which a rename would miss", report.Show(Quote(o.Name)))
	}
	return nil
}

// spelledElsewhere reports whether a table, or the index in a quoted name, may hold a name.
func (x *index) spelledElsewhere(name string) bool {
	for _, sheet := range x.Objects[resolve.Table] {
		if sheet.Data != nil && strings.Contains(sheet.Data.File.Text, name) {
			return true
		}
	}
	for _, f := range x.Files {
		for token, t := range f.Tokens {
			if _, index, _ := strings.Cut(f.Text(token), "["); t.Kind == scan.Name && strings.Contains(index, name) {
				return true
			}
		}
	}
	return false
}

// clash returns an object that the new name would duplicate, hide or be hidden by.
func (x *index) clash(symbol *Symbol, name string) *resolve.Object {
	o, hiding := symbol.object, x.hidingLocal(symbol, name)
	same := x.Lookup(o.Kind, name)
	// A constant or a table would take the place of a name that stands for itself.
	var captured *resolve.Object
	for _, itself := range []*resolve.Object{x.Lookup(resolve.Free, name), x.Lookup(resolve.Service, name)} {
		if itself != nil && (itself.Listed || itself.Mentions > 0) {
			captured = itself
		}
	}
	capturing := cmp.Or(x.Lookup(resolve.Constant, name), x.Lookup(resolve.Table, name))
	if !o.Listed && o.Mentions == 0 {
		capturing = nil
	}
	switch o.Kind {
	case resolve.Task, resolve.Template:
		return same
	case resolve.State:
		return cmp.Or(o.Parent.States[name], hiding)
	case resolve.Parameter, resolve.Variable, resolve.Bound:
		return cmp.Or(hiding, hiddenBy(o, name))
	case resolve.Constant, resolve.Table:
		return cmp.Or(x.Lookup(resolve.Constant, name), x.Lookup(resolve.Table, name), x.Lookup(resolve.Measure, name), captured, hiding)
	case resolve.Measure:
		return cmp.Or(same, x.Lookup(resolve.Constant, name), hiding)
	case resolve.Service:
		return cmp.Or(same, capturing, hiding)
	}
	if builtin := x.Lookup(resolve.Builtin, name); builtin != nil && len(o.Params) > 0 {
		return builtin
	}
	return cmp.Or(x.Lookup(resolve.Formula, name), x.Lookup(resolve.Free, name), capturing, hiding)
}

// hidingLocal returns a parameter, variable or bound name with the name, in whose scope the symbol is mentioned.
func (x *index) hidingLocal(symbol *Symbol, name string) *resolve.Object {
	for _, occurrence := range symbol.Occurrences {
		f := x.files[occurrence.Span.File]
		if f == nil {
			continue
		}
		locals := f.localsAt(f.lastBefore(occurrence.Span.Start + 1))
		hides := func(o *resolve.Object) bool {
			return o.Name == name && (o.Kind == resolve.Bound || symbol.Kind != StateSymbol)
		}
		if i := slices.IndexFunc(locals, hides); i >= 0 {
			return locals[i]
		}
	}
	return nil
}

// hiddenBy returns what is mentioned in a local's scope that it would hide if it had the name.
func hiddenBy(local *resolve.Object, name string) *resolve.Object {
	for _, o := range local.File.Objects[local.Scope.First : local.Scope.Last+1] {
		if o == nil || o == local.Parent || o.Name != name || o.Kind == resolve.Column || o.Kind == resolve.Builtin || len(o.Params) > 0 {
			continue
		}
		if o.Kind != resolve.State || local.Kind == resolve.Bound {
			return o
		}
	}
	return nil
}
