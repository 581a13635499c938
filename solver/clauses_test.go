package solver

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang/model"
)

// clauseSpec writes a pipeline with rules about states, and some of the clauses that bear on what
// the reductions may do: limits, ensure, worth and several objectives.
func clauseSpec(rng *rand.Rand) string {
	p := newPipeline(rng)
	p.amounts = func() string {
		return " cost " + p.pick("0", "1", "1", "2", "5") + ", time " + p.pick("0", "1", "1", "2")
	}
	if p.simple {
		// Stages of several machines, whose breakdowns the task sees, make round trips.
		p.stages = 2
	}
	text, names := p.services()
	ignore := p.rarely(4, "ignore fix, arm, swap")
	clauses := []string{ignore}
	for _, rule := range p.rules(ignore == "") {
		clauses = append(clauses, p.pick("require ", "require ", "require ", "require ", "require ", "require ", "require ", "ensure ")+rule)
	}
	fill := func(form string) string {
		member := func() string { return p.pick(names...) + p.pick("[1]", "[1]", "") }
		return strings.NewReplacer("A", p.job(), "B", p.job(), "M", member(), "N", member()).Replace(form)
	}
	for range p.IntN(3) {
		clauses = append(clauses, "require "+fill(p.pick("G(A -> !(M is broken))", "G(A -> !(M is broken))", "G !(M is broken & N is armed)",
			"F(A & M is broken)", "G(M is broken -> F A)", "G(M is worn -> !A)", "buffer(2, A, B)", "F(M is armed)", "!(M is broken) U A")))
	}
	for range p.IntN(2) * (1 + p.IntN(2)) {
		clauses = append(clauses, "ensure "+fill(p.pick("G(M is broken -> F !(M is broken))", "G(M is broken -> F !(M is broken))",
			"G(M is armed -> F(M is idle))", "G !(M is dead)", "F A", "response(A, B)", "at_most(2, A)", "G(A -> !(M is broken))", "G(M is dead -> F A)")))
	}
	often := 3
	if p.simple {
		often = 12
		seen := p.pick("require G(A -> !(M is broken))", "require G(A -> !(M is broken))", "ensure G(M is broken -> F(M is idle))",
			"require G(M is broken -> F A)", "require at_most(2, M is broken)", "require G !(M is broken & N is broken)", "require G(M is broken -> !A)")
		clauses = append(clauses, fill(seen), fill(seen))
	}
	clauses = append(clauses,
		p.rarely(often, fmt.Sprint("limit time <= ", 2+p.IntN(8))),
		p.rarely(often, "worth "+p.pick("3", "8", "15", "40")),
		p.rarely(3, "minimize "+p.pick("cost, time", "time, cost", "cost + 2 * time")))
	return fmt.Sprintf("%stask t using %s {\n  %s\n}\n", text, strings.Join(names, ", "), strings.Join(clauses, "\n  "))
}

// everyValue returns a result's values, with a place for each that a task can have.
func everyValue(r Result) []*Value {
	all := []*Value{r.Probability, r.ExpectedCost, r.WorstCaseCost, r.Gain}
	if r.Objectives != nil {
		all = append(all, r.Objectives.Values...)
	}
	return all
}

// difference tells how two exact results differ.
func difference(got, want Result) string {
	same := func(x, y *Value) bool {
		return x == nil && y == nil || x != nil && y != nil && x.Exact() && x.Low.Cmp(y.Low) == 0
	}
	switch {
	case got.Verdict != want.Verdict || got.Retries != want.Retries || got.Unsafe != want.Unsafe:
		return fmt.Sprintf("got %+v, want %+v", got, want)
	case !slices.EqualFunc(everyValue(got), everyValue(want), same):
		return fmt.Sprintf("the values are %v, want %v", everyValue(got), everyValue(want))
	}
	return ""
}

// midway returns the task after a few random steps, now and then without one of its services.
func midway(rng *rand.Rand, task *model.Task) *model.Task {
	later, start := *task, &model.Start{}
	later.Start = start
	cost, time := new(big.Rat), new(big.Rat)
	for range 1 + rng.IntN(4) {
		i := rng.IntN(len(task.Services))
		if offers := task.Services[i].States[start.States(task.Services)[i]].Transitions; len(offers) > 0 {
			t := &offers[rng.IntN(len(offers))]
			start.Past = append(start.Past, model.Event{Service: i, Action: t.Action, State: t.Outcomes[rng.IntN(len(t.Outcomes))].Target})
			cost, time = cost.Add(cost, t.Cost), time.Add(time, t.Amount("time"))
		}
	}
	start.Spent = []model.Amount{{Measure: model.Cost, Value: cost}, {Measure: "time", Value: time}}
	if rng.IntN(3) == 0 {
		start.Withdrawn = []int{rng.IntN(len(task.Services))}
	}
	return &later
}

func TestReductionsKeepTheAnswerUnderEveryClause(t *testing.T) {
	total, seen := cases(300), map[string]int{}
	for seed := range total {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		text := clauseSpec(rng)
		task := load(t, text)
		if seed%4 == 0 {
			task = midway(rng, task)
		}
		truth, reduced := Solve(t.Context(), task, Options{Full: true, Exact: true}), Solve(t.Context(), task, Options{Exact: true})
		if fault := difference(reduced.Result, truth.Result); fault != "" {
			t.Fatalf("seed %d from %+v: %s\n%s", seed, task.Start, fault, text)
		}
		for _, rule := range reduced.Stats.Rules {
			for _, clause := range []string{" is ", "limit", "ensure", "worth", "minimize"} {
				if truth.Verdict != model.Impossible && strings.Contains(text, clause) {
					seen[rule+" with "+strings.TrimSpace(clause)]++
				}
			}
		}
	}
	for _, kind := range []string{
		"commuting moves with is", "commuting moves with limit", "commuting moves with ensure", "commuting moves with worth",
		"useless moves with is", "useless moves with limit", "useless moves with ensure", "useless moves with worth",
		"forced moves with limit", "forced moves with ensure", "retired services with worth", "symmetry with minimize",
	} {
		if seen[kind] < max(1, total/300) {
			t.Errorf("only %d of %d specs show %s", seen[kind], total, kind)
		}
	}
}
