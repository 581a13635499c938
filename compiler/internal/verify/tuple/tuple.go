// Package tuple stores long tuples that differ in few places as shared binary trees. Equal tuples
// have equal IDs, and changing one of n places takes log n time and space.
package tuple

import "example.com/compc/solver/budget"

// An ID names a tuple within its Table. A tuple of one place is a leaf. A longer one is a pair
// whose left half has size/2 places.
type ID int32

// Blank is the tuple, of any size, that holds nothing. It counts as good.
const Blank ID = 0

// A Table holds tuples. Each leaf is good or not, and a tuple is good if all its leaves are.
type Table struct {
	budget *budget.Budget
	cells  []cell
	good   []bool
	index  map[cell]ID
}

// A cell is a pair or, if left is negative, a leaf whose value is right.
type cell struct{ left, right ID }

const (
	goodLeaf ID = -1
	badLeaf  ID = -2
)

// NewTable returns a table that holds Blank alone.
func NewTable(b *budget.Budget) *Table {
	return &Table{budget: b, cells: []cell{{}}, good: []bool{true}, index: map[cell]ID{{}: Blank}}
}

func (t *Table) intern(c cell, good bool) ID {
	id, ok := t.index[c]
	if !ok {
		t.budget.Reserve(budget.MapEntry)
		id = ID(len(t.cells))
		t.cells, t.good, t.index[c] = append(t.cells, c), append(t.good, good), id
	}
	return id
}

// Leaf returns the tuple of one value.
func (t *Table) Leaf(value int32, good bool) ID {
	if good {
		return t.intern(cell{goodLeaf, ID(value)}, true)
	}
	return t.intern(cell{badLeaf, ID(value)}, false)
}

// Pair joins two halves.
func (t *Table) Pair(left, right ID) ID {
	return t.intern(cell{left, right}, t.good[left] && t.good[right])
}

// Join returns the tuple of the given leaves.
func (t *Table) Join(leaves []ID) ID {
	switch len(leaves) {
	case 0:
		return Blank
	case 1:
		return leaves[0]
	}
	return t.Pair(t.Join(leaves[:len(leaves)/2]), t.Join(leaves[len(leaves)/2:]))
}

// Good reports whether all of a tuple's leaves are good.
func (t *Table) Good(id ID) bool { return t.good[id] }

// Value returns the value of a leaf.
func (t *Table) Value(leaf ID) int32 { return int32(t.cells[leaf].right) }

// Halves takes a pair apart.
func (t *Table) Halves(pair ID) (left, right ID) { return t.cells[pair].left, t.cells[pair].right }

// Get returns the leaf at a place in a tuple of the given size.
func (t *Table) Get(id ID, size, place int) ID {
	for size > 1 {
		if half := size / 2; place < half {
			id, size = t.cells[id].left, half
		} else {
			id, size, place = t.cells[id].right, size-half, place-half
		}
	}
	return id
}

// Set returns a tuple of the given size with the leaf at one place replaced.
func (t *Table) Set(id ID, size, place int, leaf ID) ID {
	if size == 1 {
		return leaf
	}
	left, right := t.Halves(id)
	half := size / 2
	if place < half {
		return t.Pair(t.Set(left, half, place, leaf), right)
	}
	return t.Pair(left, t.Set(right, size-half, place-half, leaf))
}
