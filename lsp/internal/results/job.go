package results

import (
	"context"
	"errors"

	"example.com/compc/compiler"
	"example.com/compc/lsp/internal/guard"
	"example.com/compc/lsp/internal/pool"
)

// A kind is a question about a task. Only values is asked of every task; the others are asked when
// their answers are first looked for.
type kind int

const (
	values kind = iota
	// exactValues decide the expect clauses that bounds cannot.
	exactValues
	firstSteps
	reasons
)

// A finding is the answer to one kind of question. It holds no position, and so no source.
type finding struct {
	answer  *compiler.Answer
	steps   Steps
	reasons *keptReasons
}

// kinds tells how each question is answered. The error is that of the budget, if one ran out.
var kinds = [...]func(context.Context, Task, compiler.Options) (finding, error){
	values: solve,
	exactValues: func(ctx context.Context, task Task, options compiler.Options) (finding, error) {
		options.Exact = true
		return solve(ctx, task, options)
	},
	firstSteps: findSteps,
	reasons:    findReasons,
}

func solve(ctx context.Context, task Task, options compiler.Options) (finding, error) {
	answer := compiler.Solve(ctx, task.Task, options)
	return finding{answer: answer}, answer.Stopped
}

// A job is the work on one question. The board's lock guards it.
type job struct {
	finding
	cancel context.CancelFunc
	// progress is the latest word of work that is not done.
	progress compiler.Progress
	done     bool
	err      error
}

// ensure returns the job for a question. If there is none it starts one, provided that the task is
// wanted, and otherwise returns a blank.
func (b *Board) ensure(e *entry, k kind, task Task) *job {
	if e != nil && e.jobs[k] != nil {
		return e.jobs[k]
	}
	j := &job{}
	if e != nil && e.wants > 0 {
		var ctx context.Context
		ctx, j.cancel = context.WithCancel(b.ctx)
		e.jobs[k] = j
		go b.run(ctx, j, k, task, b.budget)
	}
	return j
}

func (b *Board) run(ctx context.Context, j *job, k kind, task Task, budget pool.Budget) {
	defer j.cancel()
	var found finding
	report := func(p compiler.Progress) { b.update(func() { j.progress = p }) }
	err := b.pool.Do(ctx, budget, task.Size(), func(ctx context.Context, memory int64) (err error) {
		found, err = kinds[k](ctx, task, compiler.Options{MaxMemory: memory, Progress: report})
		return err
	})
	if errors.As(err, new(*guard.Panic)) {
		found = finding{}
		b.log(err)
	}
	if ctx.Err() == nil {
		b.update(func() { j.finding, j.progress, j.done, j.err = found, compiler.Progress{}, true, err })
	}
}

func (b *Board) update(change func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	change()
	b.Changed.Ring()
}

// Size is a rough measure of how costly a task may be.
func (t Task) Size() int { return len(t.Services) + len(t.Requirements) }
