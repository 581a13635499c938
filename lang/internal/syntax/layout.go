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
	// isBlock is set if a field holds statements, and placed if the struct is a [placed].
	isBlock, placed bool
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
	l := &layout{typ: t, placed: reflect.PointerTo(t).Implements(reflect.TypeFor[placed]())}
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

// A placed is a node or a terminal that knows its tokens.
type placed interface {
	// place turns positions within a statement, which participle has given it, into the file's tokens.
	place(f *File, at positions)
}

// positions has the tokens of a statement. They are counted from 1, so that no parsed node is a zero value.
type positions []int32

func (p positions) token(position int) int { return int(p[position-1]) }

// A placement fits the parse of a shape to one statement.
type placement struct {
	*File
	tokens positions
	// shared is set if other statements need the parse too, so that it has to be copied.
	shared bool
	// block is the statement's, once that is found.
	block reflect.Value
}

// pointer places the struct that a pointer leads to, and returns the same pointer or one to a copy.
func (p *placement) pointer(node reflect.Value, l *layout) reflect.Value {
	if p.shared {
		original := node
		node = reflect.New(l.typ)
		node.Elem().Set(original.Elem())
	}
	p.value(node.Elem(), l)
	return node
}

func (p *placement) value(node reflect.Value, l *layout) {
	if l.placed {
		node.Addr().Interface().(placed).place(p.File, p.tokens)
	}
	if l.isBlock {
		p.block = node
	}
	for i := range l.fields {
		p.field(node.FieldByIndex(l.fields[i].index), l.fields[i].holds)
	}
}

func (p *placement) field(v reflect.Value, l *layout) {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		// An optional node that is left out is a zero value.
		if !v.IsZero() {
			p.value(v, l)
		}
	case v.IsNil():
	case kind == reflect.Pointer:
		v.Set(p.pointer(v, l))
	default:
		if p.shared {
			// With no room to spare, growing has to move the elements.
			v.SetCap(v.Len())
			v.Grow(1)
		}
		for i := range v.Len() {
			p.field(v.Index(i), l)
		}
	}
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
