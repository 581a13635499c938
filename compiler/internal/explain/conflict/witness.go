package conflict

import (
	"slices"

	"example.com/compc/compiler/internal/verify/monitor"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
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
	checks  map[int]*check
	proven  map[int]bool
	// credit is how many more runs may be asked of the solver. Each proof earns one.
	credit int
}

type step struct {
	service  *model.Service
	action   string
	from, to int
}

// A check follows one requirement.
type check struct {
	*monitor.Monitor
	// calm tells that steps with actions that it does not name make no difference to it.
	calm bool
}

func newWitnesses(f *finder) *witnesses {
	const credit = 6
	return &witnesses{f, budget.New(f.ctx, f.allowances()[0]), setOf(f.task.Ignored), map[int]*check{}, map[int]bool{}, credit}
}

// learn returns members of a conflict that are needed, given a feasible subset.
func (w *witnesses) learn(subset, conflict []int) (needed []int) {
	if w.credit == 0 || len(subset) == 0 {
		return nil
	}
	w.credit--
	task, options := w.subtask(subset), solver.Options{WorstCase: true, Controller: true, Full: w.options.Full, MaxMemory: w.allowances()[0]}
	answer := solver.Solve(w.ctx, withFewServices(task), options)
	if answer.Verdict == model.Impossible {
		answer = solver.Solve(w.ctx, task, options)
	}
	if answer.Controller == nil {
		return nil
	}
	err := budget.Run(func() {
		run := shortestRun(answer.Controller)
		for broken := w.broken(run, conflict); len(broken) == 1; run, broken = w.rotate(run, broken[0], conflict) {
			if !w.proven[broken[0]] {
				w.proven[broken[0]], needed = true, append(needed, broken[0])
			}
		}
	})
	if w.credit += len(needed) / 2; err != nil {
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
		rest, cut := withoutRoundTrip(run, at)
		suspects := slices.DeleteFunc(slices.Clone(conflict), func(i int) bool {
			return i != broken && w.check(i).calm && !slices.ContainsFunc(cut, func(s step) bool { return w.names(i, s) })
		})
		if next := w.broken(rest, suspects); len(next) == 1 && !w.proven[next[0]] {
			return rest, next
		}
	}
	return nil, nil
}

func (w *witnesses) names(requirement int, s step) bool {
	w.budget.Tick(1)
	_, found := slices.BinarySearch(w.named[requirement], s.action)
	return found
}

// broken returns the first two requirements that a run breaks.
func (w *witnesses) broken(run []step, requirements []int) (found []int) {
	for _, i := range requirements {
		c := w.check(i)
		state := c.Start
		for _, s := range run {
			if (w.names(i, s) || !c.calm) && !w.ignored[s.action] {
				state = c.Step(state, 0, s.action)
			}
		}
		if !c.Accepts(state) {
			if found = append(found, i); len(found) == 2 {
				break
			}
		}
	}
	return found
}

func (w *witnesses) check(requirement int) *check {
	c, ok := w.checks[requirement]
	if !ok {
		c = &check{Monitor: monitor.New(w.budget, []*model.Formula{w.task.Requirements[requirement].Formula}, w.task.Services)}
		c.calm, w.checks[requirement] = isCalm(c.Monitor, w.named[requirement]), c
	}
	return c
}

// isCalm gives up on a monitor of many states.
func isCalm(m *monitor.Monitor, named []string) bool {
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
func withoutRoundTrip(run []step, at int) (rest, cut []step) {
	service := run[at].service
	left, first, last := map[int]int{}, -1, len(run)
	for i, s := range run {
		if s.service == service && i <= at {
			if left[s.from] = i; service.States[s.from].Final {
				first = i
			}
		}
		if start, back := left[s.to]; s.service == service && i >= at && back {
			first, last = start, i
			break
		}
	}
	for i, s := range run {
		if s.service == service && 0 <= first && first <= i && i <= last {
			cut = append(cut, s)
		} else {
			rest = append(rest, s)
		}
	}
	return rest, cut
}

// shortestRun returns a shortest run on which a controller succeeds, of which there must be one.
func shortestRun(c *solver.Controller) []step {
	type arrival struct{ from, state int }
	arrivals, queue := map[int]arrival{0: {}}, []int{0}
	for ; c.Nodes[queue[0]].Service != nil || !c.Nodes[queue[0]].Success; queue = queue[1:] {
		for _, edge := range c.Nodes[queue[0]].Next {
			if _, seen := arrivals[edge.Node]; !seen {
				arrivals[edge.Node], queue = arrival{queue[0], edge.State}, append(queue, edge.Node)
			}
		}
	}
	var run []step
	for node := queue[0]; node != 0; node = arrivals[node].from {
		asked := c.Nodes[arrivals[node].from]
		run = append(run, step{service: asked.Service, action: asked.Action, to: arrivals[node].state})
	}
	slices.Reverse(run)
	states := map[*model.Service]int{}
	for i, s := range run {
		if _, moved := states[s.service]; !moved {
			states[s.service] = s.service.Initial
		}
		run[i].from, states[s.service] = states[s.service], s.to
	}
	return run
}
