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

// enumerate is the engine that builds every state that the reductions leave, and solves them all.
func (j *job) enumerate(b *budget.Budget) {
	j.meter.enter("automata")
	var rules product.Rules
	if j.reduce {
		rules = product.All
	}
	// The other engines share the problem, so it stays counted if enumeration runs out of memory.
	shared := b.Scope()
	defer func() {
		if j.lowered == nil {
			shared.Close()
		}
	}()
	j.lowered = problem.Lower(shared, j.task, j.lowering(j.reduce))
	j.loweringWork = b.Work()
	space := j.newSpace(b, j.lowered, rules)
	j.enumerated = space

	j.meter.enter("product")
	g, root := &graph.Graph{}, space.Root()
	space.Explore(g, math.MaxInt)
	root = space.Arrange(g, root)
	j.explored = true

	if j.options.NFA {
		j.solveGuessing(b, space, g, root)
	} else {
		j.solveGraph(b, space, j.request.Question(b, space.Problem, space, g, root), model.Impossible)
	}
}

// largeGraph is the number of states from which a plan is worth having before the cost is solved.
const largeGraph = 1 << 16

// solveGraph reports the answer to a question, whose verdict is known to be at least floor.
func (j *job) solveGraph(b *budget.Budget, space finding.Space, q optimum.Problem, floor model.Verdict) {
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
		f := found(sofar)
		f.Plan = finding.NewPlan(space, root, sofar)
		j.ledger.record(f)
		j.meter.enter(phase)
	}
	q.ValuesOnly = !j.request.Controller
	q.EarlyPolicy = j.reduce && j.ledger.plan == nil && len(q.Graph.Rows) >= largeGraph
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
