package conflict

import (
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// witnesses prove requirements to be needed without a probe for each, which a conflict as long as
// a production line could not afford.
//
// A witness is a run that leaves every service in a final state and breaks just one of a conflict's
// requirements, so it shows that this one is needed. Cutting a round trip of one service out of it
// gives another such run, which often breaks just the next requirement of a chain. SAT solvers know
// this as model rotation.
type witnesses struct {
	*finder
	budget  *budget.Budget
	ignored map[string]bool
	places  map[*model.Service]int
	checks  map[int]*check
	proven  map[int]bool
	// credit is how many more runs may be asked of the solver. Each proof earns one.
	credit int
}

// A step is an event, with the state that its service leaves.
type step struct {
	model.Event
	from       int
	transition *model.Transition
}

// A check follows one requirement.
type check struct {
	*monitor.Monitor
	// start is the state after the task's past.
	start monitor.State
	// oblivious tells that steps with actions that it does not name make no difference to it.
	oblivious bool
}

func newWitnesses(f *finder) *witnesses {
	const credit = 6
	places := map[*model.Service]int{}
	for i, service := range f.task.Services {
		places[service] = i
	}
	return &witnesses{f, budget.New(f.ctx, f.allowances()[0]), setOf(f.task.Ignored), places, map[int]*check{}, map[int]bool{}, credit}
}

// learn returns members of a conflict that are needed, given a feasible subset.
func (w *witnesses) learn(subset, conflict []int) (needed []int) {
	if w.credit == 0 || len(subset) == 0 {
		return nil
	}
	w.credit--
	task := w.subtask(subset)
	found, result := w.run(withFewServices(task), w.allowances()[0])
	if result == infeasible {
		found, result = w.run(task, w.allowances()[0])
	}
	if result != feasible {
		return nil
	}
	err := budget.Run(func() {
		run := w.steps(found)
		for broken := w.broken(run, conflict); len(broken) == 1; run, broken = w.rotate(run, broken[0], conflict) {
			if !w.proven[broken[0]] {
				w.proven[broken[0]], needed = true, append(needed, broken[0])
			}
		}
	})
	w.credit += len(needed) / 2
	if err != nil {
		w.credit = 0
	}
	return needed
}

// rotate returns a witness for a requirement that has none yet, or nothing.
func (w *witnesses) rotate(run []step, broken int, conflict []int) ([]step, []int) {
	tries := 8
	for at := 0; at < len(run) && tries > 0; at++ {
		if !w.names(broken, run[at]) {
			continue
		}
		tries--
		rest, cut := w.withoutRoundTrip(run, at)
		suspects := slices.DeleteFunc(slices.Clone(conflict), func(i int) bool {
			return i != broken && w.clauses[i].Limit == nil && w.check(i).oblivious && !slices.ContainsFunc(cut, func(s step) bool { return w.names(i, s) })
		})
		if next := w.broken(rest, suspects); len(next) == 1 && !w.proven[next[0]] {
			return rest, next
		}
	}
	return nil, nil
}

func (w *witnesses) names(requirement int, s step) bool {
	w.budget.Tick(1)
	_, found := slices.BinarySearch(w.named[requirement], s.Action)
	return found
}

// broken returns the first two clauses that a run breaks.
func (w *witnesses) broken(run []step, clauses []int) (found []int) {
	for _, i := range clauses {
		if len(found) < 2 && !w.meets(run, i) {
			found = append(found, i)
		}
	}
	return found
}

func (w *witnesses) meets(run []step, clause int) bool {
	if limit := w.clauses[clause].Limit; limit != nil {
		left := new(big.Rat).Set(w.task.Start.Left(*limit))
		for _, s := range run {
			w.budget.Tick(budget.Fraction)
			left.Sub(left, limit.Objective.Of(s.transition))
		}
		return left.Sign() >= 0
	}
	c := w.check(clause)
	state := c.start
	for _, s := range run {
		if w.names(clause, s) || !c.oblivious {
			state = w.after(c, state, s.Event)
		}
	}
	return c.Accepts(state)
}

func (w *witnesses) after(c *check, state monitor.State, event model.Event) monitor.State {
	state = c.See(state, event.Service, event.State)
	if event.Action == "" || w.ignored[event.Action] {
		return state
	}
	return c.Step(state, event.Service, event.Action)
}

func (w *witnesses) check(clause int) *check {
	c, ok := w.checks[clause]
	if !ok {
		requirement := w.clauses[clause].Requirement
		c = &check{Monitor: monitor.New(w.budget, []*model.Formula{requirement.Formula}, w.task.Services)}
		c.oblivious = len(observed([]model.Requirement{requirement})) == 0 && ignoresOthers(c.Monitor, w.named[clause])
		c.start = c.Start
		for _, event := range w.task.Start.Events() {
			c.start = w.after(c, c.start, event)
		}
		w.checks[clause] = c
	}
	return c
}

// ignoresOthers gives up on a monitor of many states.
func ignoresOthers(m *monitor.Monitor, named []string) bool {
	const mostStates = 32
	states, other := []monitor.State{m.Start}, unusedName(named)
	for i := 0; i < len(states); i++ { //nolint:intrange // The list grows meanwhile.
		if len(states) > mostStates || m.Step(states[i], 0, other) != states[i] {
			return false
		}
		for _, action := range named {
			if next := m.Step(states[i], 0, action); !slices.Contains(states, next) {
				states = append(states, next)
			}
		}
	}
	return true
}

// withoutRoundTrip cuts steps of one service, the given one among them, so that it still ends in a
// final state: a stretch that leads back to where it began, or all from a final state on. If there
// is neither, it cuts nothing.
func (w *witnesses) withoutRoundTrip(run []step, at int) (rest, cut []step) {
	service := run[at].Service
	left, first, last := map[int]int{}, -1, len(run)
	for i, s := range run {
		if s.Service == service && i <= at {
			left[s.from] = i
			if w.task.Services[service].States[s.from].Final {
				first = i
			}
		}
		if start, back := left[s.State]; s.Service == service && i >= at && back {
			first, last = start, i
			break
		}
	}
	for i, s := range run {
		if s.Service == service && 0 <= first && first <= i && i <= last {
			cut = append(cut, s)
		} else {
			rest = append(rest, s)
		}
	}
	return rest, cut
}

func (w *witnesses) steps(run []replay.Step) []step {
	steps, states := make([]step, len(run)), w.task.Start.States(w.task.Services)
	for i, s := range run {
		event := model.Event{Service: w.places[s.Service], Action: s.Transition.Action, State: s.Transition.Outcomes[s.Outcome].Target}
		steps[i] = step{event, states[event.Service], s.Transition}
		states[event.Service] = event.State
	}
	return steps
}
