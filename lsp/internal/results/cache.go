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
	"example.com/compc/lsp/internal/broadcast"
	"example.com/compc/lsp/internal/meaning"
	"example.com/compc/lsp/internal/pool"
)

// maxIdle bounds the results that are kept though no document wants them.
const maxIdle = 512

// A Task is a checked task with its meaning.
type Task struct {
	*model.Task
	meaning.Meaning
}

// An Effort is how far the work on a task goes.
type Effort struct {
	pool.Budget
	// Gap is as in compiler.Options.
	Gap float64
}

// A Cache is safe for concurrent use.
type Cache struct {
	// Changed is notified whenever a result changes.
	Changed broadcast.Signal

	ctx  context.Context
	pool *pool.Pool
	log  func(error)

	mu      sync.Mutex
	effort  Effort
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

// NewCache returns a cache whose work ends with ctx. Panics in the solver go to log.
func NewCache(ctx context.Context, p *pool.Pool, effort Effort, log func(error)) *Cache {
	return &Cache{ctx: ctx, pool: p, effort: effort, log: log, wanted: map[string][]Task{}, entries: map[meaning.Key]*entry{}}
}

// Want replaces the tasks that an owner wants answered. It starts the work that is new, and cancels
// the work that nobody wants any more.
func (c *Cache) Want(owner string, tasks []Task) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, task := range tasks {
		e := c.entries[task.Key]
		if e == nil {
			e = &entry{}
			c.entries[task.Key] = e
		}
		e.wants++
		if e.idle != nil {
			c.idle.Remove(e.idle)
			e.idle = nil
		}
		c.ensure(e, values, task)
	}
	for _, task := range c.wanted[owner] {
		c.release(task.Key)
	}
	c.wanted[owner] = tasks
	if len(tasks) == 0 {
		delete(c.wanted, owner)
	}
	c.Changed.Notify()
}

func (c *Cache) release(key meaning.Key) {
	e := c.entries[key]
	e.wants--
	if e.wants > 0 {
		return
	}
	e.drop(func(j *job) bool { return !j.done })
	if e.jobs[values] == nil {
		delete(c.entries, key)
		return
	}
	e.idle = c.idle.PushFront(key)
	if c.idle.Len() > maxIdle {
		delete(c.entries, c.idle.Remove(c.idle.Back()).(meaning.Key))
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

// SetEffort starts again all work that a budget or the gap stopped, or may yet stop.
func (c *Cache) SetEffort(effort Effort) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if effort == c.effort {
		return
	}
	c.effort = effort
	for _, e := range c.entries {
		e.drop(func(j *job) bool { return !j.done || j.err != nil })
	}
	for _, tasks := range c.wanted {
		for _, task := range tasks {
			c.ensure(c.entries[task.Key], values, task)
		}
	}
	c.Changed.Notify()
}

// Running returns the wanted tasks whose answers are not yet final.
func (c *Cache) Running() []Task {
	c.mu.Lock()
	defer c.mu.Unlock()
	var running []Task
	for _, tasks := range c.wanted {
		for _, task := range tasks {
			if !c.status(task).Checked {
				running = append(running, task)
			}
		}
	}
	return running
}
