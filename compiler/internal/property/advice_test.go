package property

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

// checkOverview demands the unused services, and a folded run that unfolds to the whole one.
func checkOverview(played *play, e *compiler.Explanation) error {
	unused := []string{}
	for i, service := range played.task.Services {
		asks := func(at position) bool { return len(at.moves) > 0 && at.moves[0].service == service }
		if !slices.ContainsFunc(played.game, asks) && !played.task.Start.Withdrew(i) {
			unused = append(unused, service.Name)
		}
	}
	if !slices.Equal(e.Overview.Unused, unused) {
		return fmt.Errorf("%v are unused, want %v", e.Overview.Unused, unused)
	}
	var requests []string
	for _, step := range e.Run.Steps {
		requests = append(requests, step.Service+"."+step.Action)
	}
	if got := unfolded(e.Overview.Run); !slices.EqualFunc(got, requests, func(a, b string) bool { return a == b || strings.HasSuffix(b, "."+a) }) {
		return fmt.Errorf("the folded run is %v, want %v", got, requests)
	}
	if len(e.Overview.Sections(3)) == 0 && len(requests) > 0 {
		return errors.New("the overview has no text")
	}
	return nil
}

func unfolded(stretches []compiler.Stretch) (requests []string) {
	for _, s := range stretches {
		if s.Body == nil {
			requests = append(requests, s.Text)
		}
		requests = append(requests, slices.Repeat(unfolded(s.Body), s.Times)...)
	}
	return requests
}

func checkAdvice(played *play, e *compiler.Explanation, want truth) error {
	if !want.stochastic {
		if e.Improvements != nil || e.Totals != nil {
			return errors.New("a nondeterministic task has expectations")
		}
		return nil
	}
	ordered := slices.IsSortedFunc(e.Improvements, func(a, b compiler.Improvement) int {
		gain := numberOf(cmp.Or(b.Gain, "0")).Cmp(numberOf(cmp.Or(a.Gain, "0")))
		return cmp.Or(gain, numberOf(b.Probability).Cmp(numberOf(a.Probability)), numberOf(a.Cost).Cmp(numberOf(b.Cost)))
	})
	if !ordered {
		return fmt.Errorf("the improvements are out of order: %+v", e.Improvements)
	}
	for i := 0; i < len(e.Improvements); i += 1 + len(e.Improvements)/3 {
		if err := checkRate(played, e.Improvements[i], want); err != nil {
			return fmt.Errorf("%+v: %w", e.Improvements[i], err)
		}
	}
	return checkTotals(played, e.Totals, want)
}

// checkRate compares an improvement with a finite difference, taken in fractions.
func checkRate(played *play, got compiler.Improvement, want truth) error {
	step, _ := new(big.Rat).SetString("1e-150")
	changed := &play{game: slices.Clone(played.game), task: played.task}
	for s, at := range changed.game {
		for _, m := range at.moves {
			lists := func(state model.State) bool {
				return slices.ContainsFunc(state.Transitions, func(t model.Transition) bool { return &t.Outcomes[0] == &m.Outcomes[0] })
			}
			if m.service.Name != got.Service || m.Action != got.Action || m.service.Describe(slices.IndexFunc(m.service.States, lists)) != got.State {
				continue
			}
			from := m.outcome(got.Outcome)
			to := slices.Index(m.Outcomes, slices.MaxFunc(m.Outcomes, func(a, b model.Outcome) int { return a.Probability.Cmp(b.Probability) }))
			m.Transition = new(*m.Transition)
			m.Outcomes = slices.Clone(m.Outcomes)
			m.Outcomes[from].Probability = new(big.Rat).Sub(m.Outcomes[from].Probability, step)
			m.Outcomes[to].Probability = new(big.Rat).Add(m.Outcomes[to].Probability, step)
			changed.game[s].moves = []move{m}
		}
	}
	after := changed.achieved(true)[0]
	// A rate is a difference of sums over the visits, so it is only as sure as those are large.
	visits := newPlanner(played.game).maximise(func(int, move) *big.Rat { return big.NewRat(1, 1) })[0]
	check := func(name string, rate json.Number, before, after, scale *big.Rat) error {
		slope := new(big.Rat).Sub(after, before)
		slope.Quo(slope, step).Quo(slope, big.NewRat(100, 1))
		gap := new(big.Rat).Sub(numberOf(rate), slope)
		noise := new(big.Rat).Mul(scale, new(big.Rat).Mul(visits, big.NewRat(1, 1e14)))
		if gap.Abs(gap).Cmp(noise) <= 0 {
			return nil
		}
		return within(1e7, name, numberOf(rate), slope)
	}
	dearest := new(big.Rat)
	for _, t := range played.achieved(true) {
		if t.objectives[0] != nil && t.objectives[0].Cmp(dearest) > 0 {
			dearest = t.objectives[0]
		}
	}
	return cmp.Or(
		check("the rate of the probability", got.Probability, want.probability, after.probability, big.NewRat(1, 1)),
		check("the rate of the cost", got.Cost, want.objectives[0], after.objectives[0], dearest),
	)
}

// checkTotals compares the cost given success, given failure and over all runs.
func checkTotals(played *play, totals []compiler.Total, want truth) error {
	got := totals[slices.IndexFunc(totals, func(t compiler.Total) bool { return t.Name == model.Cost })]
	failing := slices.Clone(played.game)
	for s, at := range failing {
		failing[s].goal = len(at.moves) == 0 && !at.goal
	}
	if fails := want.verdict == model.Possible; fails != (got.Failure != "") {
		return fmt.Errorf("the cost given failure is %q", got.Failure)
	} else if fails {
		if err := near("the cost given failure", got.Failure, failing.solve(&model.Task{}, true)[0].cost()); err != nil {
			return err
		}
	}
	return cmp.Or(
		near("the cost given success", got.Success, played.solve(&model.Task{}, true)[0].cost()),
		near("the cost of all runs", got.All, played.leastToEnd(&model.Task{}, true)[0]),
	)
}
