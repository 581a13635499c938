package solver

import (
	"math"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/game"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/mdp"
)

// enumerate is the engine that builds every state that the reductions leave, and solves them all.
func (j *job) enumerate(b *budget.Budget) {
	j.meter.enter("automata")
	space := j.space(b, j.reduce)
	if j.reduce {
		space.WatchForDeadEnds()
	}

	j.meter.enter("product")
	g, root := &graph.Graph{}, space.Root()
	space.Explore(g, math.MaxInt)
	root = space.Arrange(g, root)

	j.meter.enter("verdict")
	regions := g.Regions(b)
	verdict := g.Verdict(b, regions, root)
	j.ledger.record(finding.Finding{AtLeast: verdict, AtMost: verdict})
	if verdict == model.Impossible || j.request.Objective == finding.Verdict {
		return
	}

	var policy graph.Policy
	if j.request.Objective == finding.Expected {
		j.meter.enter("probability")
		chance := mdp.SolveChance(b, g, regions, []int32{root})
		j.ledger.record(finding.Finding{Probability: chance.Bounds(root)})

		j.meter.enter("cost")
		cost := mdp.SolveCost(chance, j.request.Exact)
		j.ledger.record(finding.Finding{Probability: chance.Bounds(root), Cost: cost.Bounds(root)})
		policy = cost.Policy
	} else if verdict == model.Realizable || j.request.Controller {
		j.meter.enter("cost")
		solution := game.Solve(b, g, regions, false)
		j.ledger.record(finding.Finding{Cost: finding.Exactly(solution.Cost(root))})
		policy = solution.Choice
	}

	if j.request.Controller {
		j.meter.enter("controller")
		j.ledger.record(finding.Finding{Controller: controller.Build(b, space, root, policy)})
	}
}
