package compiler_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
)

// Each try succeeds, fails for good or must be repeated, so P = 3/4 and a success takes 2.5 tries.
const gambleSpec = `
service s {
  initial state idle { try -> won: 30% | lost: 10% | idle: 60% cost 0.1 }
  final state won
  state lost
}
task t { require F try }`

func simulated(ctx context.Context, t *testing.T, spec string, options compiler.SimulateOptions) *compiler.Simulation {
	t.Helper()
	task := compiler.Load("a.comp", []byte(spec), compiler.LoadOptions{}).Spec.Tasks[0]
	built, _ := compiler.Build(t.Context(), task, compiler.Options{})
	s, err := compiler.Simulate(ctx, task, built, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func covers(e *compiler.Estimate, truth float64) bool { return *e.Low <= truth && truth <= *e.High }

func TestSimulatedIntervalsCoverTheTruth(t *testing.T) {
	rates, costs := 0, 0
	for seed := range uint64(1000) {
		s := simulated(t.Context(), t, gambleSpec, compiler.SimulateOptions{Runs: 500, MaxSteps: 1000, Seed: seed})
		if covers(s.SuccessRate, 0.75) {
			rates++
		}
		if covers(s.MeanCost, 0.25) {
			costs++
		}
	}
	if min(rates, costs) < 925 || max(rates, costs) > 975 {
		t.Errorf("of 1000 intervals, %d cover the probability and %d the cost, want about 950", rates, costs)
	}
}

func TestSimulationIgnoresTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	options := compiler.SimulateOptions{Runs: 50_001, MaxSteps: 1000, Seed: 3, Traces: 5}
	one := simulated(t.Context(), t, gambleSpec, options)
	runtime.GOMAXPROCS(7)
	if many := simulated(t.Context(), t, gambleSpec, options); !reflect.DeepEqual(one, many) {
		t.Errorf("one core gives %+v, and seven give %+v", one, many)
	}
}

func TestSimulationAgreesWithItsTraces(t *testing.T) {
	s := simulated(t.Context(), t, gambleSpec, compiler.SimulateOptions{Runs: 300, MaxSteps: 3, Traces: 1000})
	ends, total := map[string]int{}, 0.0
	for _, trace := range s.Traces {
		last := trace.Steps[len(trace.Steps)-1].State
		if want := map[string]string{"won": "success", "lost": "failure", "idle": "capped"}[last]; trace.End != want || trace.Cost != float64(trace.Length)/10 {
			t.Fatalf("a trace is at odds with itself: %+v", trace)
		}
		ends[trace.End]++
		if trace.End == "success" {
			total += trace.Cost
		}
	}
	if want := map[string]int{"success": s.Successes, "failure": s.Failures, "capped": s.Capped}; !reflect.DeepEqual(ends, want) {
		t.Errorf("the traces end in %v, want %v", ends, want)
	}
	if mean := total / float64(s.Successes); math.Abs(mean-s.MeanCost.Value) > 1e-9 {
		t.Errorf("the mean cost is %v, want %v", s.MeanCost.Value, mean)
	}
	if s.SuccessRate.Value > 0.7 || !covers(s.SuccessRate, 0.75) {
		t.Errorf("the interval from %v to %v does not allow for the capped runs", *s.SuccessRate.Low, *s.SuccessRate.High)
	}
}

func TestSimulationPicksUnweightedOutcomesEqually(t *testing.T) {
	const spec = `service s { initial state a { go -> b | c | d } final state b state c state d } task t { require go }`
	s := simulated(t.Context(), t, spec, compiler.SimulateOptions{Runs: 100_000, MaxSteps: 1})
	if s.Outcomes != compiler.OutcomesUniform || s.Capped != 0 || math.Abs(s.SuccessRate.Value-1.0/3) > 0.005 {
		t.Errorf("got %+v with a rate of %v", s, s.SuccessRate.Value)
	}
}

func TestSimulationTellsThatItStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := simulated(ctx, t, gambleSpec, compiler.SimulateOptions{Runs: math.MaxInt, MaxSteps: 1000, Progress: func(int) { cancel() }})
	if s.Stopped != compiler.StoppedByInterrupt || s.Runs == 0 || s.Runs != s.Successes+s.Failures {
		t.Errorf("got %+v", s)
	}
}

func TestSimulationEndsAtTheFirstSuccess(t *testing.T) {
	const spec = `service m { initial final state s { a -> s cost 1, time 2 } } task t { require F(a & X a) limit time <= %d }`
	goesOn := &orchestrator.Orchestrator{Unproven: true, Nodes: []orchestrator.Node{
		{Service: "m", Action: "a", Next: map[string]int{"s": 1}},
		{Service: "m", Action: "a", Next: map[string]int{"s": 2}},
		{Service: "m", Action: "a", Next: map[string]int{"s": 3}},
		{End: orchestrator.Failure},
	}}
	for limit, want := range map[int]string{4: "success after 2", 3: "failure after 3"} {
		s, err := compiler.Simulate(t.Context(), taskOf(t, fmt.Sprintf(spec, limit)), goesOn, compiler.SimulateOptions{Runs: 3, MaxSteps: 9, Traces: 3})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(s.Traces[2].End, " after ", s.Traces[2].Length); got != want {
			t.Errorf("with a limit of %d: %s, want %s", limit, got, want)
		}
	}
}

func TestSimulationGivesEveryTotal(t *testing.T) {
	const spec = `service s {
			var tries: 0..2 = 0
			initial state idle { try when tries < 2 -> won: 50% | idle(tries = tries + 1): 50% cost 4, time 1  undo -> off cost 10, co2 3 }
			final state won
			state off
		}
		task t { ensure F(s is won | s is off)  minimize cost + time, time  worth 100 }`
	s := simulated(t.Context(), t, spec, compiler.SimulateOptions{Runs: 20_000, MaxSteps: 9})
	// It tries twice, and then has to undo.
	want := map[string][3]float64{"cost + time": {20.0 / 3, 20, 10}, "time": {4.0 / 3, 2, 1.5}, "cost": {16.0 / 3, 18, 8.5}, "co2": {0, 3, 0.75}}
	for i, total := range s.Totals {
		for j, got := range []*compiler.Estimate{total.Success, total.Failure, total.All} {
			if truth := want[total.Name][j]; math.Abs(got.Value-truth) > 0.03*truth || total.Objective != (i < 2) {
				t.Errorf("%+v has %v, want %v", total, got.Value, truth)
			}
		}
	}
	if len(s.Totals) != len(want) || math.Abs(s.Gain.Value-65) > 1 {
		t.Errorf("got %d totals and a gain of %v", len(s.Totals), s.Gain.Value)
	}
}
