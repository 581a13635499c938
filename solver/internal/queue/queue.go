// Package queue is a priority queue that, unlike container/heap, does not box its items.
package queue

import "example.com/compc/solver/budget"

// A Queue hands out its least item first.
type Queue[T any] struct {
	budget *budget.Budget
	items  []T
	less   func(x, y *T) bool
}

// New returns an empty queue.
func New[T any](b *budget.Budget, less func(x, y *T) bool) *Queue[T] {
	return &Queue[T]{budget: b, less: less}
}

// Len returns the number of items.
func (q *Queue[T]) Len() int { return len(q.items) }

// Push adds an item.
func (q *Queue[T]) Push(item T) {
	q.items = budget.Append(q.budget, q.items, item)
	for i := len(q.items) - 1; i > 0 && q.less(&q.items[i], &q.items[(i-1)/2]); i = (i - 1) / 2 {
		q.items[i], q.items[(i-1)/2] = q.items[(i-1)/2], q.items[i]
	}
}

// Pop removes and returns the least item.
func (q *Queue[T]) Pop() T {
	q.budget.Tick(budget.Lookup)
	least, last := q.items[0], len(q.items)-1
	q.items[0], q.items = q.items[last], q.items[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && q.less(&q.items[child+1], &q.items[child]) {
			child++
		}
		if !q.less(&q.items[child], &q.items[i]) {
			break
		}
		q.items[i], q.items[child] = q.items[child], q.items[i]
	}
	return least
}
