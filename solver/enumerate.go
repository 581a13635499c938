package solver

import (
	"math"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/optimum"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/product"
)

// A stateSpace tells what the states of an explicit graph stand for.
type stateSpace interface {
	controller.Space
	MayGiveUp(s int32) bool
}

// enumerate is the engine that builds every state that the reductions leave, and solves them all.
func (j *job) enumerate(b *budget.Budget) {
	j.meter.enter("automata")
	var rules product.Rules
	if j.reduce {
		rules = product.All
	}
	space := j.newSpace(b, j.lower(b, j.reduce), rules)

	j.meter.enter("product")
	g, root := &graph.Graph{}, space.Root()
	space.Explore(g, math.MaxInt)
	root = space.Arrange(g, root)

	if j.options.NFA {
		j.solveGuessing(b, space, g, root)
	} else {
		j.solveGraph(b, space, j.question(b, space.Problem, space, g, root), model.Impossible)
	}
}

// question returns what the request asks of a whole graph.
func (j *job) question(b *budget.Budget, p *problem.Problem, space stateSpace, g *graph.Graph, root int32) optimum.Problem {
	q := optimum.Problem{Graph: g, Roots: []int32{root}, Objectives: p.Objectives, Worth: p.Worth, Exact: j.request.Exact}
	switch j.request.Objective {
	case finding.Verdict:
		q.Criterion = optimum.VerdictOnly
	case finding.WorstCase:
		q.Criterion = optimum.WorstCase
	case finding.Expected:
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

// solveGraph reports the answer to a question, whose verdict is known to be at least floor.
func (j *job) solveGraph(b *budget.Budget, space stateSpace, q optimum.Problem, floor model.Verdict) {
	root, verdict := q.Roots[0], model.Unknown
	found := func(solution *optimum.Solution) finding.Finding {
		if verdict == model.Unknown {
			verdict = max(floor, solution.Verdict(root))
		}
		values := solution.Values(root)
		return finding.Finding{
			AtLeast: verdict, AtMost: verdict,
			Probability: values.Probability, Gain: values.Gain, Cost: values.Objectives[0], Later: values.Objectives[1:],
		}
	}
	q.Progress = func(phase string, sofar *optimum.Solution) {
		j.ledger.record(found(sofar))
		j.meter.enter(phase)
	}
	q.ValuesOnly = !j.request.Controller
	j.meter.enter("verdict")
	solution := optimum.Solve(b, q)
	f := found(solution)
	f.Unsafe = !solution.Safe(root)
	f.Retries = q.Criterion == optimum.Expected && verdict == model.Realizable && solution.Cycles(root)
	j.ledger.record(f)

	cleansUp := !f.Unsafe && !space.MayGiveUp(root)
	if j.request.Controller && (verdict != model.Impossible || cleansUp) {
		j.meter.enter("controller")
		j.ledger.record(finding.Finding{Controller: controller.Build(b, space, root, solution.Policy)})
	}
}
