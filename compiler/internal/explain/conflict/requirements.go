package conflict

import (
	"slices"

	"example.com/compc/lang/model"
)

// findRequirements shrinks the task's requirements, which stand for themselves by their indexes.
//
// A task often has many conflicts. To find a small one, it first finds the requirement that makes
// those before it infeasible, and then takes in its neighbours, the nearest first, until they conflict.
func (f *finder) findRequirements() {
	all := make([]int, len(f.task.Requirements))
	for i := range all {
		all[i] = i
		f.named = append(f.named, Mentioned(f.task.Requirements[i:i+1]))
	}
	// What a stand-in cannot do in any order, the services cannot either, and that is quicker to prove.
	standIn := obliging(offered(f.task.Services))
	relaxed := func(indexes []int) *model.Task { return withServices(f.subtask(indexes), standIn) }
	probe := func(indexes []int) outcome { return f.probe(f.subtask(indexes)) }
	rough := probe
	if f.memory = f.allowances()[0]; f.probe(relaxed(all)) == infeasible {
		rough = func(indexes []int) outcome { return f.probe(relaxed(indexes)) }
		probe = func(indexes []int) outcome {
			// Among many requirements, the stand-in's freedom makes it the slower one to solve.
			const many = 32
			if len(indexes) <= many && rough(indexes) == infeasible {
				return infeasible
			}
			result := f.probe(f.subtask(indexes))
			if result == undecided && len(indexes) > many && rough(indexes) == infeasible {
				return infeasible
			}
			return result
		}
	}
	suspects := shortestPrefix(f.nearestFirst(len(shortestPrefix(all, rough))-1), rough)
	suspects, f.Minimal = shrinker[int]{probe, newWitnesses(f).learn}.shrink(f.prober, suspects)
	f.Requirements = f.subtask(suspects).Requirements
}

func (f *finder) subtask(indexes []int) *model.Task {
	task := &model.Task{Services: f.task.Services, Ignored: f.task.Ignored}
	for _, i := range slices.Sorted(slices.Values(indexes)) {
		task.Requirements = append(task.Requirements, f.task.Requirements[i])
	}
	return task
}

// nearestFirst orders the requirements by how many shared actions lead there from one of them.
func (f *finder) nearestFirst(start int) []int {
	naming := map[string][]int{}
	for i, actions := range f.named {
		for _, action := range actions {
			naming[action] = append(naming[action], i)
		}
	}
	var order []int
	listed := make([]bool, len(f.named))
	list := func(i int) {
		if !listed[i] {
			order, listed[i] = append(order, i), true
		}
	}
	list(start)
	for done := 0; done < len(order); done++ { //nolint:intrange // The order grows meanwhile.
		for _, action := range f.named[order[done]] {
			for _, i := range naming[action] {
				list(i)
			}
			delete(naming, action)
		}
	}
	for i := range f.named {
		list(i)
	}
	return order
}
