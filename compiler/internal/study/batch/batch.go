// Package batch runs independent jobs on all cores, within one budget of time and memory, so that a
// costly job does not cost the others their results. It takes up to three passes:
//
//  1. If there is a deadline, every job gets an equal slice of a quarter of the time.
//  2. Those that are left get as long as they need, each with its core's share of the memory.
//  3. Those for which that share was too small run one at a time, with all the memory.
package batch

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"example.com/compc/solver"
)

// Work makes an attempt at a job. If it is cut short, it returns [solver.ErrMemory] or the
// context's error. A memory of zero means no bound.
type Work func(ctx context.Context, job int, memory int64) error

type batch struct {
	ctx      context.Context
	memory   int64
	work     Work
	progress func(done, total int)

	mutex sync.Mutex
	done  int
	// stopped holds the result of each job's last attempt, and shared whether that had only a share
	// of the memory.
	stopped []error
	shared  []bool
}

// Run attempts each of the jobs at least once, even after the context has ended. Progress, if set,
// is never called concurrently.
func Run(ctx context.Context, jobs int, memory int64, progress func(done, total int), work Work) {
	b := &batch{ctx: ctx, memory: memory, work: work, progress: progress, stopped: make([]error, jobs), shared: make([]bool, jobs)}
	cores, chosen := runtime.GOMAXPROCS(0), func(int) bool { return true }
	if deadline, ok := ctx.Deadline(); ok && jobs > cores {
		slice := time.Until(deadline) / 4 / time.Duration(jobs) * time.Duration(cores)
		b.pass(chosen, cores, func(bool) time.Time { return time.Now().Add(slice) })
		chosen = func(job int) bool { return ctx.Err() == nil && errors.Is(b.stopped[job], context.DeadlineExceeded) }
	}
	b.pass(chosen, cores, b.mostOfTheTime)
	b.pass(func(job int) bool {
		return ctx.Err() == nil && b.shared[job] && errors.Is(b.stopped[job], solver.ErrMemory)
	}, 1, b.mostOfTheTime)
}

// mostOfTheTime keeps a tenth back if other jobs are waiting. It is zero if there is no deadline.
func (b *batch) mostOfTheTime(othersWait bool) time.Time {
	deadline, ok := b.ctx.Deadline()
	if ok && othersWait {
		return deadline.Add(-time.Until(deadline) / 10)
	}
	return deadline
}

func (b *batch) pass(chosen func(job int) bool, cores int, deadline func(othersWait bool) time.Time) {
	var jobs []int
	for job := range b.stopped {
		if chosen(job) {
			jobs = append(jobs, job)
		}
	}
	workers := min(cores, len(jobs))
	var next atomic.Int64
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(jobs); i = int(next.Add(1)) - 1 {
				b.attempt(jobs[i], workers, deadline(i+workers < len(jobs)))
			}
		})
	}
	group.Wait()
}

func (b *batch) attempt(job, workers int, deadline time.Time) {
	ctx := b.ctx
	if !deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline)
		defer cancel()
	}
	memory := b.memory
	if memory > 0 {
		memory = max(1, memory/int64(workers))
	}
	b.stopped[job], b.shared[job] = b.work(ctx, job, memory), workers > 1
	if b.stopped[job] == nil && b.progress != nil {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.done++
		b.progress(b.done, len(b.stopped))
	}
}
