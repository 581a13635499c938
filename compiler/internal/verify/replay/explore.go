package replay

import (
	"golang.org/x/text/unicode/norm"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// Estimates for the budget.
const (
	stateBytes = 112
	entryBytes = 48
)

// A position is all that a run's future depends on.
type position struct {
	node     int32
	services tuple.ID
	demands  monitor.State
}

type explorer struct {
	budget  *budget.Budget
	task    *model.Task
	nodes   []orchestrator.Node
	ignored map[string]bool
	monitor *monitor.Monitor
	// asked holds the index of each node's service, or -1.
	asked []int32
	// tuples holds the services' states, of which the final ones are good.
	tuples *tuple.Table
	recall *recall
	offers map[*model.State]map[string]*model.Transition

	graph     *Graph
	positions []position
	numbers   map[position]int32
}

// Explore fills an empty graph, whose Len thus tells the progress. If a run is faulty, it stops and
// returns a shortest such run. The orchestrator's indexes must be in range.
//
// A run succeeds the first time that the goal holds, whatever the orchestrator would do next.
func (g *Graph) Explore(b *budget.Budget, task *model.Task, o *orchestrator.Orchestrator) *Fault {
	e := newExplorer(b, task, o)
	e.graph = g
	initial := make([]tuple.ID, len(task.Services))
	for i, service := range task.Services {
		initial[i] = e.leaf(service, service.Initial)
	}
	e.reach(0, position{int32(o.Start), e.tuples.Join(initial), e.monitor.Start})
	for s := int32(0); int(s) < len(e.positions); s++ {
		if kind := e.expand(s); kind != "" {
			return e.fault(kind, s)
		}
	}
	return nil
}

func newExplorer(b *budget.Budget, task *model.Task, o *orchestrator.Orchestrator) *explorer {
	e := &explorer{
		budget:  b,
		task:    task,
		nodes:   o.Nodes,
		ignored: map[string]bool{},
		monitor: monitor.New(b, formulas(task.Requirements)),
		asked:   make([]int32, len(o.Nodes)),
		tuples:  tuple.NewTable(b),
		offers:  map[*model.State]map[string]*model.Transition{},
		numbers: map[position]int32{},
	}
	for _, action := range task.Ignored {
		e.ignored[action] = true
	}
	places := map[string]int32{}
	for i, service := range task.Services {
		places[service.Name] = int32(i)
	}
	for i, node := range o.Nodes {
		b.Tick(1)
		place, ok := places[norm.NFC.String(node.Service)]
		if !ok || node.End != "" {
			place = -1
		}
		e.asked[i] = place
	}
	e.recall = newRecall(b, e.tuples, len(task.Services), o.Nodes, e.asked)
	return e
}

func (e *explorer) leaf(service *model.Service, state int) tuple.ID {
	return e.tuples.Leaf(int32(state), service.States[state].Final)
}

// reach returns the number of a position, and queues it if it is new.
func (e *explorer) reach(parent int32, p position) int32 {
	switch {
	case p.node == unhandled:
	case e.tuples.Good(p.services) && e.monitor.Accepts(p.demands):
		p = position{node: succeeded}
	default:
		kept := e.recall.keep(p.services, p.node)
		if p.services = kept.services; kept.stranded {
			p.demands = monitor.Violated
		}
	}
	s, ok := e.numbers[p]
	if !ok {
		e.budget.Reserve(stateBytes)
		s = int32(len(e.positions))
		e.positions, e.numbers[p] = append(e.positions, p), s
		e.graph.states = append(e.graph.states, State{Node: p.node, parent: parent})
	}
	return s
}

// expand finds a state's successors, or the kind of its fault.
func (e *explorer) expand(s int32) FaultKind {
	e.budget.Tick(16)
	p := e.positions[s]
	switch {
	case p.node == succeeded:
		return ""
	case p.node == unhandled:
		return MissingOutcome
	case e.nodes[p.node].End == orchestrator.Success:
		return FalseSuccess
	case e.nodes[p.node].End != "":
		return ""
	case e.asked[p.node] < 0:
		return UnknownService
	}
	node, size, place := &e.nodes[p.node], len(e.task.Services), int(e.asked[p.node])
	service := e.task.Services[place]
	transition := e.offer(&service.States[e.tuples.Value(e.tuples.Get(p.services, size, place))], node.Action)
	if transition == nil {
		return NotOffered
	}
	if !e.ignored[transition.Action] {
		p.demands = e.monitor.Step(p.demands, transition.Action)
	}
	state := &e.graph.states[s]
	state.Service, state.Transition, state.firstSuccessor = service, transition, int32(len(e.graph.successors))
	e.budget.Reserve(8 * len(transition.Outcomes))
	for _, outcome := range transition.Outcomes {
		e.graph.successors = append(e.graph.successors, e.reach(s, position{
			node:     follow(node, service.States[outcome.Target].Name),
			services: e.tuples.Set(p.services, size, place, e.leaf(service, outcome.Target)),
			demands:  p.demands,
		}))
	}
	return ""
}

func (e *explorer) offer(state *model.State, action string) *model.Transition {
	offers, ok := e.offers[state]
	if !ok {
		e.budget.Reserve(entryBytes * (4 + len(state.Transitions)))
		offers = make(map[string]*model.Transition, len(state.Transitions))
		for i := range state.Transitions {
			offers[state.Transitions[i].Action] = &state.Transitions[i]
		}
		e.offers[state] = offers
	}
	return offers[norm.NFC.String(action)]
}

// follow returns the node after a reported state. Names compare in NFC, as in the language.
func follow(node *orchestrator.Node, state string) int32 {
	if next, ok := node.Next[state]; ok {
		return int32(next)
	}
	spelling, next := "", unhandled
	for name, target := range node.Next {
		if norm.NFC.String(name) == state && name > spelling {
			spelling, next = name, target
		}
	}
	return int32(next)
}
