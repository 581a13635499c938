package solver

import (
	"math/big"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"example.com/compc/lang/model"
)

// Each task is large enough for the engines to take turns, and has many optimal orchestrators.
func TestRaceIsTheSameOnOneCoreAndTwo(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range []struct {
		name, spec string
		searched   bool
	}{
		{"search wins", lines(40, flaky) + "task t {" + lines(40, "require exactly(1, j#)") + "}", true},
		{"enumeration wins", wornPresses(7), false},
	} {
		t.Run(c.name, func(t *testing.T) {
			task := load(t, c.spec)
			var answers []*Answer
			for _, cores := range []int{1, 2} {
				runtime.GOMAXPROCS(cores)
				answer := Solve(t.Context(), task, Options{Controller: true})
				raced := slices.ContainsFunc(answer.Stats.Phases, func(p Phase) bool { return p.Name == "search" })
				if !raced || slices.Contains(answer.Stats.Rules, "bounded search") != c.searched {
					t.Fatalf("the race went otherwise: %+v", answer.Stats)
				}
				answer.Stats.Phases = nil
				answers = append(answers, answer)
			}
			if !reflect.DeepEqual(answers[0], answers[1]) {
				t.Errorf("one core gives %+v, and two give %+v", answers[0], answers[1])
			}
		})
	}
}

// The bound of a state, 100/19 · 1e308, is past the range of floats.
func TestSearchWithCostsPastTheRangeOfFloats(t *testing.T) {
	task := load(t, `
		service v0 {
			initial final state s0 { c -> s0: 0.81 | s1: 0.09 | s2: 0.1 cost 1e308 }
			state s1 { d -> s0  b -> s0: 0.5 | s2: 0.5 }
			final state s2
		}
		service v1 {
			initial final state s0 { c -> s1 }
			final state s1 { a -> s2: 0.9 | s1: 0.1 }
			final state s2 { z -> s0 }
		}
		task t { require G(c -> X(!c & !d)) & F(c & X F(b & X F(c | d))) }`)
	truth := Solve(t.Context(), task, Options{Full: true, Exact: true}).Result
	if truth.Verdict != model.Possible || truth.Probability.Low.Cmp(big.NewRat(9, 19)) != 0 {
		t.Fatalf("the probability is %v, want 9/19", truth.Probability)
	}
	for _, options := range []Options{{}, {Exact: true}} {
		for _, groupStates := range []int{0, 1} {
			answer := searchAlone(task, options, groupStates, func(r Result) {
				if fault := contradiction(r, truth); fault != "" {
					t.Error(fault)
				}
			})
			if fault := shortfall(answer, truth, options); fault != "" {
				t.Error(fault)
			}
		}
	}
}
