package solver

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"example.com/compc/lang/model"
)

// flexibleShop is machines that warm up and can each do four of n jobs. Every job loses the share
// scrap of the machines.
func flexibleShop(n int, scrap string) string {
	rng := rand.New(rand.NewPCG(uint64(n), 3))
	var text strings.Builder
	for m := range n / 2 {
		fmt.Fprintf(&text, "service m%d { initial final state off { warm -> on cost %d } final state on {\n", m, 3+rng.IntN(10))
		risk := 2 + rng.IntN(29)
		for _, offset := range []int{0, 1, 2 + rng.IntN(n/2-1), n/2 + 1 + rng.IntN(n/2-1)} {
			fmt.Fprintf(&text, "  j[%d] -> on: 1 - %[2]d%% - %[3]s | broken: %[2]d%% | lost: %[3]s cost %d, time %d\n",
				1+(2*m+offset)%n, risk, scrap, 1+rng.IntN(9), 1+rng.IntN(2))
		}
		fmt.Fprintf(&text, "} state broken { repair -> off cost %d, time 3 } state lost }\n", 5+rng.IntN(16))
	}
	return text.String()
}

func TestGapIsReached(t *testing.T) {
	const line = "task t { require sequence(i in 1..40: j[i]) %s }"
	shop := func(scrap, clause string) string { return flexibleShop(40, scrap) + fmt.Sprintf(line, clause) }
	for _, c := range []struct {
		name, spec string
		worstCase  bool
		verdict    model.Verdict
		maxNodes   int
	}{
		{"wear", wornPresses(18), false, model.Realizable, 1000},
		{"shop", shop("0", ""), false, model.Realizable, 1000},
		{"worst case", shop("0", ""), true, model.Realizable, 1000},
		{"scrap", shop("0.1%", ""), false, model.Possible, 1000},
		{"worth", shop("0", "worth 3000"), false, model.Realizable, 1000},
		{"deadline", shop("0", "limit time <= 130"), false, model.Possible, 10000},
	} {
		t.Run(c.name, func(t *testing.T) {
			task, options := load(t, c.spec), Options{Gap: 0.03, Controller: true, WorstCase: c.worstCase, MaxMemory: 256 << 20}
			answer := Solve(t.Context(), task, options)
			if !errors.Is(answer.Stopped, ErrGap) || answer.Verdict != c.verdict || answer.Plan.Gap.Cmp(big.NewRat(3, 100)) > 0 {
				t.Fatalf("got %+v, stopped by %v", answer.Result, answer.Stopped)
			}
			if nodes := len(answer.Controller.Nodes); nodes > c.maxNodes {
				t.Errorf("the controller has %d nodes", nodes)
			}
			for _, cost := range []*Value{answer.ExpectedCost, answer.WorstCaseCost} {
				if cost != nil && c.verdict == model.Realizable && task.Worth == nil && cost.High.Cmp(answer.Plan.Cost.High) != 0 {
					t.Errorf("the upper bound %v is not the plan's %v", cost.High, answer.Plan.Cost.High)
				}
			}
			options.Controller = false
			if again := Solve(t.Context(), task, options); !reflect.DeepEqual(again.Result, answer.Result) {
				t.Errorf("with no controller the result is %+v, and with one %+v", again.Result, answer.Result)
			}
		})
	}
}

func TestGapLeavesSmallTasksExact(t *testing.T) {
	if answer := Solve(t.Context(), load(t, wornPresses(3)), Options{Gap: 0.5}); answer.Stopped != nil || answer.Plan != nil || !answer.ExpectedCost.Tight() {
		t.Errorf("got %+v, stopped by %v", answer.Result, answer.Stopped)
	}
}

func TestGrowthNamesTheCause(t *testing.T) {
	const worker = "service w { initial final state s { a -> s, time 1.0001  b -> s cost 2, time 1.3  c -> s, time 0.70007 } }\n"
	for _, c := range []struct{ spec, want string }{
		{wornPresses(18) + "\nservice idle { initial final state s }", "The states of `p"},
		{worker + "task t {\nrequire F c\nrequire F(a & " + strings.Repeat("X ", 40) + "last) }", "the largest is `F(a & X X X X X X X X X X X X X X X X X X X X X…` (line 4)"},
		{worker + "task t {\nrequire F c\nrequire at_least(400, a)\nrequire at_least(300, b) }", "how far `at_least("},
		{worker + "task t { require F a\nlimit time <= 900 }", "What is left of `limit time <= 900` (line 3)"},
		{lines(30, "service s# { initial final state s { j# -> s } }") + "task t {" + lines(30, "require F j#") + "}", "too many orders, among them `F j"},
		{"service w { var n: 0..20000 = 0 initial final state s { a when n < 20000 -> s(n = n + 1) } }\ntask t { require F(w.n == 20000) }", "`w` alone has 20001 states"},
	} {
		answer := Solve(t.Context(), load(t, c.spec), Options{Full: true, MaxMemory: 4 << 20})
		if !errors.Is(answer.Stopped, ErrMemory) || !strings.Contains(answer.Stats.Growth, c.want) || strings.Count(answer.Stats.Growth, "would help") != 1 {
			t.Errorf("stopped by %v with %q, want %q alone", answer.Stopped, answer.Stats.Growth, c.want)
		}
	}
}
