package controller

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/intern"
)

// A Cell is a place in a controller's memory, with its first value.
type Cell struct {
	Name, First string
}

// Otherwise is the Report of the first edge of a node that recalls. It stands for the values that
// the other edges do not list.
const Otherwise = "*"

// A memory packs a node and the values of the cells into a key.
type memory struct {
	layout intern.Layout
	node   intern.Field
	fields map[*Cell]intern.Field
	// values lists those of each cell, from its first.
	values  map[*Cell][]string
	numbers map[Cell]int32
}

func newMemory(b *budget.Budget, nodes []Node) *memory {
	m := &memory{fields: map[*Cell]intern.Field{}, values: map[*Cell][]string{}, numbers: map[Cell]int32{}}
	m.node = m.layout.Field(len(nodes))
	var cells []*Cell
	add := func(cell *Cell, value string) {
		if _, known := m.numbers[Cell{cell.Name, value}]; !known {
			m.numbers[Cell{cell.Name, value}] = int32(len(m.values[cell]))
			m.values[cell] = append(m.values[cell], value)
		}
	}
	for _, node := range nodes {
		b.Tick(2 * budget.Lookup)
		if node.Cell != nil && m.values[node.Cell] == nil {
			cells = append(cells, node.Cell)
			add(node.Cell, node.Cell.First)
		}
		if node.Stores {
			add(node.Cell, node.Next[0].Report)
		}
	}
	for _, cell := range cells {
		m.fields[cell] = m.layout.Field(len(m.values[cell]) - 1)
	}
	return m
}

// settle moves a key to a node, and on to the first that does not use the memory.
func (m *memory) settle(key []uint64, nodes []Node, at int) {
	for node := &nodes[at]; node.Cell != nil; node = &nodes[at] {
		field, edge := m.fields[node.Cell], 0
		if node.Stores {
			field.Set(key, m.numbers[Cell{node.Cell.Name, node.Next[0].Report}])
		} else {
			value := m.values[node.Cell][field.Get(key)]
			edge = max(0, slices.IndexFunc(node.Next, func(e Edge) bool { return e.Report == value }))
		}
		at = node.Next[edge].Node
	}
	if nodes[at].Service == nil {
		clear(key)
	}
	m.node.Set(key, int32(at))
}

// Flatten returns the minimal controller without memory that acts like one with it, or nil if it
// meets more than limit pairs of a node and a memory on the way.
func Flatten(b *budget.Budget, nodes []Node, limit int) []Node {
	scratch := b.Scope()
	defer scratch.Close()
	m := newMemory(scratch, nodes)
	pairs, key := intern.New(scratch, m.layout.Width()), make([]uint64, m.layout.Width())
	m.settle(key, nodes, 0)
	pairs.Add(key)
	var flat []Node
	for len(flat) < pairs.Len() {
		if pairs.Len() > limit {
			return nil
		}
		from := pairs.Key(int32(len(flat)))
		node := nodes[m.node.Get(from)]
		node.Next = budget.Append(scratch, nil, node.Next...)
		for k, edge := range node.Next {
			scratch.Tick(4*budget.Lookup + len(key))
			copy(key, from)
			m.settle(key, nodes, edge.Node)
			id, _ := pairs.Add(key)
			node.Next[k].Node = int(id)
		}
		flat = budget.Append(scratch, flat, node)
	}
	return minimize(b, scratch, flat)
}
