// Package bitset has sets of small numbers.
package bitset

import (
	"iter"
	"math/bits"

	"example.com/compc/solver/budget"
)

// A Set has a fixed capacity. Sets that meet in one operation have the same.
type Set []uint64

// New returns an empty set for the numbers below n.
func New(n int) Set { return make(Set, (n+63)/64) }

// Has reports whether i is in the set.
func (s Set) Has(i int32) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i in the set.
func (s Set) Add(i int32) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of the set.
func (s Set) Remove(i int32) { s[i>>6] &^= 1 << (i & 63) }

// Fill puts in every number that there is room for.
func (s Set) Fill() {
	for i := range s {
		s[i] = ^uint64(0)
	}
}

// Unite adds the members of t, and reports whether s changed.
func (s Set) Unite(t Set) (changed bool) {
	for i, word := range t {
		changed = changed || word&^s[i] != 0
		s[i] |= word
	}
	return changed
}

// Intersect drops what is not in t, and reports whether s changed.
func (s Set) Intersect(t Set) (changed bool) {
	for i, word := range t {
		changed = changed || s[i]&^word != 0
		s[i] &= word
	}
	return changed
}

// All yields the members in increasing order.
func (s Set) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// A Matrix is a list of sets in one allocation.
type Matrix struct {
	words []uint64
	width int
}

// NewMatrix returns rows empty sets for the numbers below n.
func NewMatrix(b *budget.Budget, rows, n int) Matrix {
	width := (n + 63) / 64
	return Matrix{budget.Make[uint64](b, rows*width), width}
}

// Row returns the i-th set.
func (m Matrix) Row(i int32) Set { return m.words[int(i)*m.width:][:m.width] }
