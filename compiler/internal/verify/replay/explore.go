package replay

import (
	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// Estimates for the budget.
const (
	stateBytes = 128
)

// A position is all that a run's future depends on.
type position struct {
	node int32
	// services has a place for each service, and then for each cell of the memory.
	services tuple.ID
	// required is Violated too if a limit or a forgotten service has ruled success out.
	required, ensured monitor.State
	allowance         allowance
}

type explorer struct {
	budget            *budget.Budget
	task              *model.Task
	nodes             []orchestrator.Node
	orchestrator      *orchestrator.Orchestrator
	flow              *controlFlow
	required, ensured *tracker
	allowances        *allowances
	withdrawn         []bool
	// watched lists the services whose states some formula observes, in order.
	watched []int
	// tuples holds the services' states, of which those in which a run may end are good.
	tuples      *tuple.Table
	firstLeaves []tuple.ID
	values      *cellValues
	liveness    *liveness
	offers      map[*model.State]map[string]*offer

	// division is set to follow the driver alone.
	division  *division
	graph     *Graph
	positions []position
	numbers   map[position]int32
}

// smallProduct is the number of states up to which an orchestrator with memory is replayed whole.
const smallProduct = 1 << 14

// Explore fills an empty graph, whose Len thus tells the progress. If a run is faulty, it stops and
// returns such a run, which is a shortest one unless the graph is [Graph.Serial]. The orchestrator
// must be sound, as it is after [orchestrator.Parse].
//
// A run succeeds the first time that the goal holds, whatever the orchestrator would do next.
func (g *Graph) Explore(b *budget.Budget, task *model.Task, o *orchestrator.Orchestrator) *Fault {
	e := newExplorer(b, task, o)
	e.begin(g)
	for s := int32(0); int(s) < len(e.positions); s++ {
		if s == smallProduct && len(o.Memory) > 0 {
			if serial, fault := e.exploreSerially(!g.Stochastic); serial != nil {
				g.states, g.successors, g.serial = serial.states, serial.successors, serial.serial
				return fault
			}
		}
		if kind := e.expand(s); kind != "" {
			return e.fault(kind, s, g.PathTo(s))
		}
	}
	return nil
}

// begin adds the start to an empty graph.
func (e *explorer) begin(g *Graph) {
	e.graph, e.positions, e.numbers = g, nil, map[position]int32{}
	leaves := make([]tuple.ID, e.flow.places)
	for place := range leaves {
		if e.division == nil || e.division.partOf[place] == driver {
			leaves[place] = e.firstLeaves[place]
		}
	}
	e.reach(0, position{int32(e.orchestrator.Start), e.tuples.Join(leaves), e.required.start, e.ensured.start, e.allowances.initial(e.task.Start)})
}

// fork returns an explorer of a new graph, which shares the tables of e.
func (e *explorer) fork(d *division) *explorer {
	fork := *e
	fork.division = d
	fork.begin(new(Graph))
	return &fork
}

func newExplorer(b *budget.Budget, task *model.Task, o *orchestrator.Orchestrator) *explorer {
	e := &explorer{
		budget:       b,
		task:         task,
		nodes:        o.Nodes,
		flow:         newControlFlow(b, task, o),
		orchestrator: o,
		values:       &cellValues{numbers: map[string]int32{}},
		required:     newTracker(b, task, ensured(task, false)),
		ensured:      newTracker(b, task, ensured(task, true)),
		withdrawn:    make([]bool, len(task.Services)),
		tuples:       tuple.NewTable(b),
		offers:       map[*model.State]map[string]*offer{},
	}
	for i := range task.Services {
		e.withdrawn[i] = task.Start.Withdrew(i)
		if e.required.Watches(i) || e.ensured.Watches(i) {
			e.watched = append(e.watched, i)
		}
	}
	for i, state := range task.Start.States(task.Services) {
		e.firstLeaves = append(e.firstLeaves, e.leaf(i, state))
	}
	for _, cell := range e.flow.cells {
		e.firstLeaves = append(e.firstLeaves, e.cellLeaf(o.Memory[cell]))
	}
	e.allowances = newAllowances(b, task, e.flow)
	e.liveness = newLiveness(b, e.tuples, e.flow)
	return e
}

func (e *explorer) leaf(service, state int) tuple.ID {
	return e.tuples.Leaf(int32(state), e.withdrawn[service] || e.task.Services[service].States[state].Final)
}

// reach returns the number of a position, and queues it if it is new.
func (e *explorer) reach(parent int32, p position) int32 {
	for e.division == nil && p.node >= 0 && e.nodes[p.node].Cell() != "" {
		p.node, p.services = e.useMemory(p.node, p.services)
	}
	switch {
	case p.node == unhandled:
	case e.holds(p) && (e.division == nil || e.nodes[p.node].End == orchestrator.Success):
		p = position{node: succeeded}
	case e.holds(p):
		// Whether the run has succeeded depends on the parts, so nothing may be forgotten.
	case e.nodes[p.node].End != "" && e.ensured.Accepts(p.ensured):
		p = position{node: p.node, required: monitor.Violated}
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

// holds reports whether the goal holds of the services that a position has.
func (e *explorer) holds(p position) bool {
	return e.tuples.Good(p.services) && p.allowance != exceeded && e.required.Accepts(p.required) && e.ensured.Accepts(p.ensured)
}

// forget drops from a position what cannot matter from its node on.
func (e *explorer) forget(p position) position {
	kept := e.liveness.keep(p.services, p.node)
	if kept.stranded || p.allowance == exceeded || p.required == monitor.Violated || p.ensured == monitor.Violated {
		p.required, p.allowance = monitor.Violated, ample
	}
	e.liveness.differences(p.services, kept.services, 0, e.flow.places, e.watched, func(service int) {
		p.required, p.ensured = e.required.Settle(p.required, service), e.ensured.Settle(p.ensured, service)
	})
	p.services, p.allowance = kept.services, e.allowances.at(p.allowance, p.node)
	return p
}

// expand finds a state's successors, or the kind of its fault.
func (e *explorer) expand(s int32) FaultKind {
	e.budget.Tick(4 * budget.Lookup)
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
	taken := e.offer(p.node, p.services)
	if taken == nil {
		return NotOffered
	}
	asked := e.flow.requests[p.node]
	place := int(asked.service)
	e.graph.open(s, e.task.Services[place], taken.Transition)
	e.budget.Reserve(8 * len(taken.Outcomes))
	left := e.allowances.after(p.allowance, taken.Transition)
	for k, outcome := range taken.Outcomes {
		event := model.Event{Service: place, Action: asked.action, State: outcome.Target}
		e.graph.successors = append(e.graph.successors, e.reach(s, position{
			node:      follow(&e.nodes[p.node], taken.reports[k]),
			services:  e.tuples.Set(p.services, e.flow.places, place, e.leaf(place, outcome.Target)),
			required:  e.required.after(p.required, event),
			ensured:   e.ensured.after(p.ensured, event),
			allowance: left,
		}))
	}
	return ""
}
