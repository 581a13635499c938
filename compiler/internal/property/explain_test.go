package property

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

func TestExplanationsTellRealRunsAndAddUp(t *testing.T) {
	t.Parallel()
	forEachTask(t, 300, func(p *product) error {
		for _, want := range p.readings() {
			options := compiler.Options{WorstCase: want.worstCase(), Exact: len(p.game)%4 == 0}
			built, _ := compiler.Build(t.Context(), p.task, options)
			if want.verdict == model.Impossible {
				continue
			}
			e, _, err := compiler.Explain(t.Context(), p.task, options)
			if err != nil {
				return err
			}
			played := p.play(built)
			if err := checkExplanation(played, e, played.achieved(want.stochastic)[0]); err != nil {
				return fmt.Errorf("%+v: %w\n%s", options, err, built.Marshal())
			}
		}
		return nil
	})
}

func checkExplanation(played *play, e *compiler.Explanation, want truth) error {
	if want.verdict == model.Impossible {
		if e.Cause != compiler.CauseWorth || e.Run != nil {
			return fmt.Errorf("the cause is %q, though the task is not worth starting", e.Cause)
		}
		return nil
	}
	return cmp.Or(checkStory(played, e), checkRun(played, e.Run, want), checkSums(played, e, want), checkOverview(played, e), checkAdvice(played, e, want))
}

// follow returns the positions of a run, from the start on, and its cost and chance.
func (g game) follow(run *compiler.Run) (path []int, cost, chance *big.Rat, err error) {
	path, cost, chance = []int{0}, new(big.Rat), big.NewRat(1, 1)
	for _, step := range run.Steps {
		moves := g[path[len(path)-1]].moves
		if len(moves) == 0 || moves[0].service.Name != step.Service || moves[0].Action != step.Action {
			return nil, nil, nil, fmt.Errorf("the orchestrator does not ask for %s", step.Text)
		}
		m := moves[0]
		k := m.outcome(step.State)
		if k < 0 {
			return nil, nil, nil, fmt.Errorf("%s cannot happen", step.Text)
		}
		path = append(path, m.next[k])
		cost.Add(cost, m.Cost)
		chance.Mul(chance, cmp.Or(m.Outcomes[k].Probability, big.NewRat(1, 1)))
	}
	return path, cost, chance, near("the run's cost", run.Cost, cost)
}

// outcome returns the index of the outcome with a report, or -1.
func (m move) outcome(report string) int {
	for k := range m.Outcomes {
		if m.service.Report(m.Transition, k) == report {
			return k
		}
	}
	return -1
}

// depths returns the fewest steps to each position, which are numbered breadth first.
func (g game) depths() []int {
	depths := make([]int, 1, len(g))
	for s, at := range g {
		for _, m := range at.moves {
			for _, next := range m.next {
				if next == len(depths) {
					depths = append(depths, depths[s]+1)
				}
			}
		}
	}
	return depths
}

func checkStory(played *play, e *compiler.Explanation) error {
	verdicts := played.verdicts()
	want := map[model.Verdict]string{model.Possible: compiler.CauseDefeat, model.AlmostSure: compiler.CauseLoop}[verdicts[0]]
	accepted := e.Cause == compiler.CauseWorth && want == compiler.CauseDefeat && played.task.Worth != nil
	if e.Cause != want && !accepted || (e.Story == nil) != (want == "") || (e.Blame == nil) != (want == "") {
		return fmt.Errorf("the cause is %q with %d culprits, want %q", e.Cause, len(e.Blame), want)
	}
	if e.Story == nil {
		return nil
	}
	if !slices.ContainsFunc(e.Story.Steps, func(s compiler.RunStep) bool { return s.Blamed }) {
		return errors.New("the story blames no step")
	}
	path, _, _, err := played.follow(e.Story)
	if err != nil {
		return err
	}
	if want == compiler.CauseLoop {
		if path[len(path)-1] != path[e.Story.LoopStart-1] {
			return errors.New("the loop does not close")
		}
		return nil
	}
	if verdicts[path[len(path)-1]] != model.Impossible || len(path)-1 != played.depths()[slices.Index(verdicts, model.Impossible)] {
		return errors.New("the story is not a shortest defeat")
	}
	return nil
}

func checkRun(played *play, run *compiler.Run, want truth) error {
	path, cost, chance, err := played.follow(run)
	switch {
	case err != nil:
		return err
	case !played.game[path[len(path)-1]].goal:
		return errors.New("the run does not succeed")
	case want.stochastic:
		return cmp.Or(near("the run's chance", run.Probability, chance), near("the likeliest run's chance", run.Probability, played.likeliest()))
	case run.Probability != "":
		return errors.New("a nondeterministic run has a probability")
	case want.verdict == model.Realizable && want.cost() != nil && cost.Cmp(want.cost()) != 0:
		return fmt.Errorf("the worst run costs %s, want %s", cost, want.cost())
	}
	return nil
}

// likeliest returns the greatest chance of one run that succeeds.
func (g game) likeliest() *big.Rat {
	best := slices.Repeat([]*big.Rat{new(big.Rat)}, len(g))
	for changed := true; changed; {
		changed = false
		for s, at := range slices.Backward(g) {
			if at.goal && best[s].Sign() == 0 {
				best[s], changed = big.NewRat(1, 1), true
			}
			for _, m := range at.moves {
				for k, next := range m.next {
					if p := new(big.Rat).Mul(m.Outcomes[k].Probability, best[next]); p.Cmp(best[s]) > 0 {
						best[s], changed = p, true
					}
				}
			}
		}
	}
	return best[0]
}

func checkSums(played *play, e *compiler.Explanation, want truth) error {
	if len(e.Costs) == 0 && len(e.Run.Steps) > 0 {
		return errors.New("the costs are missing")
	}
	path, _, _, err := played.follow(e.Run)
	if err != nil {
		return err
	}
	totals := map[string]*big.Rat{}
	for i, objective := range want.task.Objectives() {
		totals[objective.Name] = want.objectives[i]
		if want.objectives[i] == nil {
			totals[objective.Name] = new(big.Rat)
			for _, s := range path[:len(path)-1] {
				totals[objective.Name].Add(totals[objective.Name], played.game[s].moves[0].amount(objective))
			}
		}
	}
	for parts, list := range map[int64][]compiler.Breakdown{1e9: e.Costs, 1e5: e.Brief(2).Costs} {
		for _, b := range list {
			if err := checkTotal(parts, b, totals[b.Objective]); err != nil {
				return err
			}
			if b.ExactTotal != "" && b.ExactTotal != totals[b.Objective].RatString() {
				return fmt.Errorf("%s is exactly %s, want %s", b.Title, b.ExactTotal, totals[b.Objective])
			}
		}
	}
	if loses := want.stochastic && want.verdict == model.Possible; loses != (e.Losses != nil) {
		return fmt.Errorf("the losses are %+v", e.Losses)
	} else if loses {
		if err := checkTotal(1e9, *e.Losses, new(big.Rat).Sub(big.NewRat(1, 1), want.probability)); err != nil {
			return err
		}
	}
	if !want.stochastic || len(e.Costs) == 0 {
		return nil
	}
	// A request's expected use is the expected cost if it alone has a price, of 1.
	share := e.Costs[0].Shares[len(e.Costs[0].Shares)/2]
	priced := slices.Clone(played.game)
	for s, at := range priced {
		for _, m := range at.moves {
			m.Transition = &model.Transition{Outcomes: m.Outcomes, Action: m.Action, Cost: new(big.Rat)}
			if m.service.Name == share.Service && m.Action == share.Action {
				m.Cost.SetInt64(1)
			}
			priced[s].moves = []move{m}
		}
	}
	return near("the use of "+share.Text, share.Uses, priced.solve(&model.Task{Worth: want.task.Worth}, true)[0].cost())
}

func checkTotal(parts int64, b compiler.Breakdown, want *big.Rat) error {
	sum := new(big.Rat)
	for _, share := range b.Shares {
		sum.Add(sum, numberOf(share.Amount))
	}
	return cmp.Or(within(parts, b.Title, sum, want), within(parts, b.Title+", the total", numberOf(b.Total), want))
}

func numberOf(n json.Number) *big.Rat {
	x, _ := new(big.Rat).SetString(n.String())
	return x
}

func near(name string, got json.Number, want *big.Rat) error {
	return within(1e9, name, numberOf(got), want)
}

// within allows a relative error of one part in so many.
func within(parts int64, name string, got, want *big.Rat) error {
	gap := new(big.Rat).Sub(got, want)
	if gap.Mul(gap.Abs(gap), big.NewRat(parts, 1)).Cmp(new(big.Rat).Abs(want)) > 0 {
		return fmt.Errorf("%s is %s, want %s", name, numberText(got), numberText(want))
	}
	return nil
}
