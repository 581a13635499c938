// Package budget stops the solver and the verifier when their time or memory runs out. It is
// exported for package compiler, and programs that use either package have no need of it.
//
// Any loop may stop, however deep, so a stop is a panic that Run turns back into an error. Memory
// is counted where tables grow and not read from the runtime, because several solves may share a
// process.
package budget

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrMemory is the error of work that needs more memory than it may have.
var ErrMemory = errors.New("the memory budget ran out")

const pollWork = 1 << 14

type stop struct{ err error }

// A Budget belongs to one goroutine. Only Check and the counting of memory may be used from others.
type Budget struct {
	ctx   context.Context
	limit int64
	used  *atomic.Int64
	own   atomic.Int64
	clock *clock
}

type clock struct {
	work, nextPoll int64
	onPoll         func()
}

// New returns a budget that ends with ctx and allows limit bytes, or any number if limit is 0.
func New(ctx context.Context, limit int64) *Budget {
	return &Budget{ctx: ctx, limit: limit, used: new(atomic.Int64), clock: &clock{}}
}

// Fork is like Scope, but the new budget counts its own work, and calls onPoll as that goes on.
func (b *Budget) Fork(onPoll func()) *Budget {
	fork := b.Scope()
	fork.clock = &clock{onPoll: onPoll}
	return fork
}

// Scope returns a budget that draws on b, and whose memory Close gives back all at once.
func (b *Budget) Scope() *Budget {
	return &Budget{ctx: b.ctx, limit: b.limit, used: b.used, clock: b.clock}
}

// Close releases all that was reserved through b itself.
func (b *Budget) Close() { b.used.Add(-b.own.Swap(0)) }

// Run calls work, and returns the reason if a budget stopped it.
func Run(work func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			err = r.err
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

// Stop abandons the work of the nearest Run.
func Stop(err error) { panic(stop{err}) }

// Tick counts n steps of some nanoseconds each, and stops the work if time is up.
func (b *Budget) Tick(n int) {
	b.clock.work += int64(n)
	if b.clock.work >= b.clock.nextPoll {
		b.poll()
	}
}

func (b *Budget) poll() {
	c := b.clock
	c.nextPoll = c.work + pollWork
	b.Check()
	if c.onPoll != nil {
		c.onPoll()
	}
}

// Work returns the steps counted so far. Unlike time, it is the same in every run.
func (b *Budget) Work() int64 { return b.clock.work }

// Check stops the work if time is up.
func (b *Budget) Check() {
	if err := b.ctx.Err(); err != nil {
		Stop(err)
	}
}

// Reserve counts bytes that are about to be allocated, and stops the work if they are too many.
func (b *Budget) Reserve(bytes int) {
	b.own.Add(int64(bytes))
	used := b.used.Add(int64(bytes))
	if b.limit > 0 && used > b.limit {
		b.Release(bytes)
		Stop(ErrMemory)
	}
}

// Affords reports whether bytes more would be within the limit.
func (b *Budget) Affords(bytes int) bool {
	return b.limit == 0 || b.used.Load()+int64(bytes) <= b.limit
}

// Release gives back bytes that are no longer in use.
func (b *Budget) Release(bytes int) {
	b.own.Add(int64(-bytes))
	b.used.Add(int64(-bytes))
}
