package compiler_test

import (
	"fmt"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/solver"
)

const agingLine = `
const n = 12
service m[i in 1..n, k in 1..2] {
  var wear: 0..2 = 0
  initial final state idle {
    step[i] when wear < 2 -> idle: 0.6 - %[1]s | idle(wear = wear + 1): 0.4 | scrapped: %[1]s cost k + wear * (1 + i / 10), time k
    overhaul when wear > 0 -> idle(wear = 0) cost 2 + wear
  }
  state scrapped
}
service camera {
  initial final state good { inspect -> good: 0.9 | bad: 0.1 }
  final state bad { inspect -> good: 0.9 | bad: 0.1 }
}
service bench { initial final state s { ship -> s  scrap -> s cost 3  rework -> s cost %[2]d } }
task t {
  %[3]s
}`

func TestOrchestratorsWithMemoryKeepTheirPromise(t *testing.T) {
	const rounds = "require cycle(i in 1..n: step[i]) & exactly(5, step[n]) "
	const inspected = `ignore overhaul
		require step[1] & exactly(4, ship) & G(ship -> camera is good)
		for i in 2..n { require chain_succession(step[i - 1], step[i]) }
		require chain_succession(step[n] | rework, inspect) & chain_succession(inspect, ship | scrap | rework)
	`
	for name, c := range map[string]struct {
		risk    string
		rework  int
		clauses string
	}{
		"fixed rounds":           {"0", 0, rounds},
		"two objectives":         {"0", 0, rounds + "minimize time, cost"},
		"a worth":                {"0", 0, rounds + "worth 1e4"},
		"an implied rule":        {"0", 0, rounds + "ensure G(m is scrapped -> F !(m is scrapped))"},
		"parts that overtake":    {"0", 0, "require at_least(5, step[n]) for i in 2..n { require alternate_succession(step[i - 1], step[i]) }"},
		"machines that can fail": {"0.01", 0, rounds},
		"scrap is cheaper":       {"0", 500, inspected},
		"rework is cheaper":      {"0", 5, inspected},
		"a driver that can fail": {"0", 0, inspected + "require absence(rework) & at_most(2, scrap)"},
	} {
		t.Run(name, func(t *testing.T) {
			program := compiler.Load("line.comp", fmt.Appendf(nil, agingLine, c.risk, c.rework, c.clauses), compiler.LoadOptions{})
			if len(program.Spec.Tasks) == 0 {
				t.Fatal(program.Diagnostics)
			}
			task, options := program.Spec.Tasks[0], compiler.Options{MaxMemory: 1 << 28}
			built, promised := compiler.Build(t.Context(), task, options)
			if promised.Stopped != nil || len(built.Memory) == 0 {
				t.Fatalf("%s, with %d cells", promised.Summary(), len(built.Memory))
			}
			read, err := orchestrator.Parse(built.Marshal())
			if err != nil {
				t.Fatal(err)
			}
			kept, fault := compiler.Verify(t.Context(), task, read, options)
			if fault != nil || kept.Stopped != nil {
				t.Fatal(fault, kept.Stopped)
			}
			meet := func(x, y *solver.Value) bool { return x.Low.Cmp(y.High) <= 0 && y.Low.Cmp(x.High) <= 0 }
			if !meet(kept.Probability, promised.Probability) || !meet(kept.ExpectedCost, promised.ExpectedCost) {
				t.Errorf("verified as %s, but built as %s", kept.Summary(), promised.Summary())
			}
		})
	}
}
