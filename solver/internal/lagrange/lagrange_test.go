package lagrange

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem/problemtest"
)

func relaxed(t *testing.T, text string) *Relaxation {
	t.Helper()
	b, p := problemtest.Lower(t, text)
	return New(b, p, automaton.NewLandmarks(p.Automaton))
}

func converged(d *Dual) float64 {
	for more := true; more; {
		more = d.Ascend()
	}
	bound, _ := d.Bound().Float64()
	return bound
}

func TestChains(t *testing.T) {
	const services = `
		service w { initial final state s { a -> s  b -> s  c -> s } }
		service qa { initial final state s { test -> good: 0.5 | s: 0.5 } state good { ship -> s } }
	`
	for formula, want := range map[string]string{
		"F c & precedence(a, b) & precedence(b, c)":         "[3]",
		"sequence(a, b, a, c)":                              "[4]",
		"F a & F b":                                         "[1 1]",
		"F a & choice(a, b)":                                "[1]",
		"sequence(a, b) | sequence(b, a)":                   "[1 1]",
		"at_least(4, a) | F b":                              "[1]",
		"at_least(3, ship) & alternate_precedence(a, test)": "[3 3 3]",
		"at_least(3, ship) & alternate_precedence(a | b, test) & !F(X c)": "[3 3 3]",
		"response(a, b)": "[]",
	} {
		var lengths []int
		for _, chain := range relaxed(t, services+"task t { require "+formula+" }").chains.lists {
			lengths = append(lengths, len(chain))
		}
		if fmt.Sprint(lengths) != want {
			t.Errorf("%s has chains of %v, want %s", formula, lengths, want)
		}
	}
}

// The large machine is best for two jobs, at 10 + 1 + 1, and the margins alone would say 2.
func TestPricesCoverASetUp(t *testing.T) {
	const shop = `
		service large { initial final state off { warm -> on cost 10 } final state on { a -> on  b -> on } }
		service small { initial final state on { a -> on cost 8  b -> on cost 8 } }
		task t { require sequence(a, b) }`
	r := relaxed(t, shop)
	if bound := converged(r.Certain()); bound != 12 {
		t.Errorf("the bound is %v, want 12", bound)
	}
	r.maxLayered = 0
	if bound := converged(r.Certain()); bound != 2 {
		t.Errorf("with no layers the bound is %v, want 2", bound)
	}
}

func TestCriteria(t *testing.T) {
	const press = `service p {
		initial final state idle { stamp -> idle: 0.6 - loss | broken: 0.4 | lost: loss cost 2, time 1 }
		state broken { repair -> idle cost 5, time 3 }
		state lost
	}
	task t { require at_least(10, stamp)  limit time <= deadline }`
	within := func(name string, got, want float64) {
		if got > want || got < want*(1-1e-3) {
			t.Errorf("%s is %v, want just below %v", name, got, want)
		}
	}
	safe := relaxed(t, "const loss = 0  const deadline = 39\n"+press)
	within("the expected cost", converged(safe.Certain()), 10*(2+0.4*5))
	within("the worst case", converged(safe.WorstCase()), 10*(2+5))

	risky := relaxed(t, "const loss = 0.2  const deadline = 40\n"+press)
	within("the cost given success", converged(risky.Tilted(1e-4, new(big.Rat).SetFloat64(math.Pow(0.8, 10)))), 10*(2+0.5*5))

	ample := relaxed(t, "const loss = 0  const deadline = 40\n"+press)
	if !safe.Overruns(safe.Ceilings()[0], 1<<20) || ample.Overruns(ample.Ceilings()[0], 1<<20) {
		t.Error("the longest run, of 40, is misjudged")
	}
}

// A free retry takes no time however often it fails, so it cannot take a run past a limit.
func TestFreeRetryIsNoOverrun(t *testing.T) {
	r := relaxed(t, `service s { initial state a { try -> a: 0.5 | b: 0.5 } state b { go -> c, time 1 } final state c }
		task t { limit time <= 1 }`)
	if r.Overruns(r.Ceilings()[0], 1<<20) {
		t.Error("the task is almost sure")
	}
}

// An armed service must do its job to finish, so the job has no margin and the first prices are 0.
func TestPricesRiseFromNothing(t *testing.T) {
	r := relaxed(t, `service m[2] { initial final state idle { arm -> armed cost 300 } state armed { job -> idle cost 400 } }
		task t { require F job }`)
	if bound := converged(r.Certain()); bound != 700 {
		t.Errorf("the bound is %v, want 700", bound)
	}
}
