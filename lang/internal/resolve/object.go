// Package resolve binds each name in a program to its object, for the checker and the editor alike.
//
// The files share one outer scope, in which names are unique within their kind. Inside it nest a
// declaration's parameters, a body's variables, and the names that `in` binds. The walk is driven by
// the roles that the grammar gives its fields, so most syntax needs no case here. The walk also tells
// numbers, conditions, formulas and sets apart, and reports one that stands in another's place.
//
// A free name is one that is not in scope where it may stand for itself, such as an action. All free
// names with one text are one object. Whether a service offers it may depend on loops and tables, so
// the checker decides that.
package resolve

import (
	"slices"

	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/internal/table"
	"example.com/compc/lang/source"
)

// A Kind is what an object is.
type Kind uint8

// The kinds. Those up to Import are declarations.
const (
	Constant Kind = iota
	Table
	Formula
	Template
	Service
	Task
	Import

	Parameter
	Variable
	State
	// Bound is a name that `in` binds.
	Bound
	Column
	Measure
	Free
	Builtin

	kinds
)

func (k Kind) String() string {
	return [...]string{
		"constant", "table", "formula", "template", "service", "task", "import",
		"parameter", "variable", "state", "loop name", "column", "measure", "name", "built-in",
	}[k]
}

// An Object is what a name stands for.
type Object struct {
	Kind Kind
	Name string
	// File, Token and Range locate the name and all that declares it. A measure is declared by its
	// first amount, and a free name by its first offer, if any. Without a place, File is nil.
	File  *File
	Token int
	Range syntax.Range
	// Cell locates an action that only a table names.
	Cell source.Span
	// Index is its place among those of its kind that have the same Parent. For a bound name, it counts
	// the bound names around it.
	Index int
	// Parent is the declaration that it belongs to, and Children is the reverse.
	Parent   *Object
	Children []*Object
	// Scope is where a parameter, variable or bound name can be seen.
	Scope syntax.Range

	// Decl is set for a declaration, and Params has those of a formula or a template.
	Decl   *syntax.Decl
	Params []*Object
	// States and Variables are those of a body, by name.
	States, Variables map[string]*Object
	// Type is that of a template's parameter.
	Type string
	// Data is a table's content, or nil if it could not be read.
	Data *table.Table
	// Over is the table or the column that a bound name ranges over, if any.
	Over *Object
	// Set is the expression of a bound name's set.
	Set *syntax.Term
	// Implicit marks the `i` of `service press[3]`, which has no declaration of its own.
	Implicit bool
	// Function is set for a built-in.
	Function *Function
	// Uses are a constant's references to constants, or a formula's to formulas.
	Uses []Use

	// Broken marks a declaration that has an error, or depends on one that has.
	Broken bool
	Used   bool
	// Mentions counts the amounts of a measure, or the places where a free name has an index.
	Mentions int
	// Offered marks a free name that is an action, or that a template has as one. Unknown marks one
	// that stands where it should have been an action or a service.
	Offered, Unknown bool
	// Listed marks a free name or a service that stands for itself in a list, an index or a comparison.
	Listed bool
	// Computed marks an object that a name reaches without being bound to it, as a cell does, and also
	// that name's own object.
	Computed bool
}

// A Use is a reference to a declaration.
type Use struct {
	Target *Object
	Token  int
}

// NameSpan locates the declared name, or is zero.
func (o *Object) NameSpan() source.Span {
	switch {
	case o.Kind == Column:
		return o.Parent.Data.Columns[o.Index].Span
	case o.File == nil:
		return o.Cell
	}
	return o.File.Span(syntax.At(o.Token))
}

// ArrayIndex returns a service's implicit bound name, or nil.
func (o *Object) ArrayIndex() *Object {
	if i := slices.IndexFunc(o.Children, func(child *Object) bool { return child.Implicit }); i >= 0 {
		return o.Children[i]
	}
	return nil
}

// HasValue reports whether a name of the object stands for a value, and not for its own text.
func (o *Object) HasValue() bool {
	return o.Kind == Constant || o.Kind == Table || o.Kind == Parameter || o.Kind == Variable || o.Kind == Bound
}

// A File is a tree with its names bound.
type File struct {
	*syntax.File
	// Objects runs parallel to Tokens. It has nil for a name that is unknown or has an error.
	Objects []*Object
	// Offers marks the tokens that bring an action or a measure into being.
	Offers map[int]bool
	// Declared runs parallel to Decls.
	Declared []*Object
}

// Of returns the object of a name, or nil.
func (f *File) Of(name syntax.Name) *Object { return f.Objects[name.Token] }

// Mentions reports whether a name in a range has an object that matches.
func (f *File) Mentions(r syntax.Range, match func(*Object) bool) bool {
	for _, o := range f.Objects[r.First : r.Last+1] {
		if o != nil && match(o) {
			return true
		}
	}
	return false
}
