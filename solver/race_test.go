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
	shop := func(name, price string) string {
		return "service " + name + " { initial final state idle {" + lines(40, "j# -> idle: 0.9 | broken: 0.1 cost "+price) + "} state broken { fix -> idle } }\n"
	}
	for _, c := range []struct {
		name, spec string
		gap        float64
		rule       string
	}{
		{"search wins", shop("a", "?") + shop("b", "5") + "task t {" + lines(40, "require exactly(1, j#)") + "}", 0, "bounded search"},
		{"enumeration wins", wornPresses(7), 0, "retired services"},
		{"plans reach the gap", flexibleShop(30, "0") + "task t { require sequence(i in 1..30: j[i]) }", 0.02, "plans and prices"},
	} {
		t.Run(c.name, func(t *testing.T) {
			task := load(t, c.spec)
			var answers []*Answer
			for _, cores := range []int{1, 2} {
				runtime.GOMAXPROCS(cores)
				answer := Solve(t.Context(), task, Options{Controller: true, Gap: c.gap})
				raced := slices.ContainsFunc(answer.Stats.Phases, func(p Phase) bool { return p.Name == "search" })
				if !raced || !slices.Contains(answer.Stats.Rules, c.rule) {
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
