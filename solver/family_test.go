package solver

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// familySpec writes a task whose formulas ask the same of four services. Each operand that they are
// asked in ends in "#".
func familySpec(rng *rand.Rand) string {
	p := newPipeline(rng)
	text := fmt.Sprintf(`service m[i in 1..4] {
		initial final state idle { work -> %s cost %s }
		%sstate broken { fix -> %s cost 2 }
	}
	service desk { initial final state s { ship -> s } }
	task t {
	`, p.branch("idle", "broken"), p.pick("1", "1", "i", "min(i, 2)"), p.rarely(3, "final "), p.pick("idle", p.branch("idle", "broken")))
	operand := func() string {
		asked := p.pick("m[i] is broken", "m[i] is broken", "m[i] is idle", "!(m[i] is broken)", "!(m[i] is idle)", "m[i].work", "m[i] is idle | m[i] is broken")
		return fmt.Sprintf("%s(i in 1..4: (%s)#)", p.pick("any", "any", "all"), asked)
	}
	text += p.rarely(4, "ignore fix\n") + "require " + p.pick("F ship", "at_least(2, work)", "F(work & X F ship)") + "\n"
	for range 1 + p.IntN(2) {
		form := p.pick("G(A -> F !A)", "G(ship -> !A)", "G(work -> !A)", "F(ship & A)", "A U ship", "G(A -> X B)", "at_most(2, A)", "F(A & !B)", "G !A", "A | F B", "!A")
		text += p.pick("require ", "require ", "ensure ") + strings.NewReplacer("A", operand(), "B", operand()).Replace(form) + "\n"
	}
	return text + p.rarely(4, "limit cost <= 6\n") + p.rarely(4, "worth 9\n") + "}"
}

func TestServicesNamedTogetherAreCountedRight(t *testing.T) {
	total, symmetric := cases(120), 0
	for seed := range total {
		rng := rand.New(rand.NewPCG(uint64(seed), 3))
		text := familySpec(rng)
		// An operand that speaks of more than one service's state is left as it is.
		together, apart := load(t, strings.ReplaceAll(text, "#", "")), load(t, strings.ReplaceAll(text, "#", " & (last | !last) | false & last"))
		if seed%3 == 0 {
			together = midway(rng, together)
			apart.Start = together.Start
		}
		truth := Solve(t.Context(), apart, Options{Full: true, Exact: true})
		for _, full := range []bool{true, false} {
			got := Solve(t.Context(), together, Options{Full: full, Exact: true})
			if fault := difference(got.Result, truth.Result); fault != "" {
				t.Fatalf("seed %d from %+v, full %v: %s\n%s", seed, together.Start, full, fault, text)
			}
			if len(got.Stats.Rules) > 0 && got.Stats.Rules[0] == "symmetry" {
				symmetric++
			}
		}
	}
	if symmetric < total/4 {
		t.Errorf("only %d of %d specs keep their symmetry", symmetric, total)
	}
}

func TestRuleAboutALargeFamily(t *testing.T) {
	task := load(t, press+`service p[50] = press()
		task t { require at_least(30, p.stamp)  ensure G(p is broken -> F !(p is broken)) }`)
	answer := Solve(t.Context(), task, Options{Exact: true, MaxMemory: 64 << 20})
	if answer.Stopped != nil || answer.ExpectedCost.Low.RatString() != "60" || answer.Stats.States > 5000 {
		t.Errorf("got %+v after %d states, want a cost of 60", answer.ExpectedCost, answer.Stats.States)
	}
}

func TestPartsOvertakeOnMachinesThatARuleSees(t *testing.T) {
	task := load(t, `const n = 30
		service m[i in 1..n, k in 1..2] {
			initial final state idle { step[i] -> idle: 1 - k / 10 | broken: k / 10 cost 3 - k }
			state broken { repair -> idle cost 5 }
		}
		task t {
			require at_least(5, step[n])
			for i in 2..n { require buffer(2, step[i - 1], step[i]) & G(step[i] -> !(m[i - 1, 2] is broken)) }
		}`)
	answer := Solve(t.Context(), task, Options{Exact: true, MaxMemory: 64 << 20})
	if answer.Stopped != nil || answer.ExpectedCost.Low.RatString() != "300" || answer.Stats.States > 2000 {
		t.Errorf("got %+v after %d states, want a cost of 300", answer.ExpectedCost, answer.Stats.States)
	}
}

// Explanations solve variants of a task in which a service with no name stands in for others.
func TestNamelessServiceIsNoMemberOfAFamily(t *testing.T) {
	for _, rule := range []string{"F(ship & m is broken)", "F(m.work & X ship)"} {
		task := load(t, `service desk { initial final state s { ship -> s } }
			service m[4] { initial final state idle { work -> broken }  final state broken }
			task t { require `+rule+` }`)
		task.Services[0].Name = ""
		if got := Solve(t.Context(), task, Options{Exact: true}); got.ExpectedCost.Low.RatString() != "2" {
			t.Errorf("%s costs %v, want 2", rule, got.ExpectedCost)
		}
	}
}
