package lang

import (
	"slices"
	"sort"

	"example.com/compc/lang/internal/check"
	"example.com/compc/lang/internal/format"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

// An index presents the resolver's objects to an editor, as symbols.
type index struct {
	*resolve.Program
	checked *check.Result
	files   map[*source.File]*fileIndex
	symbols map[*resolve.Object]*Symbol
	// ordered has the symbols that any file can refer to, by kind.
	ordered [symbolKinds][]*Symbol
}

type fileIndex struct {
	*resolve.File
	outline []*Symbol
	// symbols runs parallel to Tokens.
	symbols []*Symbol
}

var kindsOfObjects = map[resolve.Kind]SymbolKind{
	resolve.Constant: ConstantSymbol, resolve.Table: TableSymbol, resolve.Formula: FormulaSymbol,
	resolve.Template: TemplateSymbol, resolve.Service: ServiceSymbol, resolve.Task: TaskSymbol, resolve.Import: ImportSymbol,
	resolve.Parameter: ParameterSymbol, resolve.Variable: VariableSymbol, resolve.State: StateSymbol,
	resolve.Bound: LoopSymbol, resolve.Column: ColumnSymbol, resolve.Measure: MeasureSymbol,
	resolve.Free: LabelSymbol, resolve.Builtin: FunctionSymbol,
}

func newIndex(loaded *loader, program *resolve.Program, checked *check.Result) *index {
	x := &index{Program: program, checked: checked, files: map[*source.File]*fileIndex{}, symbols: map[*resolve.Object]*Symbol{}}
	for _, file := range program.Files {
		f := &fileIndex{File: file, symbols: make([]*Symbol, len(file.Tokens))}
		x.files[file.Source] = f
		for _, o := range file.Declared {
			symbol := x.add(o)
			symbol.File = loaded.imported[o.Decl]
			if path := o.Decl.Path; o.Kind == resolve.Table && path.Text != "" {
				x.add(f.Of(path)).File = symbol.File
			}
			if o.Name != "" {
				f.outline = append(f.outline, symbol)
			}
		}
	}
	for _, objects := range program.Objects {
		for _, o := range objects {
			if o.Decl == nil && (o.Offered || !o.Unknown) {
				x.add(o)
			}
			if symbol := x.symbols[o]; symbol != nil && x.Lookup(o.Kind, o.Name) == o {
				x.ordered[symbol.Kind] = append(x.ordered[symbol.Kind], symbol)
			}
		}
	}
	for _, file := range loaded.sources {
		if f := x.files[file]; f != nil {
			x.addOccurrences(f)
		}
	}
	x.ordered[LabelSymbol] = slices.DeleteFunc(x.ordered[LabelSymbol], func(s *Symbol) bool { return !s.object.Listed })
	return x
}

// add makes the symbols of an object and its children.
func (x *index) add(o *resolve.Object) *Symbol {
	symbol := &Symbol{Kind: kindsOfObjects[o.Kind], Name: o.Name, object: o}
	x.symbols[o] = symbol
	if o.Name != "" {
		symbol.NameSpan, symbol.Span = o.NameSpan(), o.NameSpan()
	}
	if o.File != nil {
		symbol.Span = o.File.Span(o.Range)
	}
	for _, child := range o.Children {
		if child.Name == "" {
			continue
		}
		x.add(child).Parent = symbol
		if child.Kind != resolve.Bound {
			symbol.Children = append(symbol.Children, x.symbols[child])
		}
	}
	x.describe(symbol, o)
	return symbol
}

func (x *index) describe(symbol *Symbol, o *resolve.Object) {
	switch o.Kind {
	case resolve.Builtin:
		describeBuiltin(symbol, o.Function)
	case resolve.Free, resolve.Measure:
		if o.Offered {
			symbol.Kind = ActionSymbol
		}
		symbol.Signature = symbol.Kind.String() + " " + Quote(o.Name)
	case resolve.Column:
		symbol.Signature, symbol.Detail = Quote(o.Parent.Name)+"."+Quote(o.Name), sampleCells(o)
		symbol.Occurrences = []Occurrence{{Span: symbol.NameSpan, Symbol: symbol, Declares: true}}
	case resolve.Parameter:
		symbol.Signature, symbol.Doc = parameterSignature(o), o.File.Doc(o.Token)
	case resolve.Bound:
		symbol.Signature = format.Line(o.File.File, o.Range)
		if o.Implicit {
			symbol.Signature = o.Name + " in 1.." + symbol.Signature
		}
	default:
		header, _ := o.File.StatementOf(o.Range.First)
		symbol.Signature, symbol.Doc = format.Line(o.File.File, header.Range), o.File.Doc(o.Range.First)
		symbol.Detail = x.checked.Describe(o)
	}
	for _, param := range o.Params {
		symbol.Params = append(symbol.Params, parameterSignature(param))
	}
	if o.Kind == resolve.Constant {
		symbol.Value = x.checked.Value(o)
	}
	if o.Data != nil {
		symbol.Detail = report.Count(o.Data.Len(), "row") + "; columns " + report.Some(o.Data.Identifiers())
	}
}

func describeBuiltin(symbol *Symbol, f *resolve.Function) {
	symbol.Signature, symbol.Params, symbol.Doc = f.Signature(), f.Params, f.Summary
	if f.IsTemplate() {
		symbol.Kind, symbol.Signature = BuiltinSymbol, f.Signature()+" = "+f.Meaning
	}
}

func parameterSignature(o *resolve.Object) string {
	if o.Type == "" {
		return o.File.Text(o.Token)
	}
	return o.File.Text(o.Token) + ": " + o.Type
}

// sampleCells lists the first few different cells of a column.
func sampleCells(column *resolve.Object) string {
	const most, searched = 6, 1000
	var cells []string
	data := column.Parent.Data
	row := 0
	for ; row < min(data.Len(), searched) && len(cells) < most; row++ {
		if text := data.Cell(row, column.Index).Text(); text != "" && !slices.Contains(cells, text) {
			cells = append(cells, text)
		}
	}
	if row < data.Len() && len(cells) > 0 {
		return report.Some(cells) + ", …"
	}
	return report.Some(cells)
}

func (x *index) addOccurrences(f *fileIndex) {
	for token, o := range f.Objects {
		if o == nil || x.symbols[o] == nil {
			continue
		}
		symbol := x.symbols[o]
		f.symbols[token] = symbol
		occurrence := f.occurrence(token)
		symbol.Occurrences = append(symbol.Occurrences, occurrence)
		if o.Kind == resolve.Free && symbol.NameSpan.File == nil {
			symbol.NameSpan, symbol.Span = occurrence.Span, occurrence.Span
		}
	}
}

func (f *fileIndex) occurrence(token int) Occurrence {
	o := f.Objects[token]
	declares := f.Offers[token] || o != nil && o.File == f.File && o.Token == token
	return Occurrence{Span: f.Span(syntax.At(token)), Symbol: f.symbols[token], Declares: declares}
}

// lastBefore returns the last token of the text that starts before an offset, or -1.
func (f *fileIndex) lastBefore(offset int) int {
	return f.written(sort.Search(len(f.Tokens)-1, func(i int) bool { return int(f.Tokens[i].Start) >= offset }) - 1)
}

// written returns the last token up to one that the parser did not put in, or a negative number.
func (f *fileIndex) written(token int) int {
	for token >= 0 && f.Tokens[token].Has(scan.Missing) {
		token--
	}
	return token
}

// declaration returns the object of one of the file's, or nil for nil.
func (f *fileIndex) declaration(decl *syntax.Decl) *resolve.Object {
	if decl == nil {
		return nil
	}
	return f.Declared[sort.Search(len(f.Decls), func(i int) bool { return f.Decls[i].First >= decl.First })]
}

// localsAt returns the parameters, variables and bound names that are in scope at or after a token.
func (f *fileIndex) localsAt(token int) []*resolve.Object {
	statement, _ := f.StatementOf(token)
	owner := f.declaration(statement.Decl)
	if owner == nil {
		return nil
	}
	var locals []*resolve.Object
	for _, o := range owner.Children {
		closed := token == o.Scope.Last && !f.Tokens[token].Kind.IsAtom()
		if o.Kind != resolve.State && o.Kind != resolve.Column && o.Scope.First <= token && token <= o.Scope.Last && !closed {
			locals = append(locals, o)
		}
	}
	return locals
}
