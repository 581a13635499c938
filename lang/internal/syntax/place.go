package syntax

import (
	"math/bits"
	"reflect"
)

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
	// block is the statement's, if it has one, and expressions lists those that are in no other.
	block       reflect.Value
	expressions []Expression
	// inExpression is set while the walk is within one.
	inExpression bool
	// shared is set if later statements need the parse too, so that it has to be copied.
	shared bool
	// filled tells, for each struct in the order of the walk, which of its fields are not empty. The
	// first walk finds that out, and visited counts the structs of the current one.
	filled  []uint64
	visited int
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
	outer := p.inExpression
	if l.placed {
		node.Addr().Interface().(placed).place(p.File, p.tokens)
	}
	if l.isExpression && !outer {
		p.expressions, p.inExpression = append(p.expressions, node.Addr().Interface().(Expression)), true
	}
	if l.isBlock {
		p.block = node
	}
	for filled := p.filledFields(node, l); filled != 0; filled &= filled - 1 {
		f := &l.fields[bits.TrailingZeros64(filled)]
		p.field(node.FieldByIndex(f.index), f.holds)
	}
	p.inExpression = outer
}

func (p *placement) filledFields(node reflect.Value, l *layout) uint64 {
	if p.visited == len(p.filled) {
		var filled uint64
		for i, f := range l.fields {
			if !node.FieldByIndex(f.index).IsZero() {
				filled |= 1 << i
			}
		}
		p.filled = append(p.filled, filled)
	}
	p.visited++
	return p.filled[p.visited-1]
}

func (p *placement) field(v reflect.Value, l *layout) {
	switch v.Kind() {
	case reflect.Struct:
		p.value(v, l)
	case reflect.Pointer:
		v.Set(p.pointer(v, l))
	default:
		if p.shared {
			unshare(v)
		}
		for i := range v.Len() {
			p.field(v.Index(i), l)
		}
	}
}

// unshare moves a slice to an array of its own.
func unshare(list reflect.Value) {
	// Most have one element, and this way those need no second allocation for a header.
	if list.Len() == 1 {
		only := list.Index(0)
		list.SetZero()
		list.Grow(1)
		list.SetLen(1)
		list.Index(0).Set(only)
		return
	}
	list.Set(reflect.AppendSlice(reflect.Zero(list.Type()), list))
}
