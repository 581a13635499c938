// Package results keeps the answers that open documents want, and solves for those it lacks.
//
// Everything is filed under a task's meaning, never its name or place. So a result cannot be stale,
// and work goes on exactly as long as some document has a task with its meaning.
package results

import (
	"container/list"
	"context"
	"sync"

	"example.com/compc/lang/model"
	"example.com/compc/lsp/internal/bell"
	"example.com/compc/lsp/internal/meaning"
	"example.com/compc/lsp/internal/pool"
)

// maxIdle bounds the results that are kept though no document wants them.
const maxIdle = 512

// A Task is a checked task with its meaning.
type Task struct {
	*model.Task
	Key meaning.Key
}

// A Board is safe for concurrent use.
type Board struct {
	// Changed rings whenever a result does.
	Changed bell.Bell

	ctx  context.Context
	pool *pool.Pool
	log  func(error)

	mu      sync.Mutex
	budget  pool.Budget
	wanted  map[string][]Task
	entries map[meaning.Key]*entry
	// idle has the keys of the entries that nobody wants, the most recent first.
	idle list.List
}

// An entry is all the work on one meaning.
type entry struct {
	// wants counts the wanted tasks with this meaning.
	wants int
	idle  *list.Element
	jobs  [len(kinds)]*job
}

// NewBoard returns a board whose work ends with ctx. Panics in the solver go to log.
func NewBoard(ctx context.Context, p *pool.Pool, budget pool.Budget, log func(error)) *Board {
	return &Board{ctx: ctx, pool: p, budget: budget, log: log, wanted: map[string][]Task{}, entries: map[meaning.Key]*entry{}}
}

// Want replaces the tasks that an owner wants answered. It starts the work that is new, and cancels
// the work that nobody wants any more.
func (b *Board) Want(owner string, tasks []Task) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, task := range tasks {
		e := b.entries[task.Key]
		if e == nil {
			e = &entry{}
			b.entries[task.Key] = e
		}
		if e.wants++; e.idle != nil {
			b.idle.Remove(e.idle)
			e.idle = nil
		}
		b.ensure(e, values, task)
	}
	for _, task := range b.wanted[owner] {
		b.release(task.Key)
	}
	if b.wanted[owner] = tasks; len(tasks) == 0 {
		delete(b.wanted, owner)
	}
	b.Changed.Ring()
}

func (b *Board) release(key meaning.Key) {
	e := b.entries[key]
	if e.wants--; e.wants > 0 {
		return
	}
	e.drop(func(j *job) bool { return !j.done })
	if e.jobs[values] == nil {
		delete(b.entries, key)
		return
	}
	e.idle = b.idle.PushFront(key)
	if b.idle.Len() > maxIdle {
		delete(b.entries, b.idle.Remove(b.idle.Back()).(meaning.Key))
	}
}

func (e *entry) drop(unwanted func(*job) bool) {
	for k, j := range e.jobs {
		if j != nil && unwanted(j) {
			j.cancel()
			e.jobs[k] = nil
		}
	}
}

// SetBudget starts again all work that a budget stopped or may yet stop.
func (b *Board) SetBudget(budget pool.Budget) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if budget == b.budget {
		return
	}
	b.budget = budget
	for _, e := range b.entries {
		e.drop(func(j *job) bool { return !j.done || j.err != nil })
	}
	for _, tasks := range b.wanted {
		for _, task := range tasks {
			b.ensure(b.entries[task.Key], values, task)
		}
	}
	b.Changed.Ring()
}

// Running returns the wanted tasks whose answers are not yet final.
func (b *Board) Running() []Task {
	b.mu.Lock()
	defer b.mu.Unlock()
	var running []Task
	for _, tasks := range b.wanted {
		for _, task := range tasks {
			if !b.status(task).Checked {
				running = append(running, task)
			}
		}
	}
	return running
}
