package property

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

func TestBuiltOrchestratorsAreOptimal(t *testing.T) {
	t.Parallel()
	forEachTask(t, 400, func(p *product) error {
		for _, want := range p.readings() {
			for _, options := range []compiler.Options{{}, {Exact: true}, {Full: true}} {
				options.WorstCase = want.worstCase(p.task)
				built, answer := compiler.Build(t.Context(), p.task, options)
				if err := cmp.Or(answer.Stopped, want.check(answer.Result, options.Exact)); err != nil {
					return fmt.Errorf("%+v: %w", options, err)
				}
				if (built == nil) != (want.verdict == model.Impossible) {
					return fmt.Errorf("%+v: it takes an orchestrator just where some run succeeds", options)
				}
				if built == nil {
					continue
				}
				played := p.play(built)
				if err := cmp.Or(p.checkAttains(t.Context(), built, want, options), checkMinimal(built, played), p.checkConduct(built, played, want)); err != nil {
					return fmt.Errorf("%+v: %w\n%s", options, err, built.Marshal())
				}
			}
		}
		return nil
	})
}

func (p *product) checkAttains(ctx context.Context, o *orchestrator.Orchestrator, want truth, options compiler.Options) error {
	exact := options.Exact
	options.Exact = true
	got, fault := compiler.Verify(ctx, p.task, o, options)
	if fault != nil {
		return errors.New(fault.Message)
	}
	// The cheapest way to probability 1 may be a retry loop, even where a sure way exists.
	if want.stochastic && want.verdict == model.Realizable && got.Verdict == model.AlmostSure {
		want.verdict = model.AlmostSure
	}
	// The chance is always exactly the best. Without Exact, a cost need only be tight.
	for _, cost := range []**solver.Value{&got.ExpectedCost, &got.WorstCaseCost} {
		if *cost != nil && !exact {
			*cost = &solver.Value{Low: new(big.Rat).Mul((*cost).Low, big.NewRat(1e9, 1e9+1)), High: (*cost).High}
		}
	}
	return want.check(got.Result, exact)
}

func checkMinimal(o *orchestrator.Orchestrator, played *play) error {
	var used numbering[int]
	for _, v := range played.visits {
		used.of(v.node)
	}
	classes := countClasses(len(o.Nodes), func(i int) (string, []int) {
		node := o.Nodes[i]
		states := slices.Sorted(maps.Keys(node.Next))
		next := make([]int, len(states))
		for k, state := range states {
			next[k] = node.Next[state]
		}
		return fmt.Sprintf("%q %q %q %q", node.End, node.Service, node.Action, states), next
	})
	if classes < len(o.Nodes) || len(used.keys) < len(o.Nodes) {
		return fmt.Errorf("of %d nodes, %d differ and %d are used", len(o.Nodes), classes, len(used.keys))
	}
	return nil
}

// checkConduct looks at what the orchestrator does in each position that it gets into.
func (p *product) checkConduct(o *orchestrator.Orchestrator, played *play, want truth) error {
	if len(played.faults) > 0 {
		return fmt.Errorf("faults: %v", played.faults)
	}
	best, achieved := p.verdicts(), played.verdicts()
	ending := slices.Clone(played.game)
	for i := range ending {
		ending[i].goal = len(ending[i].moves) == 0
	}
	ends, _ := ending.attract(move.mayEnter)
	for i, v := range played.visits {
		switch {
		case p.game[v.position].goal && o.Nodes[v.node].End != orchestrator.Success:
			return fmt.Errorf("node %d does not stop with success where the goal holds", v.node)
		case best[v.position] > model.Impossible && achieved[i] == model.Impossible:
			return fmt.Errorf("node %d gives up while success is possible", v.node)
		case !ends[i]:
			return fmt.Errorf("no run ends from node %d", v.node)
		case !want.stochastic && want.verdict == model.Possible && best[v.position] == model.Realizable && achieved[i] != model.Realizable:
			return fmt.Errorf("node %d does not win where a win can be forced", v.node)
		}
	}
	return nil
}

// randomOrchestrator follows a policy that mostly makes for the goal, with a few slips.
func (p *product) randomOrchestrator(g *generator) *orchestrator.Orchestrator {
	_, policy := p.attract(move.mayEnter)
	o := &orchestrator.Orchestrator{Nodes: make([]orchestrator.Node, len(p.game))}
	slips := pick(g, 0, 3, 20)
	for s, at := range p.game {
		m := policy[s]
		if len(at.moves) > 0 && g.percent(20) {
			m = &at.moves[g.IntN(len(at.moves))]
		}
		if m == nil {
			o.Nodes[s].End = orchestrator.Failure
			if at.goal && g.percent(80) || g.percent(slips) {
				o.Nodes[s].End = orchestrator.Success
			}
			continue
		}
		node := orchestrator.Node{Service: m.service.Name, Action: m.Action, Next: map[string]int{}}
		for i, outcome := range m.Outcomes {
			if state := m.service.States[outcome.Target].Name; !g.percent(slips) {
				node.Next[state] = m.next[i]
			} else if g.percent(70) {
				node.Next[state] = g.IntN(len(o.Nodes))
			}
		}
		if g.percent(slips / 3) {
			node.Service = "stranger"
		}
		o.Nodes[s] = node
	}
	return o
}

func TestVerifyAgreesWithTheReference(t *testing.T) {
	t.Parallel()
	seen := map[string]bool{}
	forEachTask(t, 1000, func(p *product) error {
		o := p.randomOrchestrator(newGenerator(len(sourceOf(p.task))))
		played := p.play(o)
		for _, options := range []compiler.Options{{}, {Exact: true}, {WorstCase: true}} {
			got, fault := compiler.Verify(t.Context(), p.task, o, options)
			var err error
			switch {
			case fault != nil:
				seen[fault.Code] = true
				length, ok := played.faults[replay.FaultKind(fault.Code)]
				if !ok || len(fault.Run) != length || length != slices.Min(slices.Collect(maps.Values(played.faults))) {
					err = fmt.Errorf("got %+v, want the shortest of %v", fault, played.faults)
				}
			case len(played.faults) > 0:
				err = fmt.Errorf("got no fault, want the shortest of %v", played.faults)
			default:
				seen[got.Verdict.String()] = true
				err = played.solve(!options.WorstCase && !p.task.Nondeterministic()).check(got.Result, options.Exact)
			}
			if err != nil {
				return fmt.Errorf("%+v: %w\n%s", options, err, o.Marshal())
			}
		}
		return nil
	})
	if len(seen) != 8 {
		t.Errorf("got %v, want four verdicts and four faults", seen)
	}
}
