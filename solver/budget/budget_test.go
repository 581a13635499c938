package budget

import (
	"context"
	"errors"
	"testing"
)

func TestMemoryIsSharedAndGivenBack(t *testing.T) {
	b := New(t.Context(), 1000)
	scope := b.Scope()
	table := Make[int64](scope, 100)
	if err := Run(func() { Make[int64](b, 100) }); !errors.Is(err, ErrMemory) {
		t.Fatalf("got %v, want the memory to run out", err)
	}
	if !b.Affords(200) || b.Affords(201) {
		t.Error("a refused table was still counted")
	}
	// While a table grows, the old one and the new one both exist.
	if err := Run(func() { Append(scope, table, 1) }); !errors.Is(err, ErrMemory) {
		t.Errorf("got %v, want the memory to run out", err)
	}
	scope.Close()
	if !b.Affords(1000) {
		t.Error("closing the scope did not release its memory")
	}
}

func TestMapsAreCounted(t *testing.T) {
	b, m := New(t.Context(), 100*MapEntry), map[int]bool{}
	err := Run(func() {
		for i := range 1000 {
			Put(b, m, i, true)
		}
	})
	if !errors.Is(err, ErrMemory) || len(m) != 100 || b.Work() < 100*Lookup {
		t.Errorf("got %v after %d entries and %d steps", err, len(m), b.Work())
	}
}

func TestWorkStopsSoonAfterTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	root := New(ctx, 0)
	fork := root.Fork(cancel)
	err := Run(func() {
		for range 10 * pollWork {
			fork.Tick(1)
		}
	})
	if !errors.Is(err, context.Canceled) || fork.Work() > 2*pollWork || root.Work() != 0 {
		t.Errorf("got %v after %d steps, and %d of the root", err, fork.Work(), root.Work())
	}
}

func TestRunPassesOtherPanicsOn(t *testing.T) {
	defer func() {
		if r := recover(); r != "fault" {
			t.Errorf("recovered %v", r)
		}
	}()
	t.Errorf("Run returned %v", Run(func() { panic("fault") }))
}
