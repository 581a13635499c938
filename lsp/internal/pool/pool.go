// Package pool runs the solver's work under one memory budget, cheap work first.
//
// Nothing tells beforehand what work will cost, and a solve can neither pause nor be given more
// memory. So the budget is split into a few slots of different sizes, and work is tried in the
// largest that is free. Work that outgrows its slot starts again in a larger one. Work that has run
// for longer than the turn of some waiting work gives up its slot, and starts again later with a
// longer turn. Turns grow geometrically, so the time lost stays in proportion to the time needed.
package pool

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"time"

	"example.com/compc/lsp/internal/guard"
	"example.com/compc/solver"
)

// shares are the sizes of the slots, in parts of the whole budget, the largest first.
var shares = [...]int64{12, 2, 1, 1}

const (
	parts = 16
	// A first turn lasts firstTurn, and each later one growth times as long.
	firstTurn = 10 * time.Millisecond
	growth    = 4
	// Work that has run for this long is preempted only if no other can be.
	longRun = time.Second
)

var errInterrupted = errors.New("cheaper work is waiting")

// A Budget is the time for one try at one piece of work, and the memory for all work together.
type Budget struct {
	Time   time.Duration
	Memory int64
}

// Work must return promptly when its context ends, with the context's error, and with
// solver.ErrMemory when it needs more than the given bytes.
type Work func(ctx context.Context, memory int64) error

// A Pool is ready to use as it is.
type Pool struct {
	mu    sync.Mutex
	slots [len(shares)]*try
	// waiting is in the order of service.
	waiting []*try
	timer   *time.Timer
}

// A try is one attempt at a piece of work.
type try struct {
	// turn is longer than any earlier try ran. Work that has run for longer makes way for this try.
	turn time.Duration
	size int
	// outgrown is the largest share that proved too small.
	outgrown int64

	// granted is closed once slot and started are set.
	granted     chan struct{}
	slot        int
	started     time.Time
	cancel      context.CancelCauseFunc
	interrupted bool
}

// Do calls work, perhaps several times, until it ends by itself, the budget runs out or ctx ends.
// It returns the last error, which is a *guard.Panic after a panic. Size is a guess at the cost,
// which only breaks ties.
func (p *Pool) Do(ctx context.Context, budget Budget, size int, work Work) error {
	turn, outgrown := firstTurn, int64(0)
	for ctx.Err() == nil {
		run, cancel := context.WithCancelCause(ctx)
		t := &try{turn: turn, size: size, outgrown: outgrown, granted: make(chan struct{}), cancel: cancel}
		err := p.attempt(run, t, budget, work)
		cancel(nil)
		switch {
		case errors.Is(err, solver.ErrMemory) && t.slot > 0:
			outgrown = shares[t.slot]
		case !errors.Is(err, context.Canceled) || !errors.Is(context.Cause(run), errInterrupted):
			return err
		}
		for ran := time.Since(t.started); turn <= ran; {
			turn *= growth
		}
	}
	return ctx.Err()
}

func (p *Pool) attempt(ctx context.Context, t *try, budget Budget, work Work) error {
	p.enter(t)
	defer p.leave(t)
	select {
	case <-t.granted:
	case <-ctx.Done():
		return ctx.Err()
	}
	ctx, cancel := context.WithTimeout(ctx, budget.Time)
	defer cancel()
	return guard.Run(func() error { return work(yielding{ctx}, max(1, budget.Memory/parts*shares[t.slot])) })
}

// yielding lets other goroutines run whenever the solver looks whether it should stop. Otherwise,
// with every core solving, each step from an edit to its answer would wait out a time slice.
type yielding struct{ context.Context }

func (y yielding) Err() error {
	runtime.Gosched()
	return y.Context.Err()
}

// enter queues a try ahead of its equals, as the newest work is what the user is looking at.
func (p *Pool) enter(t *try) {
	p.mu.Lock()
	defer p.mu.Unlock()
	at, _ := slices.BinarySearchFunc(p.waiting, t, func(a, b *try) int {
		return cmp.Or(cmp.Compare(a.turn, b.turn), cmp.Compare(a.size, b.size))
	})
	p.waiting = slices.Insert(p.waiting, at, t)
	p.dispatch()
}

func (p *Pool) leave(t *try) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.slots[t.slot] == t {
		p.slots[t.slot] = nil
	} else {
		p.waiting = slices.DeleteFunc(p.waiting, func(other *try) bool { return other == t })
	}
	p.dispatch()
}

// dispatch fills the free slots, and frees one if waiting work deserves it.
func (p *Pool) dispatch() {
	for slot, running := range p.slots {
		if running != nil {
			continue
		}
		if at := p.nextFor(slot); at >= 0 {
			t := p.waiting[at]
			p.waiting = slices.Delete(p.waiting, at, at+1)
			p.slots[slot], t.slot, t.started = t, slot, time.Now()
			close(t.granted)
		}
	}
	if len(p.waiting) == 0 {
		return
	}
	if t := p.victim(); t != nil {
		t.interrupted = true
		t.cancel(errInterrupted)
	}
	if p.timer == nil {
		p.timer = time.AfterFunc(firstTurn/2, func() {
			p.mu.Lock()
			defer p.mu.Unlock()
			p.timer = nil
			p.dispatch()
		})
	}
}

// nextFor returns the index of the first waiting try that may fit a slot, or -1.
func (p *Pool) nextFor(slot int) int {
	return slices.IndexFunc(p.waiting, func(t *try) bool { return t.outgrown < shares[slot] })
}

// victim returns the running try that should make way, if one should: of those whose turn is over,
// the one with the least to lose.
func (p *Pool) victim() *try {
	var victim *try
	for slot, t := range p.slots {
		at := p.nextFor(slot)
		if t == nil || at < 0 {
			continue
		}
		next := p.waiting[at]
		over := !t.interrupted && time.Since(t.started) > next.turn
		if over && !p.hasCheaperVictim(t, next) && (victim == nil || t.started.After(victim.started)) {
			victim = t
		}
	}
	return victim
}

// hasCheaperVictim reports whether next can soon have a slot at less cost than t's.
func (p *Pool) hasCheaperVictim(t, next *try) bool {
	for slot, other := range p.slots {
		if other == nil || other == t || next.outgrown >= shares[slot] {
			continue
		}
		ran := time.Since(other.started)
		if time.Since(t.started) > longRun && other.started.After(t.started) && (ran < longRun || other.interrupted) {
			return true
		}
	}
	return false
}
