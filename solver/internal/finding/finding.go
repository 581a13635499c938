// Package finding is what the engines are asked and what they report.
package finding

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/mdp"
)

// An Objective is what to optimise.
type Objective int

// The objectives. Each includes the verdict.
const (
	// Verdict is the verdict alone.
	Verdict Objective = iota
	// WorstCase is the least cost that can be guaranteed.
	WorstCase
	// Expected is the greatest probability, and then the least expected cost given success.
	Expected
)

// A Request says what an engine must find.
type Request struct {
	Objective  Objective
	Exact      bool
	Controller bool
	// Report receives each step forward.
	Report func(Finding)
}

// A Finding is something proven of a task. A zero field proves nothing.
type Finding struct {
	AtLeast, AtMost model.Verdict
	// Cost bounds the first objective, and Later the others, provided that the task has them.
	Probability, Cost, Gain mdp.Bounds
	Later                   []mdp.Bounds
	// Retries tells that the optimal orchestrator may go on for ever.
	Retries bool
	// Unsafe tells that no orchestrator is sure to meet what is ensured.
	Unsafe bool
	// CostIfCertain is a lower bound on the expected cost, provided that the probability is 1.
	CostIfCertain *big.Rat
	// Plan is an orchestrator that the engine has found on the way.
	Plan *Plan
	// Controller is optimal.
	Controller []controller.Node
}

// Exactly returns the bounds that x alone meets.
func Exactly(x *big.Rat) mdp.Bounds { return mdp.Bounds{Low: x, High: x} }
