package solver

import (
	"context"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/optimum"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/product"
)

// attained returns the exact values of a controller, which it follows through the product with no
// reductions, or else what the controller does wrong.
func attained(j *job, c *Controller) (values optimum.Values, fault string) {
	b := budget.New(context.Background(), 0)
	space := product.New(b, problem.Lower(b, j.task, problem.Options{Stochastic: j.ledger.stochastic}), 0)
	type place struct {
		node  int
		state int32
	}
	g, places, numbers := &graph.Graph{Labels: space.Labels, Rows: make([][]int32, graph.First)}, []place{}, map[place]int32{}
	number := func(at place) int32 {
		switch node := c.Nodes[at.node]; {
		case node.Success != (at.state == graph.Goal):
			fault = "it mistakes a success"
		case node.Service == nil && !space.MayGiveUp(at.state):
			fault = "it gives up against an ensure clause"
		case node.Success:
			return graph.Goal
		case node.Service == nil:
		case at.state == graph.Fail:
			fault = "it goes on in vain"
		default:
			if numbers[at] == 0 {
				numbers[at], places = int32(graph.First+len(places)), append(places, at)
			}
			return numbers[at]
		}
		return graph.Fail
	}
	root := number(place{0, space.Root()})
	for i := 0; i < len(places); i++ {
		node, state := c.Nodes[places[i].node], places[i].state
		move, step := requested(space, state, node)
		if move != nil && !space.Viable(state, move) && space.Concession(state) != nil {
			state = space.Concession(state).Targets()[0]
		}
		if move == nil || !space.Viable(state, move) {
			return values, "it asks for what cannot be done"
		}
		row := space.Choice(state, move)
		for k, outcome := range step.Order {
			report := node.Service.Report(step.Transition, int(outcome))
			edge := slices.IndexFunc(node.Next, func(e Edge) bool { return e.Report == report })
			row[1+k] = number(place{node.Next[edge].Node, row[1+k]})
		}
		g.Rows = append(g.Rows, row)
	}
	question := j.request.Question(b, space.Problem, space, &graph.Graph{}, root)
	question.Graph, question.Exact = g, true
	question.Unmet = append(make([]bool, graph.First), slices.Repeat([]bool{true}, len(places))...)
	solution := optimum.Solve(b, question)
	if !solution.Safe(root) {
		fault = "it may never end"
	}
	return solution.Values(root), fault
}

func requested(space *product.Space, state int32, node Node) (*problem.Move, problem.Step) {
	for u, unit := range space.Units {
		for _, move := range unit.States[space.State(int32(u), space.Key(state))].Moves {
			if member := unit.Members[0]; member.Service == node.Service && member.Step(move).Transition.Action == node.Action {
				return move, member.Step(move)
			}
		}
	}
	return nil, problem.Step{}
}
