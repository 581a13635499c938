package property

import (
	"fmt"
	"math/big"
	"slices"

	"example.com/compc/lang/model"
)

// A feature is a part of the language that it adds to a random task.
type feature func(*generator, *model.Task)

// The flavours of random tasks. The order of the features matters, since later ones use the earlier.
var flavours = []struct {
	name     string
	features []feature
}{
	{"plain", nil},
	{"observations", []feature{(*generator).addVariables, (*generator).addObservations}},
	{"objectives", []feature{(*generator).addMeasures, (*generator).addObjectives}},
	{"limits", []feature{(*generator).addMeasures, (*generator).addLimits}},
	{"ensure", []feature{(*generator).addEnsures}},
	{"worth", []feature{(*generator).addWorth}},
	{"start", []feature{(*generator).addStart}},
	{"mixed", []feature{
		sometimes(50, (*generator).addVariables), (*generator).addMeasures, sometimes(50, (*generator).addObservations),
		sometimes(50, (*generator).addObjectives), sometimes(40, (*generator).addLimits), sometimes(50, (*generator).addEnsures),
		sometimes(40, (*generator).addWorth), sometimes(40, (*generator).addStart),
	}},
}

func sometimes(percent int, f feature) feature {
	return func(g *generator, task *model.Task) {
		if g.percent(percent) {
			f(g, task)
		}
	}
}

func randomTask(seed int, features []feature) *model.Task {
	g := newGenerator(seed)
	task := g.task()
	for _, add := range features {
		add(g, task)
	}
	return task
}

// eachKind calls change once for each list of states, since identical services share theirs.
func eachKind(task *model.Task, change func(*model.Service)) {
	for i, service := range task.Services {
		if i > 0 && &service.States[0] == &task.Services[i-1].States[0] {
			service.Variables = task.Services[i-1].Variables
		} else {
			change(service)
		}
	}
}

// addVariables lets states share their names, and tells them apart by two variables.
func (g *generator) addVariables(task *model.Task) {
	eachKind(task, func(service *model.Service) {
		if g.percent(40) {
			return
		}
		service.Variables = []model.Variable{{Name: "x", High: 2}, {Name: "y", High: 1}}
		for i, k := range g.Perm(6)[:len(service.States)] {
			state := &service.States[i]
			state.Name, state.Values = pick(g, "busy", "busy", "stuck"), []int{k % 3, k / 3}
			if state.Final {
				state.Name = pick(g, "idle", "idle", "done")
			}
		}
	})
}

// observation returns a formula that sees one service or, as a family's name does, any of two.
func (g *generator) observation(services []*model.Service) *model.Formula {
	service := pick(g, services...)
	state := pick(g, service.States...)
	f := &model.Formula{Op: model.InState, Service: service.Name, Name: state.Name}
	// A formula may not name an action that is ignored, as chores can be.
	offers := slices.DeleteFunc(slices.Clone(state.Transitions), func(t model.Transition) bool { return slices.Contains(chores, t.Action) })
	switch {
	case g.percent(30) && len(offers) > 0:
		f.Op, f.Name = model.ActionBy, pick(g, offers...).Action
	case g.percent(50) && len(service.Variables) > 0:
		variable := pick(g, service.Variables...)
		f.Op, f.Name, f.Low = model.InRange, variable.Name, g.IntN(variable.High+1)
		f.High = f.Low + g.IntN(2)
	}
	if g.percent(20) {
		return binary(f, pick(g, model.Or, model.Or, model.And, model.Implies, model.Iff), g.observation(services))
	}
	return f
}

// observing replaces some of a formula's actions by observations.
func (g *generator) observing(f *model.Formula, services []*model.Service) *model.Formula {
	switch {
	case f == nil:
		return nil
	case f.Op == model.Action && g.percent(50):
		return g.observation(services)
	}
	f = new(*f)
	f.Left, f.Right = g.observing(f.Left, services), g.observing(f.Right, services)
	return f
}

func buffer(size int, put, take *model.Formula) *model.Formula {
	return &model.Formula{Op: model.Buffer, Count: size, Left: put, Right: take}
}

func someJobs(task *model.Task) []string {
	if offered := offeredJobs(task); len(offered) > 0 {
		return offered
	}
	return jobs
}

// rule returns a formula of the kind that users write about services.
func (g *generator) rule(task *model.Task) *model.Formula {
	seen, job := g.observation(task.Services), action(pick(g, someJobs(task)...))
	always := func(f *model.Formula) *model.Formula { return unary(model.Always, f) }
	return pick(g,
		unary(model.Eventually, seen),
		always(unary(model.Not, seen)),
		always(binary(job, model.Implies, seen)),
		always(binary(job, model.Implies, unary(model.Not, seen))),
		always(binary(seen, model.Implies, unary(model.Eventually, job))),
		always(binary(seen, model.Implies, unary(model.Eventually, unary(model.Not, seen)))),
		binary(unary(model.Not, job), model.WeakUntil, seen),
		buffer(g.IntN(3), job, action(pick(g, someJobs(task)...))),
		buffer(1+g.IntN(2), g.observation(task.Services), job),
		g.observing(g.constraint(someJobs(task)), task.Services),
	)
}

func (g *generator) addObservations(task *model.Task) {
	task.Requirements = task.Requirements[:min(len(task.Requirements), pick(g, 1, 1, 2))]
	for range pick(g, 1, 1, 2) {
		task.Requirements = append(task.Requirements, model.Requirement{Formula: g.rule(task)})
	}
}

func (g *generator) addMeasures(task *model.Task) {
	// Equal costs leave the choice to later objectives.
	level := g.percent(40)
	eachKind(task, func(service *model.Service) {
		for _, state := range service.States {
			for i := range state.Transitions {
				t := &state.Transitions[i]
				if level {
					t.Cost = big.NewRat(pick[int64](g, 0, 1, 1, 1), 1)
				}
				t.Amounts = []model.Amount{{Measure: "time", Value: g.number(plainCosts, oddCosts)}, {Measure: "waste", Value: big.NewRat(g.Int64N(2), 1)}}
			}
		}
	})
}

func (g *generator) objectives() []model.Objective {
	blend := model.Objective{Name: "cost + 0.5 * time", Terms: []model.Term{{Measure: model.Cost, Weight: big.NewRat(1, 1)}, {Measure: "time", Weight: big.NewRat(1, 2)}}}
	list := []model.Objective{model.Alone(model.Cost), model.Alone("time"), model.Alone("waste"), blend}
	g.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

func (g *generator) addObjectives(task *model.Task) {
	task.Minimize = g.objectives()[:pick(g, 1, 2, 2, 3)]
}

func (g *generator) addLimits(task *model.Task) {
	for _, objective := range g.objectives()[:pick(g, 1, 1, 1, maxLimits)] {
		task.Limits = append(task.Limits, model.Limit{Objective: objective, Bound: big.NewRat(pick[int64](g, 0, 2, 3, 4, 6, 6, 8, 10, 14), 2)})
	}
}

func (g *generator) addEnsures(task *model.Task) {
	task.Requirements = task.Requirements[:min(len(task.Requirements), pick(g, 1, 1, 2))]
	if g.percent(60) {
		g.addHazard(task)
		return
	}
	for range pick(g, 1, 1, 2) {
		offered := someJobs(task)
		if len(task.Ignored) == 0 {
			offered = slices.Concat(offered, []string{"fix"})
		}
		response := binary(action(pick(g, someJobs(task)...)), model.Implies, unary(model.Eventually, action(pick(g, offered...))))
		f := pick(g, unary(model.Always, response), unary(model.Always, response), g.constraint(someJobs(task)), g.rule(task), g.rule(task))
		task.Requirements = append(task.Requirements, model.Requirement{Formula: f, Ensured: true})
	}
}

// addHazard adds a service whose job can go wrong, and an ensure about what must or must not follow.
func (g *generator) addHazard(task *model.Task) {
	job, do := pick(g, someJobs(task)...), g.transition
	const ready, done, sick, undone, wrecked = 0, 1, 2, 3, 4
	service := &model.Service{Name: "hazard", States: []model.State{
		{Name: "ready", Final: true, Transitions: []model.Transition{do(job, pick(g, ready, done), sick)}},
		{Name: "done", Final: true},
		{Name: "sick", Final: g.percent(20), Transitions: []model.Transition{
			do("fix", pick(g, []int{undone}, []int{undone, sick}, []int{ready, wrecked})...),
			do("prepare", pick(g, []int{undone}, []int{undone, wrecked}, []int{sick})...),
		}},
		{Name: "undone", Final: g.percent(50)},
		{Name: "wrecked", Final: g.percent(20)},
	}}
	is := func(state int) *model.Formula {
		return &model.Formula{Op: model.InState, Service: service.Name, Name: service.States[state].Name}
	}
	f := pick(g,
		unary(model.Always, binary(is(sick), model.Implies, unary(model.Eventually, is(undone)))),
		unary(model.Always, binary(is(sick), model.Implies, unary(model.Eventually, unary(model.Not, is(sick))))),
		unary(model.Always, unary(model.Not, is(pick(g, sick, wrecked)))),
		unary(model.Eventually, &model.Formula{Op: model.ActionBy, Service: service.Name, Name: job}),
	)
	task.Services = append(task.Services, service)
	if g.percent(40) {
		used := &model.Formula{Op: model.ActionBy, Service: service.Name, Name: job}
		task.Requirements = append(task.Requirements, model.Requirement{Formula: unary(model.Eventually, used)})
	}
	task.Requirements = append(task.Requirements, model.Requirement{Formula: f, Ensured: true})
}

// addWorth mostly picks small whole numbers, at which giving up often ties with going on.
func (g *generator) addWorth(task *model.Task) {
	task.Worth = &model.Worth{Value: g.number([]string{"0", "1", "2", "2", "3", "4", "6", "10", "30", "1000"}, []string{"2.000000000000000001", "1e12", "1e31"})}
}

// addStart takes a few random steps, finds services in other states, and withdraws some.
func (g *generator) addStart(task *model.Task) {
	task.Start = &model.Start{}
	for range g.IntN(4) {
		i := g.IntN(len(task.Services))
		service := task.Services[i]
		offers := service.States[task.Start.States(task.Services)[i]].Transitions
		if len(offers) == 0 || g.percent(20) {
			task.Start.Past = append(task.Start.Past, model.Event{Service: i, State: g.IntN(len(service.States))})
			continue
		}
		t := &offers[g.IntN(len(offers))]
		task.Start = extended(task.Start, i, t, g.IntN(len(t.Outcomes)))
	}
	for i := range task.Services {
		if g.percent(20) {
			task.Start.Withdrawn = append(task.Start.Withdrawn, i)
		}
	}
}

// extended returns a start with one more step in its past.
func extended(start *model.Start, service int, t *model.Transition, outcome int) *model.Start {
	next := new(model.Start)
	if start != nil {
		*next = *start
	}
	next.Past = append(slices.Clip(next.Past), model.Event{Service: service, Action: t.Action, State: t.Outcomes[outcome].Target})
	next.Spent = slices.Clone(next.Spent)
	for _, amount := range append([]model.Amount{{Measure: model.Cost, Value: t.Cost}}, t.Amounts...) {
		if i := slices.IndexFunc(next.Spent, func(a model.Amount) bool { return a.Measure == amount.Measure }); i >= 0 {
			next.Spent[i].Value = new(big.Rat).Add(next.Spent[i].Value, amount.Value)
		} else {
			next.Spent = append(next.Spent, amount)
		}
	}
	return next
}

func startText(task *model.Task) string {
	text := "  // From the middle of a run:"
	for _, event := range task.Start.Past {
		service := task.Services[event.Service]
		if event.Action == "" {
			text += fmt.Sprintf(" %s found in %s;", service.Name, service.Describe(event.State))
		} else {
			text += fmt.Sprintf(" %s.%s -> %s;", service.Name, event.Action, service.Describe(event.State))
		}
	}
	for _, amount := range task.Start.Spent {
		text += fmt.Sprintf(" spent %s %s;", amount.Measure, amount.Value.RatString())
	}
	for _, i := range task.Start.Withdrawn {
		text += fmt.Sprintf(" without %s;", task.Services[i].Name)
	}
	return text
}
