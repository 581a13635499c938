package property

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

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
		note("worst-case cost", !want.stochastic && want.cost() != nil && want.cost().Cmp(big.NewRat(2, 1)) > 0)
		if cost := want.cost(); want.stochastic && cost != nil {
			note("conditional cost", !cost.IsInt() && !want.probability.IsInt())
			note("free success", cost.Sign() == 0 && want.verdict == model.AlmostSure)
			note("long fraction", cost.Denom().BitLen() > 64)
			truths := p.solve(p.task, true)
			p.expectations(p.task, truths, big.NewRat(1e13-1, 1e13))
			careless := truths[0].cost()
			note("near tie that matters", careless.Mul(careless, big.NewRat(101, 100)).Cmp(cost) < 0 && !want.probability.IsInt())
		}
	}
	const kinds = 8 + 6
	for kind, count := range counts {
		if count < total/100 {
			t.Errorf("%s: only %d cases of %d", kind, count, total)
		}
	}
	t.Log(counts)
	if len(counts) != kinds {
		t.Errorf("%d kinds of case occur, want %d", len(counts), kinds)
	}
}

// Each clause must often change the answer, or the tests would say little about it.
func TestFeaturesMatter(t *testing.T) {
	t.Parallel()
	const total = 400
	counts := map[string]int{}
	for seed := range total {
		task := randomTask(seed, flavours[len(flavours)-1].features)
		p := newProduct(task)
		if p == nil {
			continue
		}
		want := p.readings()[0]
		differs := func(kind string, applies bool, change func(*model.Task)) {
			other := *task
			if !applies {
				return
			}
			change(&other)
			if q := newProduct(&other); q != nil && q.readings()[0].String() != want.String() {
				counts[kind]++
			}
		}
		differs("limit", task.Limits != nil, func(t *model.Task) { t.Limits = nil })
		differs("start", task.Start != nil, func(t *model.Task) { t.Start = nil })
		differs("ensure", ensures(task), func(t *model.Task) {
			t.Requirements = slices.Clone(t.Requirements)
			for i := range t.Requirements {
				t.Requirements[i].Ensured = false
			}
		})
		careful := p.careful()
		for s, verdict := range careful.verdicts() {
			if want.verdict == model.Possible && verdict == model.Impossible && !p.game[s].mayStop && len(careful[s].moves) > 0 {
				counts["clean-up"]++
				break
			}
		}
		if want.priced() && want.verdict >= model.AlmostSure && want.probability.Cmp(big.NewRat(1, 1)) < 0 {
			counts["risk accepted"]++
		}
		if want.gain != nil && want.gain.Sign() == 0 && want.probability.Sign() > 0 {
			counts["tie with giving up"]++
		}
	}
	t.Log(counts)
	for _, kind := range []string{"limit", "start", "ensure", "clean-up", "risk accepted", "tie with giving up"} {
		if counts[kind] < total/100 {
			t.Errorf("%s matters in only %d cases of %d", kind, counts[kind], total)
		}
	}
}

func TestSourceKeepsTheAnswer(t *testing.T) {
	t.Parallel()
	forEachTask(t, 100, func(p *product) error {
		// The language has no way to give a start.
		if p.task.Start != nil {
			return nil
		}
		program := compiler.Load("random.comp", []byte(sourceOf(p.task)), compiler.LoadOptions{})
		if diag.HasErrors(program.Diagnostics) {
			return fmt.Errorf("errors: %v", program.Diagnostics)
		}
		// Unfolding drops the states that are out of reach, which may be all that had no probabilities.
		options := solver.Options{WorstCase: p.task.Nondeterministic()}
		return p.readings()[0].check(solver.Solve(t.Context(), program.Spec.Tasks[0], options).Result, false)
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
				options.WorstCase = want.worstCase()
				got := solver.Solve(t.Context(), p.task, options)
				err := want.checkVerdict(got.Result)
				if !options.VerdictOnly {
					err = want.check(got.Result, options.Exact)
				}
				if err := cmp.Or(got.Stopped, err); err != nil {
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
			options := compiler.Options{NFA: true, Exact: true, WorstCase: want.worstCase(), MaxMemory: 4 << 20}
			built, got := compiler.Build(t.Context(), p.task, options)
			// An NFA can go on where the product stops, and then add up a great many totals under a limit.
			if p.task.Limits != nil && errors.Is(got.Stopped, solver.ErrMemory) {
				continue
			}
			reported, err := exactly(p.task, got.Result), got.Stopped
			switch {
			case reported.verdict > want.verdict || reported.beats(want):
				err = fmt.Errorf("%v beats %v", reported, want)
			case reported.verdict == model.Impossible:
				// Picking early can make every orchestrator unsafe, but it loses no single run.
				if want.verdict != model.Impossible && !ensures(p.task) {
					err = errors.New("it misses a run that succeeds")
				}
			case built == nil:
				err = errors.New("there is no orchestrator")
			case err == nil:
				err = checkLowerBound(p.play(built), reported)
			}
			if err != nil {
				return fmt.Errorf("%+v: %w", options, err)
			}
		}
		return nil
	})
}

func checkLowerBound(played *play, reported truth) error {
	if len(played.faults) > 0 || played.endless() {
		return fmt.Errorf("the orchestrator never ends, or has faults: %v", played.faults)
	}
	achieved := played.achieved(reported.stochastic)[0]
	if reported.stochastic {
		reported.verdict = min(reported.verdict, model.AlmostSure)
	}
	if reported.beats(achieved) || reported.verdict > achieved.verdict && !reported.priced() {
		return fmt.Errorf("the orchestrator achieves %v, and not %v", achieved, reported)
	}
	return nil
}

// Whatever the budget cuts short, the bounds hold the truth.
func TestUnfinishedAnswersAreSound(t *testing.T) {
	t.Parallel()
	forEachTask(t, 100, func(p *product) error {
		want := p.readings()[0]
		for memory := int64(256); ; memory *= 2 {
			got := solver.Solve(t.Context(), p.task, solver.Options{MaxMemory: memory})
			switch {
			case got.Stopped == nil:
				return want.check(got.Result, false)
			case !errors.Is(got.Stopped, solver.ErrMemory) || memory > 1<<30:
				return fmt.Errorf("%d bytes: %w", memory, got.Stopped)
			}
			if err := want.checkBounds(got.Result); err != nil {
				return fmt.Errorf("%d bytes: %w", memory, err)
			}
		}
	})
}
