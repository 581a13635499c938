package conflict

import (
	"slices"

	"example.com/compc/lang/model"
)

// findClauses shrinks the task's clauses, which stand for themselves by their indexes.
func (f *finder) findClauses() {
	suspects := make([]int, len(f.clauses))
	for i := range suspects {
		suspects[i] = i
		f.named = append(f.named, mentioned([]model.Requirement{f.clauses[i].Requirement}))
	}
	// Most conflicts are there even if failing runs are let off, and those have the quicker search.
	hasEnsure := func() bool { return slices.ContainsFunc(f.pick(suspects), isEnsured) }
	if !hasEnsure() || f.decide(f.subtask(suspects)) == infeasible {
		suspects, f.Minimal = f.narrow(suspects)
	}
	if hasEnsure() {
		probe := func(indexes []int) outcome { return f.probe(with(f.task, f.pick(indexes))) }
		suspects, f.Minimal = shrinker[int]{probe: probe}.shrink(f.prober, suspects)
	}
	f.Clauses = f.pick(suspects)
}

// narrow shrinks all the clauses, given that no single run meets them.
//
// A task often has many conflicts. To find a small one, it first finds the clause that makes those
// before it infeasible, and then takes in its neighbours, the nearest first, until they conflict.
func (f *finder) narrow(all []int) (rest []int, minimal bool) {
	// What a stand-in cannot do in any order, the services cannot either, and that is quicker to prove.
	offers := f.offered(f.task.Services)
	relaxed := func(indexes []int) *model.Task { return standingIn(f.subtask(indexes), nil, offers, offers) }
	probe := func(indexes []int) outcome { return f.probe(f.subtask(indexes)) }
	rough := probe
	f.memory = f.allowances()[0]
	// Each service that the formulas see needs a stand-in of its own, and many of those are slow.
	const fewSeen = 4
	if len(observed(f.task.Requirements)) <= fewSeen && f.probe(relaxed(all)) == infeasible {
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
	return shrinker[int]{probe, newWitnesses(f).learn}.shrink(f.prober, suspects)
}

func (f *finder) pick(indexes []int) []Clause {
	var clauses []Clause
	for _, i := range slices.Sorted(slices.Values(indexes)) {
		clauses = append(clauses, f.clauses[i])
	}
	return clauses
}

// subtask returns the task with some of its clauses, none of them ensured.
func (f *finder) subtask(indexes []int) *model.Task { return with(f.task, unensured(f.pick(indexes))) }

// nearestFirst orders the clauses by how many shared actions lead there from one of them.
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
