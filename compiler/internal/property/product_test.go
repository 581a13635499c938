package property

import (
	"context"
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// These keep the reference quick.
const (
	maxStates   = 250
	maxServices = 5
	maxLimits   = 2
)

// A product is the game of a task, with every service's state and nothing left out.
type product struct {
	task *model.Task
	game
}

func newMonitor(formulas []*model.Formula, services []*model.Service) *monitor.Monitor {
	return monitor.New(budget.New(context.Background(), 0), formulas, services)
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

// A situation is a state of the product.
type situation struct {
	services [maxServices]int
	// demands has the states of the monitors for all the requirements, and for the ensured ones.
	demands [2]monitor.State
	// left has what each limit allows, as a fraction, unless one has been passed.
	left   [maxLimits]string
	passed bool
}

// rules say what events do to situations.
type rules struct {
	task     *model.Task
	monitors [2]*monitor.Monitor
}

func newRules(task *model.Task) (rules, situation) {
	var formulas [2][]*model.Formula
	for _, r := range task.Requirements {
		formulas[0] = append(formulas[0], r.Formula)
		if r.Ensured {
			formulas[1] = append(formulas[1], r.Formula)
		}
	}
	r, at := rules{task: task}, situation{}
	for i := range formulas {
		r.monitors[i] = newMonitor(formulas[i], task.Services)
		at.demands[i] = r.monitors[i].Start
	}
	for i, service := range task.Services {
		at.services[i] = service.Initial
	}
	for i, limit := range task.Limits {
		at.left[i] = limit.Bound.RatString()
	}
	for _, event := range task.Start.Events() {
		at = r.after(at, event)
	}
	past := &model.Transition{Cost: new(big.Rat)}
	if task.Start != nil {
		past.Amounts = task.Start.Spent
		if i := slices.IndexFunc(past.Amounts, func(a model.Amount) bool { return a.Measure == model.Cost }); i >= 0 {
			past.Cost = past.Amounts[i].Value
		}
	}
	return r, r.pay(at, move{Transition: past})
}

func (r rules) after(at situation, event model.Event) situation {
	at.services[event.Service] = event.State
	for i, m := range r.monitors {
		at.demands[i] = m.See(at.demands[i], event.Service, event.State)
		if event.Action != "" && !slices.Contains(r.task.Ignored, event.Action) {
			at.demands[i] = m.Step(at.demands[i], event.Service, event.Action)
		}
	}
	return at
}

func (r rules) pay(at situation, m move) situation {
	for i := 0; i < len(r.task.Limits) && !at.passed; i++ {
		left, _ := new(big.Rat).SetString(at.left[i])
		left.Sub(left, m.amount(r.task.Limits[i].Objective))
		at.left[i], at.passed = left.RatString(), left.Sign() < 0
	}
	if at.passed {
		at.left = [maxLimits]string{}
	}
	return at
}

// newProduct returns nil if the product is too large.
func newProduct(task *model.Task) *product {
	r, start := newRules(task)
	var states numbering[situation]
	p := &product{task: task}
	for s := states.of(start); s < len(states.keys); s++ {
		if s == maxStates {
			return nil
		}
		from := states.keys[s]
		here := position{goal: !from.passed && r.monitors[0].Accepts(from.demands[0]), mayStop: r.monitors[1].Accepts(from.demands[1])}
		for i, service := range task.Services {
			here.goal = here.goal && (service.States[from.services[i]].Final || task.Start.Withdrew(i))
		}
		for i, service := range task.Services {
			offers := service.States[from.services[i]].Transitions
			for k := 0; k < len(offers) && !here.goal && !task.Start.Withdrew(i); k++ {
				choice := move{service: service, Transition: &offers[k]}
				paid := r.pay(from, choice)
				for _, outcome := range choice.Outcomes {
					choice.next = append(choice.next, states.of(r.after(paid, model.Event{Service: i, Action: choice.Action, State: outcome.Target})))
				}
				here.moves = append(here.moves, choice)
			}
		}
		p.game = append(p.game, here)
	}
	return p
}

// readings returns the answer to a task and, if it is stochastic, also that for the worst case.
func (p *product) readings() []truth {
	careful := p.careful()
	list := []truth{careful.solve(p.task, false)[0].reported()}
	if !p.task.Nondeterministic() {
		list = slices.Insert(list, 0, careful.solve(p.task, true)[0].reported())
	}
	return list
}

func ensures(task *model.Task) bool {
	return slices.ContainsFunc(task.Requirements, func(r model.Requirement) bool { return r.Ensured })
}

// A play is what an orchestrator leaves of a product: a game with at most one move a position.
type play struct {
	game
	task   *model.Task
	visits []visit
	// faults holds the length of the shortest run with each kind of fault, but for endless loops.
	faults map[replay.FaultKind]int
}

// A visit is a node of the orchestrator in a position of the product.
type visit struct{ node, position int }

func (p *product) play(o *orchestrator.Orchestrator) *play {
	result := &play{task: p.task, faults: map[replay.FaultKind]int{}}
	fault := func(kind replay.FaultKind, length int) {
		if _, ok := result.faults[kind]; !ok {
			result.faults[kind] = length
		}
	}
	var visits numbering[visit]
	depths := []int{0}
	for v := visits.of(visit{o.Start, 0}); v < len(visits.keys); v++ {
		node, at := o.Nodes[visits.keys[v].node], p.game[visits.keys[v].position]
		here := position{goal: at.goal, mayStop: at.goal || node.End != ""}
		k := slices.IndexFunc(at.moves, func(m move) bool { return m.service.Name == node.Service && m.Action == node.Action })
		switch {
		case at.goal || node.End == orchestrator.Failure && at.mayStop:
		case node.End == orchestrator.Failure:
			fault(replay.BrokenEnsure, depths[v])
		case node.End == orchestrator.Success:
			fault(replay.FalseSuccess, depths[v])
		case !slices.ContainsFunc(p.task.Services, func(s *model.Service) bool { return s.Name == node.Service }):
			fault(replay.UnknownService, depths[v])
		case k < 0:
			fault(replay.NotOffered, depths[v])
		default:
			choice := move{service: at.moves[k].service, Transition: at.moves[k].Transition}
			for i := range choice.Outcomes {
				next, ok := node.Next[choice.service.Report(choice.Transition, i)]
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

// endless reports whether some run gets to a position from which none ends.
func (p *play) endless() bool {
	ends, _ := p.ending().attract(move.mayEnter)
	return slices.Contains(ends, false)
}

// achieved returns what the orchestrator achieves from each visit. An endless loop counts as failure.
func (p *play) achieved(stochastic bool) []truth {
	g := slices.Clone(p.game)
	ends, _ := g.ending().attract(move.mayEnter)
	for s := range g {
		if !ends[s] {
			g[s] = position{mayStop: true}
		}
	}
	return g.solve(p.task, stochastic)
}
