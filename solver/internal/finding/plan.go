package finding

import (
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/optimum"
	"example.com/compc/solver/internal/problem"
)

// A Space tells what the states of an explicit graph stand for.
type Space interface {
	controller.Space
	MayGiveUp(s int32) bool
}

// Question returns what the request asks of a graph.
func (r Request) Question(b *budget.Budget, p *problem.Problem, space Space, g *graph.Graph, root int32) optimum.Problem {
	q := optimum.Problem{Graph: g, Roots: []int32{root}, Objectives: p.Objectives, Worth: p.Worth, Exact: r.Exact}
	switch r.Objective {
	case Verdict:
		q.Criterion = optimum.VerdictOnly
	case WorstCase:
		q.Criterion = optimum.WorstCase
	case Expected:
		q.Criterion = optimum.Expected
	}
	if p.Features&problem.Ensures != 0 {
		q.Unmet = budget.Make[bool](b, len(g.Rows))
		for s := range q.Unmet {
			b.Tick(2)
			q.Unmet[s] = !space.MayGiveUp(int32(s))
		}
	}
	return q
}

// A Plan is an orchestrator that is not proven optimal, with bounds on its own values.
type Plan struct {
	optimum.Values
	// Verdict is at most the task's. Under WorstCase, the orchestrator attains it.
	Verdict model.Verdict
	// Cycles tells that some run goes on for ever.
	Cycles bool
	// Build may only be called while the plan is being reported.
	Build func(b *budget.Budget) []controller.Node
}

// NewPlan returns the policy of a solution, which may be unfinished, or nil if it has none yet.
func NewPlan(space controller.Space, root int32, solution *optimum.Solution) *Plan {
	if solution.Policy == nil || solution.Verdict(root) == model.Impossible {
		return nil
	}
	return &Plan{
		Values: solution.Attained(root), Verdict: solution.Verdict(root), Cycles: solution.Cycles(root),
		Build: func(b *budget.Budget) []controller.Node { return controller.Build(b, space, root, solution.Policy) },
	}
}
