package pool

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"example.com/compc/lsp/internal/guard"
	"example.com/compc/solver"
)

// The tests run on a fake clock.

var budget = Budget{Time: 10 * time.Second, Memory: 1600}

// needs returns work that takes some time and memory.
func needs(d time.Duration, bytes int64) Work {
	return func(ctx context.Context, memory int64) error {
		if memory < bytes {
			return solver.ErrMemory
		}
		select {
		case <-time.After(d):
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func TestCheapWorkGoesFirstAndAllWorkEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var p Pool
		var held atomic.Int64
		var group sync.WaitGroup
		for i := range 30 {
			group.Go(func() {
				length, want := time.Hour, context.DeadlineExceeded
				if i%2 == 0 {
					length, want = 9*time.Second, nil
				}
				err := p.Do(t.Context(), budget, 1, func(ctx context.Context, memory int64) error {
					defer held.Add(-memory)
					if held.Add(memory) > budget.Memory {
						t.Error("the slots together exceed the budget")
					}
					return needs(length, 1)(ctx, memory)
				})
				if !errors.Is(err, want) {
					t.Errorf("work of %v ended with %v", length, err)
				}
			})
		}
		for _, bytes := range []int64{1, 1, 1000, 1, 1000} {
			time.Sleep(3 * time.Second)
			start := time.Now()
			if err := p.Do(t.Context(), budget, 1, needs(time.Millisecond, bytes)); err != nil || time.Since(start) > 10*firstTurn {
				t.Errorf("cheap work of %d bytes took %v: %v", bytes, time.Since(start), err)
			}
		}
		group.Wait()
	})
}

func TestLoneWorkRunsOnceInTheLargestSlot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var given []int64
		err := new(Pool).Do(t.Context(), budget, 1, func(ctx context.Context, memory int64) error {
			given = append(given, memory)
			return needs(0, 1500)(ctx, memory)
		})
		if !errors.Is(err, solver.ErrMemory) || !slices.Equal(given, []int64{1200}) {
			t.Errorf("got %v after tries with %v", err, given)
		}
	})
}

func TestPanicAndCancellationFreeTheSlot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var p Pool
		if err := p.Do(t.Context(), budget, 1, func(context.Context, int64) error { panic("fault") }); !errors.As(err, new(*guard.Panic)) {
			t.Errorf("a panic gives %v", err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		var group sync.WaitGroup
		for range 10 {
			group.Go(func() {
				if err := p.Do(ctx, budget, 1, needs(time.Hour, 1)); !errors.Is(err, context.Canceled) {
					t.Errorf("cancelled work gives %v", err)
				}
			})
		}
		synctest.Wait()
		cancel()
		group.Wait()
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.slots != [len(shares)]*try{} || len(p.waiting) > 0 {
			t.Errorf("left running %v and waiting %v", p.slots, p.waiting)
		}
	})
}
