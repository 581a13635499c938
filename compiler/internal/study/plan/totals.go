package plan

import (
	"slices"

	"example.com/compc/lang/model"
)

// Totals lists what a run adds up: the task's objectives, and then each other measure. It also
// returns the place of the cost among them.
func Totals(task *model.Task) (totals []model.Objective, cost int) {
	totals = slices.Clone(task.Objectives())
	place := func(measure string) int {
		return slices.IndexFunc(totals, func(o model.Objective) bool { return o.Is(measure) })
	}
	for _, measure := range task.Measures() {
		if place(measure) < 0 {
			totals = append(totals, model.Alone(measure))
		}
	}
	return totals, place(model.Cost)
}
