package conflict

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

// line returns a task of steps in a fixed order, with more requirements, all shuffled.
func line(t *testing.T, size int, more ...string) *model.Task {
	t.Helper()
	text := "template machine(job: action) { initial final state idle { job -> idle | broken } state broken { repair -> idle } }\n"
	requirements := append(slices.Clone(more), fmt.Sprint("F step", size))
	for i := 1; i <= size; i++ {
		text += fmt.Sprintf("service m%d = machine(step%[1]d)\n", i)
		if i > 1 {
			requirements = append(requirements, fmt.Sprintf("precedence(step%d, step%d)", i-1, i))
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(requirements), func(i, j int) { requirements[i], requirements[j] = requirements[j], requirements[i] })
	program := lang.Load("line.comp", []byte(text+"task t { require "+strings.Join(requirements, " require ")+" }"), lang.Options{})
	if diag.HasErrors(program.Diagnostics) {
		t.Fatal(program.Diagnostics)
	}
	return program.Spec.Tasks[0]
}

func TestLongTasksTakeFewProbes(t *testing.T) {
	for _, test := range []struct {
		steps int
		more  []string
		size  int
	}{
		{60, []string{"absence(step58)"}, 4},
		{60, []string{"absence(step5)"}, 57},
		{60, []string{"precedence(step11, step10)"}, 52},
		{14, []string{"F(step14 & X repair)", "G(step14 -> G !repair)"}, 2},
	} {
		probes := 0
		got := Find(t.Context(), line(t, test.steps, test.more...), Options{Progress: func(n int) { probes = n }})
		if len(got.Clauses) != test.size || got.Cause != Contradiction || !got.Minimal || got.Stopped != nil || probes > 50 {
			t.Errorf("%s: %d requirements with cause %d (minimal: %t) after %d probes, want %d",
				test.more, len(got.Clauses), got.Cause, got.Minimal, probes, test.size)
		}
	}
}

func TestAStoppedSearchKeepsAConflictAndClaimsNoMore(t *testing.T) {
	task := line(t, 12, "absence(step10)")
	whole := Find(t.Context(), task, Options{})
	for limit := 1; ; limit++ {
		ctx, cancel := context.WithCancel(t.Context())
		got := Find(ctx, task, Options{Progress: func(probes int) {
			if probes == limit {
				cancel()
			}
		}})
		cancel()
		for _, requirement := range whole.Clauses {
			if !slices.Contains(got.Clauses, requirement) {
				t.Fatalf("stopped at probe %d, the conflict lacks %s", limit, requirement.Span.Text())
			}
		}
		if got.Minimal && len(got.Clauses) > len(whole.Clauses) || got.Cause != Unknown && got.Cause != whole.Cause {
			t.Fatalf("stopped at probe %d, it claims too much: %+v", limit, got)
		}
		if got.Minimal && got.Cause != Unknown {
			return
		}
		if !errors.Is(got.Stopped, context.Canceled) {
			t.Fatalf("stopped at probe %d, the reason is %v", limit, got.Stopped)
		}
	}
}

func TestTheSearchHasALimitOfItsOwn(t *testing.T) {
	task := line(t, 30, "absence(step5)")
	f := &finder{prober: newProber(t.Context(), task, Options{}), task: task, clauses: Clauses(task)}
	f.Members, f.effort = members(task), 3*size(task)
	f.findClauses()
	if f.Minimal || !errors.Is(f.stopped(), ErrEffort) || f.probes > 20 {
		t.Errorf("after %d probes it stopped with %v (minimal: %t)", f.probes, f.stopped(), f.Minimal)
	}
	for _, clause := range Find(t.Context(), task, Options{}).Clauses {
		if !slices.Contains(f.Clauses, clause) {
			t.Errorf("the conflict lacks %s", clause.Span.Text())
		}
	}
}
