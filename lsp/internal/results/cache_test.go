package results

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
	"example.com/compc/lsp/internal/meaning"
	"example.com/compc/lsp/internal/pool"
)

// A bench is a cache whose solver takes a second of fake time, and panics at a task with no name.
type bench struct {
	*Cache
	started, cancelled, logged atomic.Int32
}

func newBench(t *testing.T, timeout time.Duration) *bench {
	b := &bench{}
	t.Cleanup(func() { kinds[values] = solve })
	kinds[values] = func(ctx context.Context, task Task, _ compiler.Options) (finding, error) {
		b.started.Add(1)
		if task.Name == "" {
			panic("fault")
		}
		select {
		case <-time.After(time.Second):
		case <-ctx.Done():
		}
		if errors.Is(ctx.Err(), context.Canceled) {
			b.cancelled.Add(1)
		}
		return finding{answer: &compiler.Answer{Stopped: ctx.Err()}}, ctx.Err()
	}
	b.Cache = NewCache(t.Context(), new(pool.Pool), Effort{Budget: pool.Budget{Time: timeout, Memory: 1 << 20}}, func(error) { b.logged.Add(1) })
	return b
}

// want asks for the tasks with some meanings, lets time pass, and returns the counts so far.
func (b *bench) want(wait time.Duration, meanings ...uint64) [2]int32 {
	var tasks []Task
	for _, n := range meanings {
		tasks = append(tasks, taskOf(n))
	}
	b.Want("document", tasks)
	time.Sleep(wait)
	synctest.Wait()
	return [2]int32{b.started.Load(), b.cancelled.Load()}
}

func taskOf(n uint64) Task {
	return Task{&model.Task{Name: "t"}, meaning.Meaning{Key: meaning.Key{byte(n), byte(n >> 8)}}}
}

func TestWorkLivesAsLongAsItsMeaning(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(t, time.Minute)
		for i, step := range []struct {
			wait               time.Duration
			meanings           []uint64
			started, cancelled int32
		}{
			{0, []uint64{1, 2, 2}, 2, 0},
			{time.Second, []uint64{2, 3}, 3, 1},
			{0, nil, 3, 1},
			{0, []uint64{3, 2}, 3, 1},
			{time.Second, []uint64{1}, 4, 1},
		} {
			if got := b.want(step.wait, step.meanings...); got != [2]int32{step.started, step.cancelled} {
				t.Errorf("step %d: started and cancelled %v", i, got)
			}
		}
		for n := range uint64(2 * maxIdle) {
			b.want(time.Second, 10+n)
		}
		if len(b.entries) != maxIdle+1 {
			t.Errorf("%d results are kept", len(b.entries))
		}
	})
}

func TestNewBudgetSolvesAgainOnlyWhatRanOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(t, time.Millisecond)
		b.want(time.Second, 1)
		for _, timeout := range []time.Duration{time.Minute, time.Hour} {
			b.SetEffort(Effort{Budget: pool.Budget{Time: timeout, Memory: 1 << 20}})
			if got, status := b.want(time.Second, 1), b.Status(taskOf(1)); got[0] != 2 || !status.Solved || status.Answer.Stopped != nil {
				t.Errorf("with %v: %d solves and %+v", timeout, got[0], status)
			}
		}
	})
}

func TestPanicBecomesFailure(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, task := newBench(t, time.Minute), Task{Task: &model.Task{}}
		b.Want("document", []Task{task})
		synctest.Wait()
		if status := b.Status(task); status.Failure == nil || status.Label() != "unknown · internal error" || b.logged.Load() != 1 {
			t.Errorf("got %+v and %d log entries", status, b.logged.Load())
		}
	})
}

func TestLabelSaysWhatGrewWithoutItsLine(t *testing.T) {
	answer := &compiler.Answer{Stopped: context.DeadlineExceeded}
	answer.Stats.Growth = "Of `F a` (line 3) and `F b` (line 4, i = 2) there is much. It would help to drop one."
	want := "out of time · Of `F a` and `F b` (i = 2) there is much"
	if got := (Status{Answer: answer, Solved: true}).Label(); !strings.HasSuffix(got, want) {
		t.Errorf("got %q", got)
	}
}
