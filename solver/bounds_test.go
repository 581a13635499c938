package solver

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/mdp"
	"example.com/compc/solver/internal/plan"
	"example.com/compc/solver/internal/search"
)

func excludes(v *Value, x *big.Rat) bool {
	return v != nil && x != nil && (v.Low.Cmp(x) > 0 || v.High != nil && v.High.Cmp(x) < 0)
}

// An audit checks everything that an engine reports against the exact answer.
type audit struct {
	truth Result
	plan  *keptPlan
	fault string
	seen  map[string]bool
}

func (a *audit) failf(format string, args ...any) {
	if a.fault == "" {
		a.fault = fmt.Sprintf(format, args...)
	}
}

// run runs one engine alone, to its end or until the ledger has enough.
func (a *audit) run(task *model.Task, options Options, engine func(*job, *budget.Budget)) *Answer {
	return solve(context.Background(), task, options, func(j *job, b *budget.Budget) error {
		j.request.Report = func(f finding.Finding) {
			j.ledger.record(f)
			a.check(j, f)
			j.checkpoint()
		}
		err := budget.Run(func() { engine(j, b) })
		if err == nil || errors.Is(err, errSettled) {
			a.checkComplete(j)
			return nil
		}
		return err
	})
}

func (a *audit) check(j *job, f finding.Finding) {
	got := j.ledger.result()
	if fault := contradiction(got, a.truth); fault != "" {
		a.failf("%s", fault)
	}
	for i, want := range everyValue(a.truth) {
		if v := everyValue(got)[i]; want != nil && excludes(v, want.Low) {
			a.failf("value %d is from %v to %v, want %v", i, v.Low, v.High, want.Low)
		}
	}
	positive := func(x *big.Rat) bool { return x != nil && x.Sign() > 0 }
	for kind, shown := range map[string]bool{
		"a bound if certain":          positive(f.CostIfCertain),
		"a bound in the worst case":   positive(f.Cost.Low) && !got.Stochastic,
		"a bound given success":       positive(f.Cost.Low) && got.Stochastic,
		"a bound on the gain":         f.Gain.High != nil,
		"that success is not certain": f.AtMost == model.Possible,
		"a plan that is not optimal":  got.Plan != nil && positive(got.Plan.Gap),
	} {
		a.seen[kind] = a.seen[kind] || shown
	}
	if p := j.ledger.plan; p != a.plan {
		a.plan = p
		a.checkController(j, controllerOf(p.nodes), p.Probability, p.Gain, p.Objectives)
	}
	if got.Plan != nil && got.Plan.Gap != nil {
		a.checkGap(got.Plan)
	}
}

func (a *audit) checkController(j *job, c *Controller, probability, gain mdp.Bounds, objectives []mdp.Bounds) {
	own, fault := attained(j, c)
	if fault != "" {
		a.failf("the controller is wrong: %s", fault)
		return
	}
	if own.Probability.Exact() && own.Probability.Low.Sign() == 0 && probability.Low.Sign() == 0 {
		// Not starting has a gain, but a graph with no way to succeed has no values.
		return
	}
	claimed := append([]mdp.Bounds{probability, gain}, objectives...)
	for i, value := range append([]mdp.Bounds{own.Probability, own.Gain}, own.Objectives...) {
		if v := copyOf(claimed[i]); excludes(v, value.Low) || v != nil && v.High != nil && value.Low == nil {
			a.failf("the controller's value %d is %v, but is said to be from %v to %v", i, value.Low, v.Low, v.High)
		}
	}
}

// checkGap holds a plan's gap to the exact optimum.
func (a *audit) checkGap(p *Plan) {
	scaled := func(v *Value, sign int64) *big.Rat {
		factor := new(big.Rat).Mul(p.Gap, big.NewRat(sign, 1))
		return factor.Mul(factor.Add(factor, big.NewRat(1, 1)), v.Low)
	}
	first := a.truth.ExpectedCost
	if a.truth.Objectives != nil {
		first = a.truth.Objectives.Values[0]
	} else if !a.truth.Stochastic {
		first = a.truth.WorstCaseCost
	}
	switch {
	case a.truth.Gain != nil:
		if p.Gap.Cmp(big.NewRat(1, 1)) <= 0 && p.Gain.Low.Cmp(scaled(a.truth.Gain, -1)) < 0 {
			a.failf("the gain %v is not within %v of %v", p.Gain.Low, p.Gap, a.truth.Gain.Low)
		}
	case p.Probability != nil && p.Probability.Low.Cmp(scaled(a.truth.Probability, -1)) < 0:
		a.failf("the probability %v is not within %v of %v", p.Probability.Low, p.Gap, a.truth.Probability.Low)
	case first != nil && p.Cost != nil && p.Cost.High.Cmp(scaled(first, 1)) > 0:
		a.failf("the cost %v is not within %v of %v", p.Cost.High, p.Gap, first.Low)
	}
}

func (a *audit) checkComplete(j *job) {
	got := j.ledger.result()
	a.seen["the complete answer"] = true
	if got.Verdict != a.truth.Verdict || got.Unsafe != a.truth.Unsafe {
		a.failf("the answer is %+v, want %+v", got, a.truth)
	}
	for i, want := range everyValue(a.truth) {
		if v := everyValue(got)[i]; (v == nil) != (want == nil) || v != nil && (!v.Tight() || j.options.Exact && !v.Exact()) {
			a.failf("value %d of the complete answer is %v, want %v", i, v, want)
		}
	}
	if v := j.ledger.bounds(); got.Verdict != model.Impossible && j.options.Controller {
		a.checkController(j, j.ledger.controller(), v.Probability, v.Gain, v.Objectives)
	}
}

// auditEngine checks an engine on random tasks, among which each of kinds must show.
func auditEngine(t *testing.T, engine func(*job, *budget.Budget), spec func(*rand.Rand) string, total int, kinds ...string) {
	t.Helper()
	seen := map[string]int{}
	for seed := range total {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		text := spec(rng)
		program := lang.Load("test.comp", []byte(text), lang.Options{})
		if diag.HasErrors(program.Diagnostics) {
			continue
		}
		task, options := program.Spec.Tasks[0], Options{Controller: true, WorstCase: seed%7 == 0, Exact: seed%3 == 0, VerdictOnly: seed%11 == 1}
		if seed%5 == 0 {
			task = midway(rng, task)
		}
		a := &audit{truth: Solve(t.Context(), task, Options{Full: true, Exact: true, WorstCase: options.WorstCase, VerdictOnly: options.VerdictOnly}).Result, seen: map[string]bool{}}
		a.run(task, options, engine)
		if a.fault != "" {
			t.Fatalf("seed %d: %s\nwith %+v from %+v\n%s", seed, a.fault, options, task.Start, text)
		}
		for kind, shown := range a.seen {
			if shown {
				seen[kind]++
			}
		}
	}
	t.Log(seen)
	for _, kind := range kinds {
		if seen[kind] < max(1, total/100) {
			t.Errorf("only %d of %d tasks show %s", seen[kind], total, kind)
		}
	}
}

func TestEveryPlanAndPriceHolds(t *testing.T) {
	planner := func(j *job, b *budget.Budget) { j.plan(b, &plan.Planner{Levels: 1}) }
	usual := []string{"a bound if certain", "a bound in the worst case", "a bound given success", "a plan that is not optimal", "the complete answer"}
	t.Run("plants", func(t *testing.T) {
		auditEngine(t, planner, plantSpec, cases(200), append(usual, "that success is not certain")...)
	})
	t.Run("clauses", func(t *testing.T) {
		auditEngine(t, planner, plantWithClauses, cases(200), append(usual, "that success is not certain", "a bound on the gain")...)
	})
	t.Run("pipelines", func(t *testing.T) { auditEngine(t, planner, clauseSpec, cases(60), usual[0]) })
	t.Run("mined models", func(t *testing.T) { auditEngine(t, planner, minedSpec, cases(60), usual[0]) })
}

func TestSearchHoldsUnderEveryClause(t *testing.T) {
	for _, groupStates := range []int{0, 1} {
		searcher := func(j *job, b *budget.Budget) { j.search(b, &search.Search{GroupStates: groupStates}) }
		auditEngine(t, searcher, plantWithClauses, cases(100), "the complete answer", "a plan that is not optimal")
		auditEngine(t, searcher, clauseSpec, cases(50), "the complete answer")
	}
}
