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
	stateBytes = 128
	entryBytes = 48
)

// A position is all that a run's future depends on.
type position struct {
	node     int32
	services tuple.ID
	// required is Violated too if a limit or a forgotten service has ruled success out.
	required, ensured monitor.State
	allowance         allowance
}

type explorer struct {
	budget            *budget.Budget
	task              *model.Task
	nodes             []orchestrator.Node
	flow              *controlFlow
	required, ensured *tracker
	allowances        *allowances
	withdrawn         []bool
	// watched lists the services whose states some formula observes, in order.
	watched []int
	// tuples holds the services' states, of which those in which a run may end are good.
	tuples *tuple.Table
	recall *recall
	offers map[*model.State]map[string]*offer

	graph     *Graph
	positions []position
	numbers   map[position]int32
}

// An offer is a transition, with the report of each outcome once it has been asked for.
type offer struct {
	*model.Transition
	reports []string
}

// Explore fills an empty graph, whose Len thus tells the progress. If a run is faulty, it stops and
// returns a shortest such run. The orchestrator's indexes must be in range.
//
// A run succeeds the first time that the goal holds, whatever the orchestrator would do next.
func (g *Graph) Explore(b *budget.Budget, task *model.Task, o *orchestrator.Orchestrator) *Fault {
	e := newExplorer(b, task, o)
	e.graph = g
	leaves := make([]tuple.ID, len(task.Services))
	for i, state := range task.Start.States(task.Services) {
		leaves[i] = e.leaf(i, state)
	}
	e.reach(0, position{int32(o.Start), e.tuples.Join(leaves), e.required.start, e.ensured.start, e.allowances.initial(task.Start)})
	for s := int32(0); int(s) < len(e.positions); s++ {
		if kind := e.expand(s); kind != "" {
			return e.fault(kind, s)
		}
	}
	return nil
}

func newExplorer(b *budget.Budget, task *model.Task, o *orchestrator.Orchestrator) *explorer {
	e := &explorer{
		budget:    b,
		task:      task,
		nodes:     o.Nodes,
		flow:      newControlFlow(b, task, o.Nodes),
		required:  newTracker(b, task, ensured(task, false)),
		ensured:   newTracker(b, task, ensured(task, true)),
		withdrawn: make([]bool, len(task.Services)),
		tuples:    tuple.NewTable(b),
		offers:    map[*model.State]map[string]*offer{},
		numbers:   map[position]int32{},
	}
	for i := range task.Services {
		e.withdrawn[i] = task.Start.Withdrew(i)
		if e.required.Watches(i) || e.ensured.Watches(i) {
			e.watched = append(e.watched, i)
		}
	}
	e.allowances = newAllowances(b, task, e.flow)
	e.recall = newRecall(b, e.tuples, len(task.Services), e.flow)
	return e
}

func (e *explorer) leaf(service, state int) tuple.ID {
	return e.tuples.Leaf(int32(state), e.withdrawn[service] || e.task.Services[service].States[state].Final)
}

// reach returns the number of a position, and queues it if it is new.
func (e *explorer) reach(parent int32, p position) int32 {
	switch {
	case p.node == unhandled:
	case e.tuples.Good(p.services) && p.allowance != exceeded && e.required.Accepts(p.required) && e.ensured.Accepts(p.ensured):
		p = position{node: succeeded}
	case e.nodes[p.node].End != "" && e.ensured.Accepts(p.ensured):
		p = position{node: p.node}
	case e.nodes[p.node].End != "":
		p = position{node: p.node, ensured: monitor.Violated}
	default:
		p = e.forget(p)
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

// forget drops from a position what cannot matter from its node on.
func (e *explorer) forget(p position) position {
	kept := e.recall.keep(p.services, p.node)
	if kept.stranded || p.allowance == exceeded || p.required == monitor.Violated || p.ensured == monitor.Violated {
		p.required, p.allowance = monitor.Violated, ample
	}
	e.recall.differences(p.services, kept.services, 0, len(e.task.Services), e.watched, func(service int) {
		p.required, p.ensured = e.required.Settle(p.required, service), e.ensured.Settle(p.ensured, service)
	})
	p.services, p.allowance = kept.services, e.allowances.at(p.allowance, p.node)
	return p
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
	case e.nodes[p.node].End != "" && p.ensured == monitor.Violated:
		return BrokenEnsure
	case e.nodes[p.node].End != "":
		return ""
	case e.flow.requests[p.node].service < 0:
		return UnknownService
	}
	asked, size := e.flow.requests[p.node], len(e.task.Services)
	place := int(asked.service)
	service := e.task.Services[place]
	taken := e.offer(service, int(e.tuples.Value(e.tuples.Get(p.services, size, place))), asked.action)
	if taken == nil || e.withdrawn[place] {
		return NotOffered
	}
	state := &e.graph.states[s]
	state.Service, state.Transition, state.firstSuccessor = service, taken.Transition, int32(len(e.graph.successors))
	e.budget.Reserve(8 * len(taken.Outcomes))
	left := e.allowances.after(p.allowance, taken.Transition)
	for k, outcome := range taken.Outcomes {
		event := model.Event{Service: place, Action: asked.action, State: outcome.Target}
		e.graph.successors = append(e.graph.successors, e.reach(s, position{
			node:      follow(&e.nodes[p.node], taken.reports[k]),
			services:  e.tuples.Set(p.services, size, place, e.leaf(place, outcome.Target)),
			required:  e.required.after(p.required, event),
			ensured:   e.ensured.after(p.ensured, event),
			allowance: left,
		}))
	}
	return ""
}

// offer returns nil if the state does not offer the action.
func (e *explorer) offer(service *model.Service, index int, action string) *offer {
	state := &service.States[index]
	offers, ok := e.offers[state]
	if !ok {
		e.budget.Reserve(entryBytes * (4 + 2*len(state.Transitions)))
		offers = make(map[string]*offer, len(state.Transitions))
		for i := range state.Transitions {
			offers[state.Transitions[i].Action] = &offer{Transition: &state.Transitions[i]}
		}
		e.offers[state] = offers
	}
	found := offers[action]
	if found != nil && found.reports == nil {
		e.budget.Reserve(entryBytes * len(found.Outcomes))
		for k := range found.Outcomes {
			found.reports = append(found.reports, service.Report(found.Transition, k))
		}
	}
	return found
}

// follow returns the node after a report. Names compare in NFC, as in the language.
func follow(node *orchestrator.Node, report string) int32 {
	if next, ok := node.Next[report]; ok {
		return int32(next)
	}
	spelling, next := "", unhandled
	for name, target := range node.Next {
		if norm.NFC.String(name) == report && name > spelling {
			spelling, next = name, target
		}
	}
	return int32(next)
}
