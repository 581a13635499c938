package plan

import (
	"slices"

	"example.com/compc/lang/model"
)

// Totals lists what a run adds up: the task's objectives, and then each other measure. It also
// returns the place of the cost among them.
func Totals(task *model.Task) (totals []model.Objective, cost int) {
	totals = slices.Clone(task.Objectives())
	places := map[string]int{}
	for i, objective := range totals {
		if len(objective.Terms) == 1 && objective.Is(objective.Terms[0].Measure) {
			places[objective.Terms[0].Measure] = i
		}
	}
	add := func(measure string) {
		if _, ok := places[measure]; !ok {
			places[measure] = len(totals)
			totals = append(totals, model.Alone(measure))
		}
	}
	add(model.Cost)
	for _, service := range task.Services {
		for _, state := range service.States {
			for _, t := range state.Transitions {
				for _, amount := range t.Amounts {
					add(amount.Measure)
				}
			}
		}
	}
	return totals, places[model.Cost]
}
