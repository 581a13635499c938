// Package slab allocates many small slices at once.
package slab

import (
	"sync"

	"example.com/compc/solver/budget"
)

// maxChunk is a number of items that fills several huge pages.
const maxChunk = 1 << 21

// An Arena cuts small slices from large chunks, which can have huge pages. It is safe for
// concurrent use.
type Arena[T any] struct {
	Budget *budget.Budget

	lock  sync.Mutex
	spare []T
	given int
}

// Make returns n zero items.
func (a *Arena[T]) Make(n int) []T {
	a.lock.Lock()
	defer a.lock.Unlock()
	if n > len(a.spare) {
		a.spare = budget.Make[T](a.Budget, max(n, min(a.given/4, maxChunk)))
	}
	s := a.spare[:n:n]
	a.spare, a.given = a.spare[n:], a.given+n
	return s
}
