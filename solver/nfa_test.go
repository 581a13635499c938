package solver

import "testing"

func TestGuessingPlanThatNeverSucceedsHasAGain(t *testing.T) {
	for clause, want := range map[string][2]string{"": {"0", "0"}, "ensure F ask": {"2", "-2"}} {
		task := load(t, `service desk { initial final state s { ask -> s cost 2  ship -> s cost 9 } }
			task t { require F ship  worth 5  `+clause+` }`)
		got := Solve(t.Context(), task, Options{NFA: true, Exact: true})
		if got.Gain == nil || [2]string{got.ExpectedCost.Low.RatString(), got.Gain.Low.RatString()} != want {
			t.Errorf("with %q the cost is %v and the gain %v, want %v", clause, got.ExpectedCost, got.Gain, want)
		}
	}
}
