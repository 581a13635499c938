package compiler

import (
	"encoding/json"
	"math/big"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/solver"
)

// gapDigits is the precision of a gap, which is rounded up.
const gapDigits = 3

// A PlanReport is what the best orchestrator of stopped work attains at least.
type PlanReport struct {
	Probability *json.Number `json:"probability,omitempty"`
	// Objective is the value of the first objective.
	Objective *json.Number `json:"objective,omitempty"`
	Gain      *json.Number `json:"gain,omitempty"`
	// Gap is the share within which it is proven to be of the optimum, if there is one.
	Gap *json.Number `json:"gap,omitempty"`
}

func (a *Answer) planReport() *PlanReport {
	if a.Plan == nil {
		return nil
	}
	report := &PlanReport{
		Probability: attained(a.Plan.Probability, decimal.Down),
		Objective:   attained(a.Plan.Cost, decimal.Up),
		Gain:        attained(a.Plan.Gain, decimal.Down),
	}
	if a.Plan.Gap != nil {
		report.Gap = new(json.Number(decimal.Round(a.Plan.Gap, gapDigits, decimal.Up).String()))
	}
	return report
}

// attained returns a plan's value or, if that is not proven, its bound on the worse side.
func attained(value *solver.Value, worse decimal.Mode) *json.Number {
	if value == nil || value.Low == nil || value.High == nil {
		return nil
	}
	known := &interval{Value: *value}
	if known.proven() {
		return known.jsonNumber()
	}
	low, high := known.outward(briefDigits)
	if worse == decimal.Up {
		return new(json.Number(high))
	}
	return new(json.Number(low))
}

// planSummary returns what the bounds do not show of the best plan so far: its gap, and its first
// objective if the task's has no upper bound yet.
func (a *Answer) planSummary() (parts []string) {
	if a.Plan == nil {
		return nil
	}
	if first, cost := a.objective(0), a.Plan.Cost; first != nil && first.High == nil && cost != nil && cost.High != nil {
		parts = append(parts, "plan's "+a.objectives()[0].Name+" ≤ "+decimal.Round(cost.High, briefDigits, decimal.Up).String())
	}
	if gap := a.Plan.Gap; gap != nil && gap.Sign() > 0 {
		percent := new(big.Rat).Mul(gap, big.NewRat(100, 1))
		parts = append(parts, "gap "+decimal.Round(percent, gapDigits, decimal.Up).String()+"%")
	}
	return parts
}
