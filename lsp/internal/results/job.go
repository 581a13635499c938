package results

import (
	"context"
	"errors"

	"example.com/compc/compiler"
	"example.com/compc/lsp/internal/guard"
)

// A kind is a question about a task. Only values is asked of every task; the others are asked when
// their answers are first looked for.
type kind int

const (
	values kind = iota
	// exactValues decide the expect clauses that bounds cannot.
	exactValues
	explanation
)

// A finding is the answer to one kind of question. It holds no position, and so no source.
type finding struct {
	answer      *compiler.Answer
	explanation *keptExplanation
}

// kinds tells how each question is answered. The error is the reason for stopping early, if there is one.
var kinds = [...]func(context.Context, Task, compiler.Options) (finding, error){
	values: solve,
	exactValues: func(ctx context.Context, task Task, options compiler.Options) (finding, error) {
		options.Exact, options.Gap = true, 0
		return solve(ctx, task, options)
	},
	explanation: explain,
}

func solve(ctx context.Context, task Task, options compiler.Options) (finding, error) {
	answer := compiler.Solve(ctx, task.Task, options)
	return finding{answer: answer}, answer.Stopped
}

// A job is the work on one question. The cache's lock guards it.
type job struct {
	finding
	cancel context.CancelFunc
	// progress is the latest report of work that is not done.
	progress compiler.Progress
	done     bool
	err      error
}

// ensure returns the job for a question. If there is none it starts one, provided that the task is
// wanted, and otherwise returns a blank.
func (c *Cache) ensure(e *entry, k kind, task Task) *job {
	if e != nil && e.jobs[k] != nil {
		return e.jobs[k]
	}
	j := &job{}
	if e != nil && e.wants > 0 {
		var ctx context.Context
		ctx, j.cancel = context.WithCancel(c.ctx)
		e.jobs[k] = j
		go c.run(ctx, j, k, task, c.effort)
	}
	return j
}

func (c *Cache) run(ctx context.Context, j *job, k kind, task Task, effort Effort) {
	defer j.cancel()
	var found finding
	report := func(p compiler.Progress) { c.update(func() { j.progress = p }) }
	err := c.pool.Do(ctx, effort.Budget, task.Size(), func(ctx context.Context, memory int64) (err error) {
		found, err = kinds[k](ctx, task, compiler.Options{MaxMemory: memory, Gap: effort.Gap, Progress: report})
		return err
	})
	if errors.As(err, new(*guard.Panic)) {
		found = finding{}
		c.log(err)
	}
	if ctx.Err() == nil {
		c.update(func() { j.finding, j.progress, j.done, j.err = found, compiler.Progress{}, true, err })
	}
}

func (c *Cache) update(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
	c.Changed.Notify()
}

// Size is a rough measure of how costly a task may be.
func (t Task) Size() int { return len(t.Services) + len(t.Requirements) }
