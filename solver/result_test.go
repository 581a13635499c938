package solver

import (
	"math/big"
	"testing"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/mdp"
	"example.com/compc/solver/internal/optimum"
)

// An engine finds a plan that costs 13, then the optimum of 12, and stops before the verdict is known.
func TestUnfinishedWorkDescribesTheOrchestratorThatItReturns(t *testing.T) {
	task := load(t, "service desk { initial final state s { ship -> s } }  task t { require F ship }")
	whole := func(n int64) mdp.Bounds { return finding.Exactly(big.NewRat(n, 1)) }
	for _, options := range []Options{{}, {Controller: true}} {
		answer := solve(t.Context(), task, options, func(j *job, _ *budget.Budget) error {
			j.ledger.record(finding.Finding{AtLeast: model.AlmostSure, Plan: &finding.Plan{
				Values: optimum.Values{Probability: whole(1), Objectives: []mdp.Bounds{whole(13)}},
				Build:  func(*budget.Budget) []controller.Node { return make([]controller.Node, 13) },
			}})
			best := finding.Finding{Probability: whole(1), Cost: whole(12)}
			if options.Controller {
				best.Controller = make([]controller.Node, 12)
			}
			j.ledger.record(best)
			return ErrMemory
		})
		if plan := answer.Plan; plan.Cost.High.RatString() != "12" || plan.Gap.Sign() != 0 {
			t.Errorf("with %+v the plan costs %v and has a gap of %v, want 12 and 0", options, plan.Cost.High, plan.Gap)
		}
		if options.Controller && len(answer.Controller.Nodes) != 12 {
			t.Errorf("the controller has %d nodes, want the optimal one's 12", len(answer.Controller.Nodes))
		}
	}
}
