package solver

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// plantSpec writes a small spec of the kind that plans and prices are for: machines that share jobs,
// warm up or wear, under a task that counts or orders the jobs. Now and then the task only seems to
// demand a job, or a machine has a free cycle, a way to be lost or no way home.
func plantSpec(rng *rand.Rand) string {
	pick := func(options ...string) string { return options[rng.IntN(len(options))] }
	jobs := 1 + rng.IntN(3)
	job := func() string { return fmt.Sprint("j", rng.IntN(jobs)) }
	nondeterministic := rng.IntN(4) == 0
	branch := func(usual, rare string) string {
		if nondeterministic {
			return usual + " | " + rare
		}
		p := pick("0.1", "0.3", "0.5", "1e-9", "0.999")
		return fmt.Sprintf("%s: 1 - %s | %s: %s", usual, p, rare, p)
	}
	cost := func() string { return " cost " + pick("0", "1", "2", "3", "7", "20", "0.1", "1e6") }
	loss := pick("broken", "broken", "dead")
	var text strings.Builder
	machines := 2 + rng.IntN(2)
	for m := range machines {
		var on, worn string
		for j := range jobs {
			if j%machines == m || rng.IntN(3) > 0 {
				on += fmt.Sprintf(" j%d -> %s%s", j, pick("on", branch("on", "worn"), branch("on", "broken"), branch("worn", loss), "worn"), cost())
				worn += pick("", fmt.Sprintf(" j%d -> %s%s", j, branch("worn", pick("broken", loss)), cost()))
			}
		}
		start := pick("off", "on")
		initial := map[string]string{start: "initial "}
		fmt.Fprintf(&text, "service m%d {\n  %s%sstate off { warm -> %s%s }\n", m, initial["off"], pick("final ", "final ", ""), pick("on", "on", branch("on", "off")), cost())
		fmt.Fprintf(&text, "  %sfinal state on {%s %s }\n", initial["on"], on, pick("", "", "cool -> off"+cost()))
		fmt.Fprintf(&text, "  final state worn {%s %s }\n", worn, pick("", "fix -> on"+cost(), "fix -> "+branch("on", "worn")+cost()))
		fmt.Fprintf(&text, "  state broken { fix -> %s%s }\n  state dead\n}\n", pick("off", "on", branch("on", "broken"), branch("off", loss)), cost())
	}
	text.WriteString("service outsider { initial final state s { fix -> s  warm -> s } }\ntask t using m0, m1")
	text.WriteString(strings.Repeat(", m2", machines-2) + " {\n")
	if rng.IntN(3) == 0 {
		text.WriteString("  ignore fix, warm\n")
	} else if rng.IntN(2) == 0 {
		fmt.Fprintf(&text, "  require at_most(%d, %s)\n", 1+rng.IntN(7), pick("fix", "warm", "true", "fix | warm"))
	}
	for i := range 1 + rng.IntN(3) {
		form := pick("at_least(3, A)", "exactly(2, A)", "F A", "sequence(A, B, C)", "sequence(A, B | C)", "at_least(2, A | B)", "F A & F B")
		if i > 0 {
			form = pick(form, "precedence(A, B)", "alternate_succession(A, B)", "response(A, B)", "chain_response(A, B)", "exclusive_choice(A, B)",
				"sequence(A, B) | sequence(B, C)", "at_least(3, A) | F B", "alternate_precedence(A, B | C)", "absence(A)", "F(A & X B)")
		}
		fmt.Fprintf(&text, "  require %s\n", strings.NewReplacer("A", job(), "B", job(), "C", job()).Replace(form))
	}
	return text.String() + "}\n"
}

var costClause = regexp.MustCompile(` cost [0-9.e]+`)

// plantWithClauses gives a plant a second measure, and its task some clauses that use that or see a service.
func plantWithClauses(rng *rand.Rand) string {
	pick := func(options ...string) string { return options[rng.IntN(len(options))] }
	text := costClause.ReplaceAllStringFunc(plantSpec(rng), func(cost string) string { return cost + ", time " + pick("0", "1", "1", "2", "3") })
	clauses := []string{
		pick("minimize cost, time", "minimize time, cost", "minimize cost + 2 * time"),
		"limit time <= " + pick("2", "4", "7", "12"),
		"worth " + pick("0", "3", "10", "40", "1000"),
		pick("ensure G(m0 is broken -> F !(m0 is broken))", "ensure G !(m0 is dead)", "ensure F j0", "ensure response(j0, m0.j0 | last)"),
		pick("require G(j0 -> !(m0 is broken))", "require G !(m0 is worn)", "require F(m0 is worn)", "require F m0.j0", "require G(m0 is broken -> X j0)"),
	}
	text = strings.TrimSuffix(text, "}\n")
	for _, i := range rng.Perm(len(clauses))[:1+rng.IntN(2)] {
		text += "  " + clauses[i] + "\n"
	}
	return text + "}\n"
}
