package solver

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// structuredSpec writes a small spec of the kind that the reductions are for: machines that mostly
// keep to their own jobs, under a task that mostly orders those. Each "mostly" is broken now and
// then, so that every rule also meets specs in which it nearly applies.
func structuredSpec(rng *rand.Rand) string {
	pick := func(options ...string) string { return options[rng.IntN(len(options))] }
	jobs := 2 + rng.IntN(3)
	job := func() string { return fmt.Sprint("j", rng.IntN(jobs)) }
	nondeterministic := rng.IntN(3) == 0
	branch := func(usual, rare string) string {
		if nondeterministic {
			return usual + " | " + rare
		}
		p := pick("0.1", "0.1", "0.5", "0.1 + 1e-14", "0")
		return fmt.Sprintf("%s: 1 - (%s) | %s: %s", usual, p, rare, p)
	}
	cost := func() string { return " cost " + pick("0", "1", "1", "2", "5", "1 + 1e-13") }
	body := func(own string) string {
		fix := pick("fix", "fix", "fix", "fix", job())
		repair := fix + " -> " + pick("idle", "idle", branch("idle", "broken"), branch("idle", "dead")) + cost()
		if rng.IntN(5) == 0 {
			repair += " swap -> " + pick("idle", branch("idle", "dead")) + cost()
		}
		work := own + " -> " + pick("idle", branch("idle", "broken"), branch("idle", "broken"), branch("idle", "dead"), branch("idle", "tired")) + cost()
		idle, armed := work, ""
		if rng.IntN(3) == 0 {
			idle, armed = "arm -> "+pick("armed", branch("armed", "broken"))+cost(), work
		}
		if other := job(); other != own && rng.IntN(4) == 0 {
			idle += " " + other + " -> " + branch("idle", pick("broken", "tired", "dead")) + cost()
		}
		return fmt.Sprintf("{\n  initial final state idle { %s }\n  state armed { %s }\n  state broken { %s }\n  final state tired { %s }\n  state dead\n}\n",
			idle, armed, repair, pick("", "rest -> idle"+cost(), own+" -> "+branch("tired", "broken")+cost()))
	}

	var text strings.Builder
	text.WriteString("service outsider { initial final state s { fix -> s  arm -> s  swap -> s  rest -> s } }\n")
	var names []string
	for i, total := 0, 0; i < jobs || total < 4 && rng.IntN(2) == 0; i++ {
		copies := 1
		if total+jobs-i < 5 && rng.IntN(4) == 0 {
			copies = 2
		}
		total += copies
		names = append(names, fmt.Sprint("m", i))
		fmt.Fprintf(&text, "service m%d[%d] %s", i, copies, body(fmt.Sprint("j", i%jobs)))
	}
	fmt.Fprintf(&text, "task t using %s {\n", strings.Join(names, ", "))
	action := job
	if rng.IntN(3) == 0 {
		text.WriteString("  ignore fix, arm\n")
	} else if rng.IntN(2) == 0 {
		action = func() string { return pick(job(), job(), job(), job(), "fix", "arm") }
	}
	fmt.Fprintf(&text, "  require F %s\n", job())
	for range 1 + rng.IntN(4) {
		operand := func() string { return pick(action(), action(), action(), action(), job()+" | "+job()) }
		form := pick("existence(A)", "exactly(1, A)", "at_least(2, A)", "at_most(1, A)", "precedence(A, B)", "precedence(A, B)",
			"precedence(A, B)", "response(A, B)", "F(A & F B)", "F(A & X F(B & X F A))", "choice(A, B)", "exclusive_choice(A, B)",
			"not_coexistence(A, B)", "alternate_succession(A, B)", "responded_existence(A, B)", "chain_response(A, B)",
			"not_chain_succession(A, B)", "not_succession(A, B)", "not_succession(A, B)", "end(A)", "!A U B", "G(A -> F B & WX !A)")
		fmt.Fprintf(&text, "  require %s\n", strings.NewReplacer("A", "("+operand()+")", "B", "("+operand()+")").Replace(form))
	}
	return text.String() + "}\n"
}

// minedSpec writes a spec like an imported DECLARE model: simple services under many choices and
// exclusions, where a run can be lost long before any one requirement is broken.
func minedSpec(rng *rand.Rand) string {
	pick := func(options ...string) string { return options[rng.IntN(len(options))] }
	jobs := 4 + rng.IntN(3)
	var text strings.Builder
	for i := range jobs {
		outcome := pick("s", "s", "s", "s: 0.5 | t: 0.5")
		fmt.Fprintf(&text, "service m%d { initial final state s { j%d -> %s cost %d } state t { j%d -> s } }\n", i, i, outcome, rng.IntN(4), rng.IntN(jobs))
	}
	text.WriteString("task t {\n")
	for range 4 + rng.IntN(8) {
		order := rng.Perm(jobs)
		form := pick("choice(A, B)", "choice(A, B)", "choice(A, B | C)", "existence(A)", "responded_existence(A, B)",
			"responded_existence(A, B | C)", "coexistence(A, B)", "response(A, B | C)", "precedence(A, B)", "not_response(A, B)",
			"not_response(A, B)", "not_coexistence(A, B)", "at_most(1, A)", "chain_response(A, B | C)")
		names := strings.NewReplacer("A", fmt.Sprint("j", order[0]), "B", fmt.Sprint("j", order[1]), "C", fmt.Sprint("j", order[2]))
		fmt.Fprintf(&text, "  require %s\n", names.Replace(form))
	}
	return text.String() + "}\n"
}
