// Package meter holds long work to a time and a memory budget.
//
// Work that runs out is abandoned by a panic that only [Meter.Run] sees, so deep recursion needs no
// error returns and cannot go on with a half-made result.
package meter

import (
	"context"
	"time"

	"example.com/compc/solver"
)

const (
	pollEvery   = 1 << 14
	reportEvery = 200 * time.Millisecond
)

// A Meter counts the work and memory of one goroutine.
type Meter struct {
	// Progress, if set, is called a few times a second.
	Progress func()

	ctx         context.Context
	used, limit int64
	untilPoll   int
	reported    time.Time
}

// New returns a meter that allows maxMemory bytes, or any amount if that is zero.
func New(ctx context.Context, maxMemory int64) *Meter {
	return &Meter{ctx: ctx, limit: maxMemory, reported: time.Now()}
}

type stop struct{ reason error }

// Run calls work, and returns [solver.ErrMemory] or the context's error if that cut it short.
// Whatever uses the meter must be called from within Run.
func (m *Meter) Run(work func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			err = r.reason
		default:
			panic(r)
		}
	}()
	m.poll()
	work()
	return nil
}

// Work counts steps of some tens of nanoseconds each.
func (m *Meter) Work(steps int) {
	if m.untilPoll -= steps; m.untilPoll < 0 {
		m.poll()
	}
}

func (m *Meter) poll() {
	m.untilPoll = pollEvery
	if err := m.ctx.Err(); err != nil {
		panic(stop{err})
	}
	if m.Progress != nil && time.Since(m.reported) >= reportEvery {
		m.reported = time.Now()
		m.Progress()
	}
}

// Take counts bytes that are about to be allocated, and the work of filling them.
func (m *Meter) Take(bytes int) {
	if m.used += int64(bytes); m.limit > 0 && m.used > m.limit {
		panic(stop{solver.ErrMemory})
	}
	m.Work(1 + bytes/64)
}

// Release gives back bytes that were taken.
func (m *Meter) Release(bytes int) { m.used -= int64(bytes) }
