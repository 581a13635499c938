package property

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// readings returns the answer to a task and, if it is stochastic, also that for the worst case.
func (p *product) readings() []truth {
	if p.task.Nondeterministic() {
		return []truth{p.solve(false)}
	}
	return []truth{p.solve(true), p.solve(false)}
}

// worstCase tells whether the answer takes Options.WorstCase.
func (want truth) worstCase(task *model.Task) bool {
	return !want.stochastic && !task.Nondeterministic()
}

func TestTasksAreVaried(t *testing.T) {
	t.Parallel()
	const total = 400
	counts := map[string]int{}
	note := func(kind string, occurs bool) {
		if occurs {
			counts[kind]++
		}
	}
	for seed := range total {
		p := newProduct(newGenerator(seed).task())
		if p == nil {
			continue
		}
		want := p.readings()[0]
		note(fmt.Sprint(want.verdict, " stochastic=", want.stochastic), true)
		note("50 states", len(p.game) >= 50 && want.verdict > model.Impossible)
		note("worst-case cost", want.worstCaseCost != nil && want.worstCaseCost.Cmp(big.NewRat(2, 1)) > 0)
		if cost := want.expectedCost; cost != nil {
			note("conditional cost", !cost.IsInt() && !want.probability.IsInt())
			note("free success", cost.Sign() == 0 && want.verdict == model.AlmostSure)
			note("long fraction", cost.Denom().BitLen() > 64)
			_, careless := p.values(big.NewRat(1e13-1, 1e13))
			note("near tie that matters", careless.Mul(careless, big.NewRat(101, 100)).Cmp(cost) < 0 && !want.probability.IsInt())
		}
	}
	const kinds = 8 + 6
	for kind, count := range counts {
		if count < total/100 {
			t.Errorf("%s: only %d cases of %d", kind, count, total)
		}
	}
	if t.Log(counts); len(counts) != kinds {
		t.Errorf("%d kinds of case occur, want %d", len(counts), kinds)
	}
}

func TestSourceKeepsTheAnswer(t *testing.T) {
	t.Parallel()
	forEachTask(t, 100, func(p *product) error {
		program := compiler.Load("random.comp", []byte(sourceOf(p.task)), compiler.LoadOptions{})
		if diag.HasErrors(program.Diagnostics) {
			return fmt.Errorf("errors: %v", program.Diagnostics)
		}
		return p.readings()[0].check(solver.Solve(t.Context(), program.Spec.Tasks[0], solver.Options{}).Result, false)
	})
}

func TestSolverAgreesWithTheReference(t *testing.T) {
	t.Parallel()
	forEachTask(t, 400, func(p *product) error {
		for _, want := range p.readings() {
			for _, options := range []solver.Options{
				{}, {Exact: true}, {VerdictOnly: true},
				{Full: true}, {Full: true, Exact: true}, {Full: true, VerdictOnly: true},
			} {
				options.WorstCase = want.worstCase(p.task)
				got := solver.Solve(t.Context(), p.task, options)
				err := want.checkVerdict(got.Result)
				if !options.VerdictOnly {
					err = want.check(got.Result, options.Exact)
				}
				if err = cmp.Or(got.Stopped, err); err != nil {
					return fmt.Errorf("%+v: %w", options, err)
				}
			}
		}
		return nil
	})
}

func TestNFAIsNeverBetterThanTheTruth(t *testing.T) {
	t.Parallel()
	forEachTask(t, 200, func(p *product) error {
		for _, want := range p.readings() {
			options := compiler.Options{NFA: true, Exact: true, WorstCase: want.worstCase(p.task)}
			built, got := compiler.Build(t.Context(), p.task, options)
			err := cmp.Or(got.Stopped, want.checkNoBetter(got.Result))
			if (built == nil) != (want.verdict == model.Impossible) {
				err = errors.New("it takes an orchestrator just where some run succeeds")
			} else if built != nil && err == nil {
				err = checkLowerBound(p.play(built), got.Result)
			}
			if err != nil {
				return fmt.Errorf("%+v: %w", options, err)
			}
		}
		return nil
	})
}

// checkNoBetter compares an exact result with a truth that it must not beat.
func (want truth) checkNoBetter(got solver.Result) error {
	cheaper := func(got *solver.Value, want *big.Rat) bool { return got != nil && got.High.Cmp(want) < 0 }
	switch {
	case got.Verdict > want.verdict:
		return fmt.Errorf("the verdict %v beats %v", got.Verdict, want.verdict)
	case want.stochastic && got.Probability.Low.Cmp(want.probability) > 0:
		return fmt.Errorf("the probability %s beats %s", boundsText(got.Probability), numberText(want.probability))
	case want.stochastic && got.Probability.Low.Cmp(want.probability) == 0 && cheaper(got.ExpectedCost, want.expectedCost):
		return fmt.Errorf("the expected cost %s beats %s", boundsText(got.ExpectedCost), numberText(want.expectedCost))
	case cheaper(got.WorstCaseCost, want.worstCaseCost):
		return fmt.Errorf("the worst-case cost %s beats %s", boundsText(got.WorstCaseCost), numberText(want.worstCaseCost))
	}
	return nil
}

func checkLowerBound(played *play, reported solver.Result) error {
	if len(played.faults) > 0 {
		return fmt.Errorf("the orchestrator has faults: %v", played.faults)
	}
	achieved := played.solve(reported.Stochastic)
	if reported.Stochastic {
		reported.Verdict = min(reported.Verdict, model.AlmostSure)
	}
	if err := achieved.checkNoBetter(reported); err != nil {
		return fmt.Errorf("the orchestrator achieves less than is reported: %w", err)
	}
	return nil
}

// Whatever the budget cuts short, the bounds hold the truth.
func TestUnfinishedAnswersAreSound(t *testing.T) {
	t.Parallel()
	forEachTask(t, 100, func(p *product) error {
		want := p.readings()[0]
		holds := func(got *solver.Value, want *big.Rat) bool {
			return got == nil || want == nil || got.Low.Cmp(want) <= 0 && (got.High == nil || got.High.Cmp(want) >= 0)
		}
		for memory := int64(256); ; memory *= 2 {
			got := solver.Solve(t.Context(), p.task, solver.Options{MaxMemory: memory})
			switch {
			case got.Stopped == nil:
				return want.check(got.Result, false)
			case !errors.Is(got.Stopped, solver.ErrMemory) || memory > 1<<30:
				return fmt.Errorf("%d bytes: %w", memory, got.Stopped)
			case got.AtLeast > want.verdict, got.AtMost != model.Unknown && got.AtMost < want.verdict,
				got.Verdict != model.Unknown && got.Verdict != want.verdict,
				!holds(got.Probability, want.probability),
				!holds(got.ExpectedCost, want.expectedCost),
				!holds(got.WorstCaseCost, want.worstCaseCost):
				return fmt.Errorf("%d bytes: got %+v, want %+v", memory, got.Result, want)
			}
		}
	})
}
