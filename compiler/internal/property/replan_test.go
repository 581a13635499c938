package property

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

// starts returns, for each visit, the start whose past ends with a shortest run to it.
func (p *play) starts() []*model.Start {
	starts := []*model.Start{p.task.Start}
	for s, at := range p.game {
		for _, m := range at.moves {
			for outcome, next := range m.next {
				if next == len(starts) {
					starts = append(starts, extended(starts[s], slices.Index(p.task.Services, m.service), m.Transition, outcome))
				}
			}
		}
	}
	return starts
}

func TestReplanningGivesTheRemainingValues(t *testing.T) {
	t.Parallel()
	forEachTask(t, 200, func(p *product) error {
		for _, want := range p.readings() {
			// A nondeterministic task has values only if it is realizable.
			if want.verdict == model.Impossible || !want.stochastic && want.verdict != model.Realizable {
				continue
			}
			options := compiler.Options{Exact: true, WorstCase: want.worstCase()}
			built, _ := compiler.Build(t.Context(), p.task, options)
			played := p.play(built)
			if len(played.faults) > 0 {
				return fmt.Errorf("faults: %v", played.faults)
			}
			remaining, best, starts := played.achieved(want.stochastic), p.careful().verdicts(), played.starts()
			for i := 0; i < len(starts); i += 1 + len(starts)/12 {
				later, rest := *p.task, &orchestrator.Orchestrator{Start: played.visits[i].node, Nodes: built.Nodes}
				later.Start = starts[i]
				verified, fault := compiler.Verify(t.Context(), &later, rest, options)
				if fault != nil {
					return fmt.Errorf("%s: %s", startText(&later), fault.Message)
				}
				replanned := remaining[i]
				replanned.verdict = best[played.visits[i].position]
				err := cmp.Or(remaining[i].check(verified.Result, true), replanned.reported().check(compiler.Solve(t.Context(), &later, options).Result, true))
				if err != nil {
					return fmt.Errorf("%+v, at node %d: %w\n%s\n%s", options, rest.Start, err, startText(&later), built.Marshal())
				}
			}
		}
		return nil
	})
}
