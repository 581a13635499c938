// Package controller turns a policy on product states into a minimal finite-state controller.
package controller

import (
	"cmp"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/intern"
	"example.com/compc/solver/internal/partition"
	"example.com/compc/solver/internal/problem"
)

// A Node asks Service for Action or, if Service is nil, uses Cell or ends the run.
type Node struct {
	Service *model.Service
	Action  string
	Next    []Edge
	Success bool
	// Cell is stored if Stores is set, and else recalled. The reports of the edges are its values.
	Cell   *Cell
	Stores bool
}

// An Edge leads to Node when the service makes Report, as it does on landing in State.
type Edge struct {
	State, Node int
	Report      string
}

// A Space tells what the states and labels of a policy stand for, as a product does.
type Space interface {
	// Services returns the units of the problem.
	Services() []*problem.Unit
	// Len is more than any state.
	Len() int
	// Move returns the move that has a label in a state.
	Move(s, label int32) *problem.Move
	// Spent reports whether no member of a unit moves again after a state.
	Spent(u, s int32) bool
}

// Build returns the nodes of the minimal controller, breadth first from its start.
func Build(b *budget.Budget, space Space, root int32, policy graph.Policy) []Node {
	scratch := b.Scope()
	defer scratch.Close()
	return minimize(b, scratch, unfold(scratch, space, root, policy))
}

// A roster says which of several identical services is in which state. The product only counts
// them, but the controller has to name one.
type roster struct {
	fields [][]intern.Field // by unit and member; nil for a unit of one
	shared []int32          // the units that have fields
	state  intern.Field
	layout intern.Layout
}

func newRoster(space Space) *roster {
	r := &roster{fields: make([][]intern.Field, len(space.Services()))}
	r.state = r.layout.Field(space.Len())
	for u, unit := range space.Services() {
		if len(unit.Members) > 1 {
			r.shared = append(r.shared, int32(u))
			for range unit.Members {
				r.fields[u] = append(r.fields[u], r.layout.Field(len(unit.States)-1))
			}
		}
	}
	return r
}

// pick returns the first member that can make a move.
func (r *roster) pick(key []uint64, move *problem.Move) int {
	return max(0, slices.IndexFunc(r.fields[move.Unit], func(f intern.Field) bool { return f.Get(key) == move.From }))
}

// forget clears the members that never move again, so that they do not tell nodes apart.
func (r *roster) forget(key []uint64, space Space, s int32) {
	for _, u := range r.shared {
		if space.Spent(u, s) {
			for _, field := range r.fields[u] {
				field.Set(key, 0)
			}
		}
	}
}

// unfold returns a node for each pair of a product state and a roster that the policy reaches.
func unfold(b *budget.Budget, space Space, root int32, policy graph.Policy) []Node {
	r := newRoster(space)
	places := intern.New(b, r.layout.Width())
	next := make([]uint64, r.layout.Width())
	place := func(s int32) int {
		// A link asks nothing of any service.
		for choice := policy(s); choice != nil && choice.Label() == graph.Link; choice = policy(s) {
			s = choice.Targets()[0]
		}
		if policy(s) == nil {
			clear(next)
			if s != graph.Goal {
				s = graph.Fail
			}
		} else {
			r.forget(next, space, s)
		}
		r.state.Set(next, s)
		id, _ := places.Add(next)
		return int(id)
	}
	var nodes []Node
	reports := reports{b, map[*model.Transition][]string{}}
	place(root)
	for len(nodes) < places.Len() {
		key := places.Key(int32(len(nodes)))
		s := r.state.Get(key)
		node := Node{Success: s == graph.Goal}
		if choice := policy(s); choice != nil {
			move := space.Move(s, choice.Label())
			index := r.pick(key, move)
			member := space.Services()[move.Unit].Members[index]
			node = reports.request(member, move, func(i int) int {
				copy(next, key)
				if r.fields[move.Unit] != nil {
					r.fields[move.Unit][index].Set(next, max(0, move.Targets[i]))
				}
				return place(choice.Targets()[i])
			})
			b.Tick(128 + len(r.fields[move.Unit]) + 8*len(r.shared))
		}
		nodes = budget.Append(b, nodes, node)
	}
	return nodes
}

// reports keeps what services report, since spelling that out takes a pass over the outcomes.
type reports struct {
	budget *budget.Budget
	known  map[*model.Transition][]string
}

// request returns the node that asks a member for a move, given the node after each outcome.
func (r reports) request(member *problem.Member, move *problem.Move, next func(outcome int) int) Node {
	step := member.Step(move)
	node := Node{Service: member.Service, Action: step.Transition.Action, Next: budget.Make[Edge](r.budget, len(move.Targets))}
	for i, outcome := range step.Order {
		node.Next[i] = Edge{step.Transition.Outcomes[outcome].Target, next(i), r.of(member.Service, step.Transition)[outcome]}
	}
	slices.SortFunc(node.Next, func(x, y Edge) int { return cmp.Compare(x.State, y.State) })
	return node
}

// of returns the report after each outcome of a transition.
func (r reports) of(service *model.Service, t *model.Transition) []string {
	if r.known[t] == nil {
		r.budget.Reserve(64 + 32*len(t.Outcomes))
		for outcome := range t.Outcomes {
			r.budget.Tick(len(t.Outcomes) * len(service.Variables))
			r.known[t] = append(r.known[t], service.Report(t, outcome))
		}
	}
	return r.known[t]
}

// minimize merges the nodes that act alike whatever the services report, even where their variables
// have different values.
func minimize(b, scratch *budget.Budget, nodes []Node) []Node {
	type request struct {
		service *model.Service
		action  string
		success bool
		cell    *Cell
		stores  bool
	}
	classes, labels := map[request]int32{}, map[string]int32{}
	initial := budget.Make[int32](scratch, len(nodes))
	var edges []partition.Edge
	for i, node := range nodes {
		r := request{node.Service, node.Action, node.Success, node.Cell, node.Stores}
		if _, ok := classes[r]; !ok {
			classes[r] = int32(len(classes))
		}
		initial[i] = classes[r]
		for _, edge := range node.Next {
			if _, ok := labels[edge.Report]; !ok {
				labels[edge.Report] = int32(len(labels))
			}
			edges = budget.Append(scratch, edges, partition.Edge{From: int32(i), Label: labels[edge.Report], To: int32(edge.Node)})
		}
		b.Tick(32)
	}
	blockOf, blocks := partition.Refine(scratch, initial, edges)

	minimal := budget.Make[Node](b, blocks)[:0]
	number := budget.Make[int](scratch, blocks)
	visit := func(node int) int {
		if number[blockOf[node]] == 0 {
			minimal = append(minimal, nodes[node])
			number[blockOf[node]] = len(minimal)
		}
		return number[blockOf[node]] - 1
	}
	for i := visit(0); i < len(minimal); i++ {
		b.Reserve(32 * len(minimal[i].Next))
		for k, edge := range minimal[i].Next {
			minimal[i].Next[k].Node = visit(edge.Node)
		}
	}
	return minimal
}
