package property

import (
	"context"
	"slices"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// maxStates keeps the reference quick.
const maxStates = 250

// A product is the game of a task, with every service's state and nothing left out.
type product struct {
	task *model.Task
	game
}

func newMonitor(formulas []*model.Formula) *monitor.Monitor {
	return monitor.New(budget.New(context.Background(), 0), formulas, []*model.Service{{}})
}

// A numbering lists keys in the order in which they were first seen.
type numbering[K comparable] struct {
	keys    []K
	numbers map[K]int
}

func (n *numbering[K]) of(key K) int {
	if n.numbers == nil {
		n.numbers = map[K]int{}
	}
	if _, ok := n.numbers[key]; !ok {
		n.numbers[key], n.keys = len(n.keys), append(n.keys, key)
	}
	return n.numbers[key]
}

// newProduct returns nil if the product is too large.
func newProduct(task *model.Task) *product {
	type key struct {
		services [4]int
		demands  monitor.State
	}
	var formulas []*model.Formula
	for _, r := range task.Requirements {
		formulas = append(formulas, r.Formula)
	}
	m := newMonitor(formulas)
	start := key{demands: m.Start}
	for i, service := range task.Services {
		start.services[i] = service.Initial
	}
	var states numbering[key]
	p := &product{task: task}
	for s := states.of(start); s < len(states.keys); s++ {
		if s == maxStates {
			return nil
		}
		from := states.keys[s]
		here := position{goal: m.Accepts(from.demands)}
		for i, service := range task.Services {
			here.goal = here.goal && service.States[from.services[i]].Final
		}
		for i, service := range task.Services {
			offers := service.States[from.services[i]].Transitions
			for k := 0; k < len(offers) && !here.goal; k++ {
				to, choice := from, move{service: service, Transition: &offers[k]}
				if !slices.Contains(task.Ignored, choice.Action) {
					to.demands = m.Step(from.demands, 0, choice.Action)
				}
				for _, outcome := range choice.Outcomes {
					to.services[i] = outcome.Target
					choice.next = append(choice.next, states.of(to))
				}
				here.moves = append(here.moves, choice)
			}
		}
		p.game = append(p.game, here)
	}
	return p
}

// A play is what an orchestrator leaves of a product: a game with at most one move a position.
type play struct {
	game
	visits []visit
	// faults holds the length of the shortest run with each kind of fault.
	faults map[replay.FaultKind]int
}

// A visit is a node of the orchestrator in a position of the product.
type visit struct{ node, position int }

func (p *product) play(o *orchestrator.Orchestrator) *play {
	result := &play{faults: map[replay.FaultKind]int{}}
	fault := func(kind replay.FaultKind, length int) {
		if _, ok := result.faults[kind]; !ok {
			result.faults[kind] = length
		}
	}
	var visits numbering[visit]
	depths := []int{0}
	for v := visits.of(visit{o.Start, 0}); v < len(visits.keys); v++ {
		node, at := o.Nodes[visits.keys[v].node], p.game[visits.keys[v].position]
		here := position{goal: at.goal}
		k := slices.IndexFunc(at.moves, func(m move) bool { return m.service.Name == node.Service && m.Action == node.Action })
		switch {
		case at.goal || node.End == orchestrator.Failure:
		case node.End == orchestrator.Success:
			fault(replay.FalseSuccess, depths[v])
		case !slices.ContainsFunc(p.task.Services, func(s *model.Service) bool { return s.Name == node.Service }):
			fault(replay.UnknownService, depths[v])
		case k < 0:
			fault(replay.NotOffered, depths[v])
		default:
			choice := move{service: at.moves[k].service, Transition: at.moves[k].Transition}
			for i, outcome := range choice.Outcomes {
				next, ok := node.Next[choice.service.States[outcome.Target].Name]
				if !ok {
					fault(replay.MissingOutcome, depths[v]+1)
					continue
				}
				choice.next = append(choice.next, visits.of(visit{next, at.moves[k].next[i]}))
				if len(depths) < len(visits.keys) {
					depths = append(depths, depths[v]+1)
				}
			}
			here.moves = []move{choice}
		}
		result.game = append(result.game, here)
	}
	result.visits = visits.keys
	return result
}
