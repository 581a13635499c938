package solver

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"example.com/compc/lang/model"
)

// wornPresses is n presses that all differ, which no reduction makes small.
func wornPresses(n int) string {
	return lines(n, `service p# {
		initial final state fresh { stamp -> fresh: 0.5 | used: 0.5 cost 2.? }
		final state used { stamp -> used: 0.5 | worn: 0.5 cost 3.?  overhaul -> fresh cost 4 + # / 10 }
		final state worn { stamp -> worn cost 6  overhaul -> fresh cost 9 }
	}`) + "task t { require at_least(24, stamp) }"
}

// countdown ends after it has been asked a number of times, so that a test can stop at any point
// without a clock.
type countdown struct {
	context.Context
	left chan struct{}
}

func after(polls int) countdown {
	c := countdown{context.Background(), make(chan struct{}, polls)}
	for range polls {
		c.left <- struct{}{}
	}
	close(c.left)
	return c
}

func (c countdown) Err() error {
	if _, ok := <-c.left; ok {
		return nil
	}
	return context.DeadlineExceeded
}

func TestUnfinishedWorkProvesOnlyWhatIsTrue(t *testing.T) {
	task := load(t, wornPresses(7))
	truth := Solve(t.Context(), task, Options{Full: true, Exact: true}).Result
	stopped, bounded := 0, 0
	check := func(answer *Answer, reason error) (done bool) {
		if answer.Stopped == nil {
			return true
		}
		stopped++
		if fault := contradiction(answer.Result, truth); fault != "" || !errors.Is(answer.Stopped, reason) {
			t.Fatal(fault, answer.Stopped)
		}
		if cost := answer.ExpectedCost; cost != nil && cost.High != nil && !cost.Tight() {
			if cost.Low.Cmp(big.NewRat(48, 1)) >= 0 {
				bounded++
			}
			driven, fault := drive(task, answer.Controller)
			achieved := Solve(t.Context(), &model.Task{Services: []*model.Service{driven}, Requirements: task.Requirements}, Options{})
			if fault != "" || achieved.ExpectedCost.Low.Cmp(cost.High) > 0 {
				t.Fatalf("the controller so far costs %v, and the bounds are %v: %s", achieved.ExpectedCost, cost, fault)
			}
		}
		return false
	}
	for polls := 0; !check(Solve(after(polls), task, Options{Controller: true}), context.DeadlineExceeded); {
		polls = polls*2 + 1
	}
	for limit := int64(1); !check(Solve(t.Context(), task, Options{Controller: true, MaxMemory: limit}), ErrMemory); {
		limit *= 6
	}
	if stopped < 10 || bounded == 0 {
		t.Errorf("%d runs stopped, and %d of them with an orchestrator", stopped, bounded)
	}
}

func TestExplodingAutomaton(t *testing.T) {
	const worker = "service w { initial final state s { a -> s  b -> s cost 2 } }\n"
	formula := "F(a & " + strings.Repeat("X ", 40) + "last)"
	task := load(t, worker+"task t { require "+formula+" }")
	if answer := Solve(t.Context(), task, Options{Full: true, MaxMemory: 16 << 20}); !errors.Is(answer.Stopped, ErrMemory) || answer.Verdict != model.Unknown {
		t.Errorf("got %v, stopped by %v", answer.Verdict, answer.Stopped)
	}
	formulas := []*model.Formula{task.Requirements[0].Formula}
	if _, _, err := ShortestTrace(t.Context(), formulas, []string{"a", "b"}, 16<<20); !errors.Is(err, ErrMemory) {
		t.Errorf("ShortestTrace failed with %v", err)
	}

	// Few of its 2^40 states are reached where the other action is not on offer.
	narrow := load(t, worker+"task t { require G a & "+formula+" }")
	for _, nfa := range []bool{false, true} {
		if cost := Solve(t.Context(), narrow, Options{Exact: true, NFA: nfa}).ExpectedCost; cost.Low.Cmp(big.NewRat(41, 1)) != 0 {
			t.Errorf("the cost is %v, want 41", cost.Low)
		}
	}
}
