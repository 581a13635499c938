package solver

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"example.com/compc/lang/model"
)

// lines formats the numbers from 1 to n, in a shuffled order. In format, # is the number, @ is the
// next one and ? is a digit that depends on it.
func lines(n int, format string) string {
	var text strings.Builder
	for _, i := range rand.New(rand.NewPCG(uint64(n), 0)).Perm(n) {
		text.WriteString(strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i+2), "?", fmt.Sprint(digit(i+1))).Replace(format) + "\n")
	}
	return text.String()
}

func digit(i int) int64 { return int64(1 + i*7%9) }

func sum(n int, term func(digit int64) *big.Rat) *big.Rat {
	total := new(big.Rat)
	for i := 1; i <= n; i++ {
		total.Add(total, term(digit(i)))
	}
	return total
}

func nested(n int, operator string) string {
	text := ""
	for i := 1; i < n; i++ {
		text += fmt.Sprintf("F(j%d & %s", i, operator)
	}
	return fmt.Sprintf("require %sF j%d%s\n", text, n, strings.Repeat(")", n-1))
}

const (
	breakable = "service m# { initial final state idle { j# -> idle | broken cost ? } state broken { fix -> idle cost 10 } }"
	flaky     = "service m# { initial final state idle { j# -> idle: 0.9 | broken: 0.1 cost ? } state broken { fix -> idle cost 10 } }"
	dearer    = "service d# { initial final state idle { j# -> idle: 0.8 | broken: 0.2 cost ? } state broken { fix -> idle cost 10 } }"
	// The cheap machine loses more, and the twin ties in probability but costs more.
	risky = `service m# = machine(j#, ?, 1%)  service cheap# = machine(j#, 0, 1.0000000001%)  service twin# = machine(j#, 10, 1%)`
	tool  = `template machine(job: action, price: number, loss: number) {
		initial final state idle { arm -> armed: 0.5 | jammed: 0.5 }
		state armed { job -> idle: 1 - loss | lost: loss cost price }
		state jammed { fix -> idle }
		state lost
	}
	`
	press = `template press() {
		initial final state fresh { stamp -> fresh: 0.6 | used: 0.4 cost 2 }
		final state used { stamp -> used: 0.6 | broken: 0.4 cost 3  overhaul -> fresh cost 5 }
		state broken { overhaul -> fresh: 0.7 | broken: 0.3 cost 20 }
	}
	`
	// Each part alone would do p and q for 2, but together they need the spacer between them.
	knot = `service x { initial final state s { p -> s } } service y { initial final state s { q -> s } }
		service z { initial final state s { spacer -> s cost 7 } }
	`
	knotted = "require F p & F q & G(p -> !q W spacer) & G(q -> !p W spacer)\n"
)

// The products of these specs have over 2^40 states, so only a reduction can answer them.
func TestLargeStructuredTasks(t *testing.T) {
	const n, maxStates = 60, 10_000
	task := func(clauses ...string) string { return "task t {\n" + strings.Join(clauses, "") + "}" }
	last, once := fmt.Sprintf("require F j%d\n", n), lines(n, "require exactly(1, j#)")
	plus := func(extra int64) *big.Rat { return sum(n, func(d int64) *big.Rat { return big.NewRat(d+extra, 1) }) }
	survival := new(big.Rat).SetFrac(new(big.Int).Exp(big.NewInt(99), big.NewInt(n), nil), new(big.Int).Exp(big.NewInt(100), big.NewInt(n), nil))
	certain := big.NewRat(1, 1)
	shop := func(name, price string) string {
		return fmt.Sprintf("service %s { initial final state idle { %s } state broken { fix -> idle cost 10 } }\n",
			name, lines(n, "j# -> idle: 0.9 | broken: 0.1 cost "+price))
	}
	// Too many options to solve as one part, each of which implies an action that is ruled out.
	choices := lines(20, "service o# { initial final state s { k# -> t  log# -> s } final state t }")
	lostChoice := "require F(false " + lines(20, "| k#") + ")\n" + lines(20, "require responded_existence(k#, log#) require absence(log#)")
	for _, c := range []struct {
		name, spec        string
		verdict           model.Verdict
		probability, cost *big.Rat
	}{
		{"line", lines(n, breakable) + task(last, lines(n-1, "require precedence(j#, j@)")), model.Realizable, nil, plus(10)},
		{"line spelled out", lines(n, breakable) + task(last, lines(n-1, "require !j@ U j# | G !j@")), model.Realizable, nil, plus(10)},
		{"line nested", lines(n, breakable) + task(nested(n, "")), model.Realizable, nil, plus(10)},
		{"line by response", lines(n, breakable) + task("require F j1\n", lines(n-1, "require response(j#, j@)")), model.Realizable, nil, plus(10)},
		{"checklist", lines(n, flaky) + task(once, lines(n/3, "require precedence(j@, j#)")), model.Realizable, certain, plus(1)},
		{"checklist with an end", lines(n, flaky) + task(once, "ignore fix require end(j1) & init(j2)"), model.Realizable, certain, plus(1)},
		{"checklist in a circle", lines(n, flaky) + task(once, "require precedence(j1, j2) & precedence(j2, j3) & precedence(j3, j1)"), model.Impossible, new(big.Rat), nil},
		{"checklist with a knot", lines(n, flaky) + knot + task(once, knotted), model.Realizable, certain, new(big.Rat).Add(plus(1), big.NewRat(9, 1))},
		{"checklist with a lost choice", lines(n, flaky) + choices + task(once, lostChoice), model.Impossible, new(big.Rat), nil},
		{"job shop", shop("a", "?") + shop("b", "9") + task(once), model.Realizable, certain, plus(1)},
		{"risky", tool + lines(n, risky) + task(last, lines(n-1, "require precedence(j#, j@)")), model.Possible, survival, plus(3)},
		{"risky nested", tool + lines(n, risky) + task(nested(n, "X ")), model.Possible, survival, plus(3)},
		{"risky chained", tool + lines(n, risky) + task(last, "ignore arm, fix\n", lines(n-1, "require chain_succession(j#, j@)")), model.Possible, survival, plus(3)},
		{"batch", lines(n, flaky) + lines(n, dearer) + task(fmt.Sprintf("require at_least(4, j%d)\n", n), lines(n-1, "require alternate_succession(j#, j@)")), model.Realizable, certain, new(big.Rat).Mul(plus(1), big.NewRat(4, 1))},
		{"line with counted repairs", lines(n, flaky) + task(last, lines(n-1, "require precedence(j#, j@)"), fmt.Sprintf("require at_most(%d, fix)", n)), model.Realizable, certain, plus(1)},
		{"presses", press + "service p[50] = press()\n" + task("require at_least(30, stamp)"), model.Realizable, certain, big.NewRat(60, 1)},
	} {
		t.Run(c.name, func(t *testing.T) {
			truth := Result{Verdict: c.verdict}
			if c.cost != nil {
				truth.WorstCaseCost = &Value{c.cost, c.cost}
			}
			if c.probability != nil {
				truth.Probability, truth.ExpectedCost, truth.WorstCaseCost = &Value{c.probability, c.probability}, truth.WorstCaseCost, nil
			}
			for _, exact := range []bool{false, true} {
				options := Options{Exact: exact, Controller: true, MaxMemory: 256 << 20}
				answer := Solve(t.Context(), load(t, c.spec), options)
				if fault := shortfall(answer, truth, options); fault != "" {
					t.Fatal(fault)
				}
				if answer.Stats.States > maxStates {
					t.Errorf("%d states were touched, want at most %d", answer.Stats.States, maxStates)
				}
				if c.cost != nil && len(answer.Controller.Nodes) > 10*n {
					t.Errorf("the controller has %d nodes", len(answer.Controller.Nodes))
				}
			}
		})
	}
}

// wanderers is n services that must each wander to a final state, and can wander off again.
func wanderers(n int) string {
	return lines(n, `service w# {
		initial state a { go -> b: 0.7 | c: 0.3 cost ?  run -> c: 0.5 | a: 0.5 cost 3 }
		state b { go -> c: 0.4 | a: 0.6 cost 2  run -> d: 0.3 | b: 0.7 cost ? }
		state c { go -> d: 0.8 | b: 0.2 cost 0  run -> e: 0.? | a: 1 - 0.? cost 5 }
		state d { go -> e: 0.6 | a: 0.4 cost 1  run -> e: 0.9 | c: 0.1 cost ? }
		final state e { go -> a }
	}`)
}

// The product is one component, large enough for renumbering, shortlists and both cores.
func TestOneLargeComponent(t *testing.T) {
	const n = 7
	want := new(big.Rat)
	for i := 1; i <= n; i++ {
		alone := load(t, wanderers(n)+fmt.Sprintf("task t using w%d {}", i))
		want.Add(want, Solve(t.Context(), alone, Options{Exact: true}).ExpectedCost.Low)
	}
	task, options := load(t, wanderers(n)+"task t {}"), Options{Full: true, Controller: true}
	truth := Result{Verdict: model.AlmostSure, Probability: &Value{big.NewRat(1, 1), nil}, ExpectedCost: &Value{want, want}}
	answer := Solve(t.Context(), task, options)
	if fault := shortfall(answer, truth, options); fault != "" || answer.Stats.States < 1<<16 {
		t.Fatal(fault, answer.Stats)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	again := Solve(t.Context(), task, options)
	if !reflect.DeepEqual(again.Result, answer.Result) || !reflect.DeepEqual(again.Controller, answer.Controller) {
		t.Error("the answer differs on one core")
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name, spec string
		full       bool
	}{
		{"line", lines(1000, breakable) + "task t { require F j1000\n" + lines(999, "require precedence(j#, j@)") + "}", false},
		{"checklist", lines(100, flaky) + "task t {" + lines(100, "require exactly(1, j#)") + "}", false},
		{"risky", tool + lines(100, risky) + "task t {" + nested(100, "") + "}", false},
		{"component", wanderers(7) + "task t {}", true},
	} {
		task := load(b, c.spec)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				Solve(b.Context(), task, Options{Full: c.full})
			}
		})
	}
}
