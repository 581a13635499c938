package batch_test

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"example.com/compc/compiler/internal/study/batch"
	"example.com/compc/solver"
)

func TestMemoryIsSharedAndThenGivenWhole(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	needs := []int64{10, 90, 10, 101, 60, 25}
	finished := make([]bool, len(needs))
	var granted atomic.Int64
	batch.Run(t.Context(), len(needs), 100, nil, func(_ context.Context, job int, memory int64) error {
		defer granted.Add(-memory)
		if granted.Add(memory) > 100 {
			t.Error("more memory was granted than there is")
		}
		runtime.Gosched()
		finished[job] = needs[job] <= memory
		if !finished[job] {
			return solver.ErrMemory
		}
		return nil
	})
	if want := []bool{true, true, true, false, true, true}; !slices.Equal(finished, want) {
		t.Errorf("finished %v, want %v", finished, want)
	}
}

func TestEndlessJobsDoNotStarveTheOthers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	synctest.Test(t, func(t *testing.T) {
		needs := slices.Concat([]time.Duration{20 * time.Second}, slices.Repeat([]time.Duration{time.Hour}, 20), []time.Duration{time.Second})
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		finished, told := make([]bool, len(needs)), 0
		batch.Run(ctx, len(needs), 0, func(done, _ int) { told = done }, func(ctx context.Context, job int, _ int64) error {
			select {
			case <-time.After(needs[job]):
				finished[job] = true
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
		if !finished[0] || !finished[len(needs)-1] || told != 2 {
			t.Errorf("finished %v, and told of %d", finished, told)
		}
	})
}
