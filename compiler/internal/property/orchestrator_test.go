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
				options.WorstCase = want.worstCase()
				built, answer := compiler.Build(t.Context(), p.task, options)
				if err := cmp.Or(answer.Stopped, want.check(answer.Result, options.Exact)); err != nil {
					return fmt.Errorf("%+v: %w", options, err)
				}
				// Where success is out of reach, there may still be an ensure to meet.
				if want.verdict == model.Impossible && (built == nil || ensures(p.task)) {
					continue
				}
				if built == nil || want.verdict == model.Impossible {
					return fmt.Errorf("%+v: it takes an orchestrator just where some run succeeds", options)
				}
				played := p.play(built)
				if err := cmp.Or(p.checkAttains(t.Context(), built, want, answer, options), checkMinimal(built, played), p.checkConduct(built, played, want)); err != nil {
					return fmt.Errorf("%+v: %w\n%s", options, err, built.Marshal())
				}
			}
		}
		return nil
	})
}

func (p *product) checkAttains(ctx context.Context, o *orchestrator.Orchestrator, want truth, answer *compiler.Answer, options compiler.Options) error {
	exact := options.Exact
	options.Exact = true
	got, fault := compiler.Verify(ctx, p.task, o, options)
	if fault != nil {
		return errors.New(fault.Message)
	}
	// The cheapest way to probability 1 may be a retry loop, even where a sure way exists.
	retries := want.stochastic && want.verdict == model.Realizable && got.Verdict == model.AlmostSure
	if retries != answer.Retries && (retries || !want.priced()) {
		return fmt.Errorf("it is %v, but Retries is %t", got.Verdict, answer.Retries)
	}
	if retries || want.priced() {
		want.verdict = got.Verdict
	}
	// The chance is always exactly the best. Without Exact, an objective need only be tight.
	for _, c := range want.comparisons(got.Result) {
		if c.got != nil && c.name != "probability" && !exact {
			slack := new(big.Rat).Quo(new(big.Rat).Abs(c.got.Low), big.NewRat(2e9+2, 1))
			*c.got = solver.Value{Low: new(big.Rat).Sub(c.got.Low, slack), High: new(big.Rat).Add(c.got.High, slack)}
		}
	}
	if err := want.checkVerdict(got.Result); err != nil {
		return err
	}
	for _, c := range want.comparisons(got.Result) {
		if (c.got == nil) != (c.want == nil) || c.got != nil && !c.holds() {
			return c.mismatch()
		}
	}
	return nil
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
	if played.endless() {
		return errors.New("some run never ends")
	}
	careful := p.careful()
	best, achieved := careful.verdicts(), played.verdicts()
	least, spent := careful.leastToEnd(p.task, want.stochastic), played.leastToEnd(p.task, want.stochastic)
	for i, v := range played.visits {
		switch lost := best[v.position] == model.Impossible; {
		case p.game[v.position].goal && o.Nodes[v.node].End != orchestrator.Success:
			return fmt.Errorf("node %d does not stop with success where the goal holds", v.node)
		case !lost && achieved[i] == model.Impossible && !want.priced():
			return fmt.Errorf("node %d gives up while success is possible", v.node)
		case lost && least[v.position] != nil && (spent[i] == nil || within(1e9, "", spent[i], least[v.position]) != nil):
			return fmt.Errorf("node %d spends %s to give up, where %s would do", v.node, numberText(spent[i]), numberText(least[v.position]))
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
		for i := range m.Outcomes {
			if state := m.service.Report(m.Transition, i); !g.percent(slips) {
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
	forEachTask(t, 600, func(p *product) error {
		o := p.randomOrchestrator(newGenerator(len(sourceOf(p.task))))
		played := p.play(o)
		for _, options := range []compiler.Options{{}, {Exact: true}, {WorstCase: true}} {
			got, fault := compiler.Verify(t.Context(), p.task, o, options)
			stochastic := !options.WorstCase && !p.task.Nondeterministic()
			var err error
			switch {
			case len(played.faults) == 0 && (ensures(p.task) || stochastic && p.task.Worth != nil) && played.endless():
				seen[compiler.CodeEndlessLoop] = true
				if fault == nil || fault.Code != compiler.CodeEndlessLoop {
					err = fmt.Errorf("got %+v, want an endless loop", fault)
				}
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
				err = played.achieved(stochastic)[0].check(got.Result, options.Exact)
			}
			if err != nil {
				return fmt.Errorf("%+v: %w\n%s", options, err, o.Marshal())
			}
		}
		return nil
	})
	if len(seen) != 10 {
		t.Errorf("got %v, want four verdicts and six faults", seen)
	}
}
