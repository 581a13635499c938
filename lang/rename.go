package lang

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// Rename returns the edits that give one of the program's symbols a new name in all its files. The
// name is plain text or one quoted name; the edits quote it where needed. The error, worded for the
// user, tells why the name cannot be changed, or what it would clash with.
func (p *Program) Rename(symbol *Symbol, name string) ([]diag.Edit, error) {
	if name = strings.TrimSpace(name); len(name) > 1 && name[0] == '"' && name[len(name)-1] == '"' {
		name = scan.Unquote(name)
	}
	name = norm.NFC.String(name)
	switch {
	case symbol.Kind == BuiltinSymbol:
		return nil, errors.New("a DECLARE template is built in, and cannot be renamed")
	case symbol.Kind == ImportSymbol:
		return nil, errors.New("an import cannot be renamed; rename its file")
	case name == "" || strings.ContainsAny(name, "\r\n\x00"):
		return nil, errors.New("a name must be one line of text, and not empty")
	}
	if other := p.index().clash(symbol, name); other != nil && other != symbol {
		return nil, fmt.Errorf("%s would clash with the %s of that name", report.Show(Quote(name)), other.Kind)
	}
	edits := make([]diag.Edit, len(symbol.Occurrences))
	for i, occurrence := range symbol.Occurrences {
		// The name of an array's member keeps its index.
		suffix := strings.TrimPrefix(scan.NameOf(occurrence.Span.Text()), symbol.Name)
		edits[i] = diag.Edit{Span: occurrence.Span, Text: scan.SetApart(occurrence.Span, Quote(name+suffix))}
	}
	return edits, nil
}

// clash returns a symbol that the new name would duplicate, hide or be hidden by.
func (x *index) clash(symbol *Symbol, name string) *Symbol {
	f := x.files[symbol.NameSpan.File]
	if f == nil {
		return nil
	}
	decl := f.declAt(symbol.NameSpan.Start)
	switch symbol.Kind {
	case StateSymbol:
		return x.scopes[decl].states[name]
	case ParameterSymbol:
		return cmp.Or(x.scopes[decl].params[name], f.hiddenByParam(decl, name))
	case TaskSymbol:
		for _, other := range f.outline {
			if other.Kind == TaskSymbol && other.Name == name {
				return other
			}
		}
		return nil
	case TemplateSymbol, ServiceSymbol:
		return x.global(decl.Kind, name)
	case ConstantSymbol:
		return cmp.Or(x.global(scan.Const, name), x.hidingParam(symbol, name))
	}
	if len(symbol.Params) > 0 && x.checked.Builtin(name) != nil {
		return x.builtins[name]
	}
	return cmp.Or(x.global(scan.Formula, name), x.actions[name], x.hidingParam(symbol, name))
}

func (f *fileIndex) declAt(offset int) *syntax.Decl {
	s, _ := f.statementOf(f.lastBefore(offset + 1))
	return s.Decl
}

// hidingParam returns a parameter with the name, in a declaration that mentions the symbol.
func (x *index) hidingParam(symbol *Symbol, name string) *Symbol {
	for _, occurrence := range symbol.Occurrences {
		decl := x.files[occurrence.Span.File].declAt(occurrence.Span.Start)
		if param := x.scopes[decl].params[name]; param != nil {
			return param
		}
	}
	return nil
}

// hiddenByParam returns what a declaration mentions that a parameter with the name would hide.
func (f *fileIndex) hiddenByParam(decl *syntax.Decl, name string) *Symbol {
	for _, m := range f.meanings[decl.Name.Token+1 : decl.Last+1] {
		if s := m.symbol; s != nil && s.Name == name && s.Kind != StateSymbol && len(s.Params) == 0 {
			return s
		}
	}
	return nil
}
