package syntax

import (
	"reflect"
	"slices"
	"strings"
)

// A layout describes the struct of a rule or a terminal.
type layout struct {
	typ reflect.Type
	// fields lists those that capture other nodes, and roles has the role of each @@ in order.
	fields []field
	roles  []Role
	// isBlock is set if a field holds statements. The others tell which interfaces the struct has.
	isBlock, placed, isExpression bool
}

type field struct {
	index []int
	role  Role
	// holds is the layout of what it captures.
	holds *layout
}

// describe records the layout of a struct, and of those that it uses.
func (g *grammar) describe(t reflect.Type) *layout {
	if l := g.layouts[t]; l != nil {
		return l
	}
	l, sample := &layout{typ: t}, reflect.New(t).Interface()
	_, l.placed = sample.(placed)
	_, l.isExpression = sample.(Expression)
	g.layouts[t], g.types[t.Name()] = l, t
	for _, f := range reflect.VisibleFields(t) {
		role, captures := Role(f.Tag.Get("role")), strings.Count(f.Tag.Get("parser"), "@@")
		if captures == 0 {
			continue
		}
		child := f.Type
		for child.Kind() != reflect.Struct {
			child = child.Elem()
		}
		l.fields = append(l.fields, field{f.Index, role, g.describe(child)})
		l.roles, l.isBlock = append(l.roles, slices.Repeat([]Role{role}, captures)...), l.isBlock || role.isStatement()
	}
	return l
}

// adopt appends a statement to the field of a block that holds its kind.
func adopt(block, statement reflect.Value) {
	for _, f := range language().layouts[block.Type()].fields {
		if f.holds.typ == statement.Type().Elem() {
			list := block.FieldByIndex(f.index)
			list.Grow(1)
			list.SetLen(list.Len() + 1)
			list.Index(list.Len() - 1).Set(statement)
		}
	}
}
