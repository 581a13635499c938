package solver

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/decompose"
	"example.com/compc/solver/internal/finding"
)

// drivenSpec returns a few rounds through two or three stations, with all that can tie them together.
func drivenSpec(r *rand.Rand) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	price := func() string { return fmt.Sprintf("cost %d, time %d", r.IntN(5), r.IntN(3)) }
	var text strings.Builder
	jobs := []string{"a", "b", "c"}[:2+r.IntN(2)]
	for i, job := range jobs {
		for side := range 1 + r.IntN(2-i/2) {
			fmt.Fprintf(&text, "service m%s%d {\n  initial final state fresh { %[1]s -> %[3]s %s }\n", job, side,
				pick("used", "fresh: 0.5 | used: 0.5", "fresh: 0.7 | down: 0.3"), price())
			fmt.Fprintf(&text, "  %s state used { %s -> %s %s  fix -> fresh %s %s }\n", pick("final", "final", ""), job,
				pick("used", "fresh", "used: 0.6 | down: 0.4", "used: 0.6 | down: 0.4", "used: 0.9 | dead: 0.1"), price(), price(), pick("", "", "", "polish -> used"))
			fmt.Fprintf(&text, "  %s state down { fix -> %s %s }\n  %s state dead\n}\n", pick("final", ""),
				pick("fresh", "fresh", "used", "fresh: 0.5 | down: 0.5", "fresh: 0.9 | dead: 0.1"), price(), pick("final", ""))
		}
	}
	text.WriteString("service spare { initial final state s { polish -> s  fix -> s } }\n")
	last, rounds := jobs[len(jobs)-1], 1+r.IntN(3)
	rules := []string{pick("at_least", "exactly") + fmt.Sprintf("(%d, %s)", rounds, last)}
	if r.IntN(2) == 0 {
		fmt.Fprintf(&text, "service qa {\n  initial final state idle { inspect -> %s }\n  state good { ship -> idle }\n  state bad { scrap -> idle %s %s }\n}\n",
			pick("good: 0.8 | bad: 0.2", "bad"), price(), pick("", "ship -> idle cost 3", "ship -> idle cost 30", "rework -> good: 0.5 | bad: 0.5 cost 2"))
		rules = []string{fmt.Sprintf("exactly(%d, ship) & alternate_succession(%s, inspect)", rounds, last), pick("true", "true", "at_most(1, scrap)")}
		rules = append(rules, pick("true", "G(a -> qa is idle)", "chain_succession("+last+", inspect) & G(inspect -> WX !a)"))
	}
	for i, job := range jobs[1:] {
		rules = append(rules, fmt.Sprintf("%s(%s, %s)", pick("chain_succession", "chain_succession", "chain_succession", "alternate_succession"), jobs[i], job))
	}
	rules = append(rules, pick("true", "true", "true", "init(a)", "absence(polish)", "G(ma0 is down -> F !(ma0 is down))", "at_most(1, polish)"))
	fmt.Fprintf(&text, "task t {\n  %s\n  %s\n  %s %s\n}\n", pick("ignore fix", "ignore fix", "ignore fix", ""),
		pick("", "", "", "minimize cost, time", "minimize time + cost", "minimize cost, time worth 100", "minimize cost worth 25"), pick("require", "require", "require", "ensure"), strings.Join(rules, " & "))
	return text.String()
}

func TestPartsAgreeWithTheFullProduct(t *testing.T) {
	seen, total := map[string]int{}, cases(150)
	for seed := range total {
		text := drivenSpec(rand.New(rand.NewPCG(uint64(seed), 1)))
		task, worstCase := load(t, text), seed%5 == 0
		truth := Solve(t.Context(), task, Options{Full: true, Exact: true, WorstCase: worstCase}).Result
		for _, options := range []Options{{Controller: true}, {Exact: true}, {VerdictOnly: true}} {
			options.WorstCase = worstCase
			check := func(fault string) {
				if fault != "" {
					t.Fatalf("seed %d with %+v: %s\n%s", seed, options, fault, text)
				}
			}
			answer := solve(t.Context(), task, options, func(j *job, b *budget.Budget) error {
				j.request.Report = func(f finding.Finding) {
					j.ledger.record(f)
					check(contradiction(j.ledger.result(), truth))
				}
				return budget.Run(func() { j.decompose(b, &decompose.Solver{AnyOrder: seed%3 == 0}) })
			})
			if errors.Is(answer.Stopped, errUnfinished) {
				seen["unfinished"]++
				continue
			}
			seen[fmt.Sprint(truth.Verdict, " ", truth.Stochastic)]++
			check(shortfall(answer, truth, options))
			if task.Minimize == nil && !strings.Contains(text, " is ") {
				check(misbehaviour(task, answer, truth, options))
			} else if task.Minimize != nil && !options.VerdictOnly {
				found := slices.Concat(answer.Objectives.Values, []*Value{answer.Gain})
				for i, want := range slices.Concat(truth.Objectives.Values, []*Value{truth.Gain}) {
					if got := found[i]; want != nil && (!got.Tight() || got.Low.Cmp(want.Low) > 0 || got.High.Cmp(want.Low) < 0) {
						check(fmt.Sprintf("objective %d is %v, want %v", i, got, want))
					}
				}
			}
		}
	}
	t.Log(seen)
	for _, kind := range []string{"unfinished", "possible true", "almost_sure true", "realizable true", "realizable false"} {
		if seen[kind] < total/50 {
			t.Errorf("only %d solves of %d specs are %q", seen[kind], total, kind)
		}
	}
}
