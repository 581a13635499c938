package solver

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// A pipeline writes a small spec in which parts pass through stages and may overtake each other.
// Its machines are mostly memoryless, and its rules mostly let moves commute or make them useless.
// Each "mostly" is broken now and then.
type pipeline struct {
	*rand.Rand
	nondeterministic bool
	// simple machines only work and break.
	simple bool
	stages int
	// amounts returns the end of a transition.
	amounts func() string
}

func newPipeline(rng *rand.Rand) *pipeline {
	p := &pipeline{Rand: rng, nondeterministic: rng.IntN(4) == 0, simple: rng.IntN(3) == 0, stages: 2 + rng.IntN(2)}
	p.amounts = func() string { return " cost " + p.pick("0", "1", "1", "2", "5") }
	return p
}

func (p *pipeline) pick(options ...string) string { return options[p.IntN(len(options))] }

func (p *pipeline) job() string { return fmt.Sprint("j", p.IntN(p.stages)) }

// rarely returns text one time in n.
func (p *pipeline) rarely(n int, text string) string {
	if p.IntN(n) == 0 {
		return text
	}
	return ""
}

func (p *pipeline) branch(usual, rare string) string {
	if p.nondeterministic {
		return usual + " | " + rare
	}
	return fmt.Sprintf("%s: 1 - %[3]s | %[2]s: %[3]s", usual, rare, p.pick("0.1", "0.25", "0.5"))
}

func (p *pipeline) machine(job string) string {
	work := job + " -> " + p.pick("idle", p.branch("idle", "broken"), p.branch("idle", "broken"), p.branch("idle", "broken"),
		p.branch("idle", "dead"), p.branch("idle", p.pick("armed", "worn"))) + p.amounts()
	if p.simple {
		work = job + " -> " + p.branch("idle", p.pick("broken", "broken", "broken", "broken", "dead")) + p.amounts()
	}
	idle, armed := work, work
	if !p.simple && p.IntN(3) == 0 {
		idle = "arm -> " + p.pick("armed", p.branch("armed", "broken"), p.branch("armed", "idle")) + p.amounts() + p.rarely(4, " "+work)
		armed += p.rarely(3, " swap -> idle"+p.amounts())
	}
	if other := p.job(); other != job {
		idle += p.rarely(10, " "+other+" -> idle"+p.amounts())
	}
	broken := "fix -> " + p.pick("idle", "idle", "idle", p.branch("idle", "broken"), p.branch("idle", "dead"), p.pick("armed", "worn")) + p.amounts() +
		p.rarely(3, " swap -> "+p.pick("idle", p.branch("idle", "dead"), "worn")+p.amounts())
	worn := job + " -> " + p.pick("worn", p.branch("worn", "broken")) + p.amounts() + p.rarely(2, " fix -> idle"+p.amounts())
	return fmt.Sprintf("{\n  initial final state idle { %s }\n  state armed { %s }\n  %sstate broken { %s }\n  final state worn { %s }\n  state dead { %s }\n}\n",
		idle, armed, p.rarely(10, "final "), broken, worn, p.rarely(3, "swap -> dead"))
}

// services returns the declarations, and the names of the families in the community.
func (p *pipeline) services() (text string, names []string) {
	text = "service outsider { initial final state s { fix -> s  arm -> s  swap -> s } }\n"
	for i, total := 0, 0; i < p.stages || total < 4 && p.IntN(3) > 0; i++ {
		copies := 1
		if total+p.stages-i < 4 && p.IntN(4) == 0 {
			copies = 2
		}
		total += copies
		names = append(names, fmt.Sprint("m", i))
		text += fmt.Sprintf("service m%d[%d] %s", i, copies, p.machine(fmt.Sprint("j", i%p.stages)))
	}
	return text, names
}

// rules returns the formulas that link the stages, and a few more.
func (p *pipeline) rules(mayNameChores bool) []string {
	rules := []string{fmt.Sprintf("%s(%d, j%d)", p.pick("at_least", "exactly"), 1+p.IntN(3), p.stages-1)}
	for i := 1; i < p.stages; i++ {
		link := p.pick("alternate_succession(A, B)", "alternate_succession(A, B)", "alternate_precedence(A, B)", "precedence(A, B)",
			"precedence(A, B)", "F(A & X F B)", "succession(A, B)", "alternate_response(A, B) & F A", "chain_precedence(A, B)")
		rules = append(rules, strings.NewReplacer("A", fmt.Sprint("j", i-1), "B", fmt.Sprint("j", i)).Replace(link))
	}
	for range p.IntN(3) {
		form := p.pick("not_succession(A, B)", "F(A & X F B)", "at_most(2, A)", "choice(A, B)", "end(A)", "not_chain_succession(A, B)")
		if mayNameChores {
			form = p.pick(form, "at_most(1, fix)", "at_most(2, fix | swap)", "F fix", "precedence(A, fix)", "response(fix, A)", "not_succession(fix, A)")
		}
		rules = append(rules, strings.NewReplacer("A", p.job(), "B", p.job()).Replace(form))
	}
	return rules
}

func pipelineSpec(rng *rand.Rand) string {
	p := newPipeline(rng)
	text, names := p.services()
	ignore := p.rarely(4, "  ignore fix, arm, swap\n")
	return fmt.Sprintf("%stask t using %s {\n%s  require %s\n}\n", text, strings.Join(names, ", "), ignore, strings.Join(p.rules(ignore == ""), "\n  require "))
}

func TestCommutingAndUselessMovesKeepTheAnswer(t *testing.T) {
	compareEngines(t, pipelineSpec, cases(80), "impossible", "possible", "almost_sure", "realizable", "commuting moves", "useless moves")
}
