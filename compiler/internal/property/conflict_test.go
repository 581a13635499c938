package property

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// located gives each requirement a span whose start is its index. The limits follow on.
func located(task *model.Task) *model.Task {
	task = new(*task)
	task.Requirements, task.Limits = slices.Clone(task.Requirements), slices.Clone(task.Limits)
	for i := range task.Requirements {
		task.Requirements[i].Span = source.Span{Start: i}
	}
	for i := range task.Limits {
		task.Limits[i].Span = source.Span{Start: len(task.Requirements) + i}
	}
	return task
}

// narrowed returns a located task with the clauses of the remarks alone.
func narrowed(task *model.Task, remarks []compiler.Remark) *model.Task {
	variant := &model.Task{Services: task.Services, Ignored: task.Ignored, Start: task.Start}
	for _, remark := range remarks {
		if i := remark.Span.Start; i < len(task.Requirements) {
			variant.Requirements = append(variant.Requirements, task.Requirements[i])
		} else {
			variant.Limits = append(variant.Limits, task.Limits[i-len(task.Requirements)])
		}
	}
	return variant
}

// feasible asks the reference, and reports the given answer for a product that is too large.
func feasible(task *model.Task, otherwise bool) bool {
	p := newProduct(task)
	if p == nil {
		return otherwise
	}
	return p.careful().verdicts()[0] > model.Impossible
}

func TestConflictsAreConflictingAndMinimal(t *testing.T) {
	t.Parallel()
	causes := map[string]int{}
	for _, flavour := range flavours {
		t.Run(flavour.name, func(t *testing.T) {
			checkTasks(t, cases(t, 250), func(seed int) *model.Task {
				g, task := newGenerator(-seed), randomTask(seed, flavour.features)
				for range pick(g, 0, 0, 1, 2, 4) {
					task.Requirements = append(task.Requirements, model.Requirement{Formula: g.constraint(jobs[:2])})
				}
				return task
			}, func(p *product) error {
				if p.careful().verdicts()[0] > model.Impossible {
					return nil
				}
				task := located(p.task)
				e, _, err := compiler.Explain(t.Context(), task, compiler.Options{})
				causes[e.Cause]++
				return cmp.Or(err, checkConflict(task, e))
			})
		})
	}
	for _, cause := range []string{
		compiler.CauseContradiction, compiler.CauseMissingAction, compiler.CauseOrder, compiler.CauseFinalStates, compiler.CauseLimit, compiler.CauseEnsure,
	} {
		if causes[cause] < 5 {
			t.Errorf("only %d cases have the cause %s", causes[cause], cause)
		}
	}
}

func checkConflict(task *model.Task, e *compiler.Explanation) error {
	conflict := narrowed(task, e.Conflict)
	if e.Conflict == nil || !e.Minimal || feasible(conflict, false) {
		return fmt.Errorf("%+v is not a proven conflict", e.Conflict)
	}
	for i, remark := range e.Conflict {
		if !feasible(narrowed(task, without(e.Conflict, i)), true) {
			return fmt.Errorf("clause %d can be left out", remark.Span.Start)
		}
	}
	if len(e.Blame) == 0 && !slices.Contains([]string{compiler.CauseContradiction, compiler.CauseMissingAction, compiler.CauseEnsure}, e.Cause) {
		return fmt.Errorf("the cause %s has no culprit", e.Cause)
	}
	for i := range conflict.Requirements {
		conflict.Requirements[i].Ensured = false
	}
	if unsafe := e.Cause == compiler.CauseEnsure; feasible(conflict, unsafe) != unsafe || e.Cause == compiler.CauseLimit != (len(conflict.Limits) > 0) && !unsafe {
		return fmt.Errorf("the cause is %s, with %d limits", e.Cause, len(conflict.Limits))
	}
	switch e.Cause {
	case compiler.CauseEnsure:
		return nil
	case compiler.CauseLimit:
		return checkExcess(task, conflict, e.Blame[0])
	}
	return checkStandIns(conflict, e.Cause)
}

// checkExcess demands that the least total is just enough for the task or, failing that, for the conflict.
func checkExcess(task, conflict *model.Task, blame compiler.Remark) error {
	enough := func(task *model.Task, factor *big.Rat, otherwise bool) bool {
		task = new(*task)
		task.Limits, task.Requirements = slices.Clone(task.Limits), slices.Clone(task.Requirements)
		for i := range task.Requirements {
			task.Requirements[i].Ensured = false
		}
		i := slices.IndexFunc(task.Limits, func(l model.Limit) bool { return l.Span == blame.Span })
		task.Limits[i].Bound = factor.Mul(factor, numberOf(blame.Least))
		return feasible(task, otherwise)
	}
	for _, task := range []*model.Task{task, conflict} {
		if enough(task, big.NewRat(1e11+1, 1e11), true) && !enough(task, big.NewRat(1e11-1, 1e11), false) {
			return nil
		}
	}
	return fmt.Errorf("the least total is not %s", blame.Least)
}

// checkStandIns demands that a stand-in is feasible just if it comes before the cause.
func checkStandIns(conflict *model.Task, cause string) error {
	anywhere := *conflict
	anywhere.Services = nil
	simple := conflict.Start == nil
	for _, service := range conflict.Services {
		relaxed := *service
		relaxed.States = slices.Clone(service.States)
		for i := range relaxed.States {
			relaxed.States[i].Final = true
		}
		anywhere.Services = append(anywhere.Services, &relaxed)
		simple = simple && !slices.ContainsFunc(conflict.Requirements, func(r model.Requirement) bool { return sees(r.Formula, service.Name) })
	}
	if ending := cause == compiler.CauseFinalStates; feasible(&anywhere, ending) != ending {
		return fmt.Errorf("the cause is %s, which services that may end anywhere refute", cause)
	}
	contradicts, misses := cause == compiler.CauseContradiction, cause == compiler.CauseContradiction || cause == compiler.CauseMissingAction
	if simple && (feasible(offering(conflict, slices.Concat(jobs, chores, []string{"other"})), !contradicts) == contradicts || feasible(offering(conflict, performable(conflict)), !misses) == misses) {
		return fmt.Errorf("the cause is %s, which a stand-in refutes", cause)
	}
	return nil
}

// offering returns a task whose one service performs any of the actions.
func offering(task *model.Task, actions []string) *model.Task {
	state := model.State{Final: true}
	for _, action := range actions {
		state.Transitions = append(state.Transitions, model.Transition{Action: action, Outcomes: []model.Outcome{{}}})
	}
	return &model.Task{Services: []*model.Service{{States: []model.State{state}}}, Requirements: task.Requirements, Ignored: task.Ignored}
}

// performable lists the actions that each service can get to perform.
func performable(task *model.Task) (actions []string) {
	never := []model.Requirement{{Formula: &model.Formula{Op: model.False}}}
	for _, service := range task.Services {
		for _, at := range newProduct(&model.Task{Services: []*model.Service{service}, Requirements: never}).game {
			for _, m := range at.moves {
				actions = append(actions, m.Action)
			}
		}
	}
	return actions
}
