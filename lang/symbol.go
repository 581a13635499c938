package lang

import (
	"math/big"

	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/source"
)

// A SymbolKind is what a name stands for.
type SymbolKind uint8

// The kinds of symbols.
const (
	ConstantSymbol SymbolKind = iota + 1
	FormulaSymbol
	TemplateSymbol
	ServiceSymbol
	TaskSymbol
	StateSymbol
	ParameterSymbol
	ActionSymbol
	// BuiltinSymbol is a DECLARE template, or one of sequence, cycle and buffer.
	BuiltinSymbol
	// ImportSymbol is an import, named by its path, or the path of a table.
	ImportSymbol
	TableSymbol
	// ColumnSymbol is declared in its table's file.
	ColumnSymbol
	VariableSymbol
	// LoopSymbol is a name that `in` binds.
	LoopSymbol
	MeasureSymbol
	// FunctionSymbol is a built-in function, such as min or all.
	FunctionSymbol
	// LabelSymbol is a name that stands for itself in a list, an index or a comparison.
	LabelSymbol

	symbolKinds
)

// String returns the word by which messages call the kind.
func (k SymbolKind) String() string {
	return [...]string{
		"name", "constant", "formula", "template", "service", "task", "state", "parameter", "action",
		"DECLARE template", "import", "table", "column", "variable", "loop name", "measure", "function", "name",
	}[k]
}

// A Symbol is something that has a name. Treat it as read-only.
type Symbol struct {
	Kind SymbolKind
	// Name is in NFC, without quotes; see [Quote].
	Name string
	// NameSpan covers the name where it is declared, quotes included, and Span the whole declaration.
	// For an action, a measure or a label both cover the first place that has it. For a built-in both are zero.
	NameSpan, Span source.Span
	// Signature is one line to show for it, such as "const risk = 5%", "final state idle",
	// "job: action" or "response(a, b) = G(a -> F b)".
	Signature string
	// Params has the parameters of a template, formula or built-in as its Signature spells them.
	Params []string
	// Doc is the comment right above the declaration, without its markers, or a built-in's meaning in
	// words.
	Doc string
	// Detail sums up a family, a list, a table, a column or a service with variables, in one line.
	Detail string
	// Value is a constant's value, or nil if it is a list or has an error.
	Value *big.Rat
	// File is the file that an import or a table names, or nil if it could not be read.
	File *source.File
	// Parent is the declaration that a parameter, variable, state, column or loop name belongs to.
	// Children is the reverse, without the loop names.
	Parent   *Symbol
	Children []*Symbol
	// Occurrences has every mention in the program, declarations included, in the order of its Files.
	Occurrences []Occurrence

	object *resolve.Object
}

// An Occurrence is a mention of a symbol.
type Occurrence struct {
	// Span covers the name as it is written, quotes included.
	Span   source.Span
	Symbol *Symbol
	// Declares is set where the symbol is declared. An action is declared wherever a transition
	// offers it or a template is given it.
	Declares bool
}

// Symbols returns a file's imports and declarations in order, but for those that have no name yet.
// Their parameters, variables, states and columns are their Children.
func (p *Program) Symbols(file *source.File) []*Symbol {
	if f := p.index().files[file]; f != nil {
		return f.outline
	}
	return nil
}

// Actions returns the actions that the program's services and templates have.
func (p *Program) Actions() []*Symbol { return p.index().ordered[ActionSymbol] }

// Builtins returns the DECLARE templates, and then sequence, cycle and buffer.
func (p *Program) Builtins() []*Symbol { return p.index().ordered[BuiltinSymbol] }

// OccurrenceAt returns the mention of a symbol that an offset is in, or at the end of.
func (p *Program) OccurrenceAt(file *source.File, offset int) (Occurrence, bool) {
	f := p.index().files[file]
	if f == nil {
		return Occurrence{}, false
	}
	last := f.lastBefore(offset + 1)
	for _, token := range []int{last, f.written(last - 1)} {
		if token >= 0 && f.symbols[token] != nil && offset <= int(f.Tokens[token].End) {
			return f.occurrence(token), true
		}
	}
	return Occurrence{}, false
}
