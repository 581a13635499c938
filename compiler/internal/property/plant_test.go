package property

import (
	"fmt"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

const plantText = `table plant = "plant.csv"
const top = %d
service m[name in plant.machine] {
  var wear: 0..top = 0
  initial final state idle {
    for r in plant where r.machine == name {
      r.job when wear < top | r.price > 2
        -> idle(wear = min(wear + 1, top)): 1 - r.risk * (1 + wear) | broken: r.risk * (1 + wear)
        cost r.price, time r.minutes
    }
    maintain when wear > 0 -> idle(wear = 0) cost 1, time 2
  }
  state broken { repair -> idle(wear = 0) cost 3 + wear }
}
task t {
  %s
}
`

// A plant is a table of machines and jobs, from which a task is written twice: as text with
// loops, and as a model that is unfolded here.
type plant struct {
	rows           []routing
	top            int
	machines, jobs []string
}

type routing struct {
	machine, job            string
	percent, price, minutes int64
}

func (g *generator) plant() *plant {
	p := &plant{top: pick(g, 1, 1, 2)}
	for _, k := range g.Perm(6)[:pick(g, 2, 3, 3, 4)] {
		r := routing{[]string{"lathe", "mill"}[k%2], jobs[k/2], pick[int64](g, 0, 10, 10, 25), g.Int64N(5), g.Int64N(3)}
		p.rows = append(p.rows, r)
		if !slices.Contains(p.machines, r.machine) {
			p.machines = append(p.machines, r.machine)
		}
		if !slices.Contains(p.jobs, r.job) {
			p.jobs = append(p.jobs, r.job)
		}
	}
	return p
}

func (p *plant) table() string {
	text := "Machine,Job,Risk,Price,Minutes\n"
	for _, r := range p.rows {
		text += fmt.Sprintf("%s,%s,%d%%,%d,%d\n", r.machine, r.job, r.percent, r.price, r.minutes)
	}
	return text
}

// service has the idle states by wear, and then the broken ones.
func (p *plant) service(machine string) *model.Service {
	service := &model.Service{Name: "m[" + machine + "]", Variables: []model.Variable{{Name: "wear", High: p.top}}}
	service.States = make([]model.State, 2*(p.top+1))
	step := func(action string, cost, minutes int64, outcomes ...model.Outcome) model.Transition {
		outcomes = slices.DeleteFunc(outcomes, func(o model.Outcome) bool { return o.Probability.Sign() == 0 })
		return model.Transition{Action: action, Outcomes: outcomes, Cost: big.NewRat(cost, 1), Amounts: []model.Amount{{Measure: "time", Value: big.NewRat(minutes, 1)}}}
	}
	for wear := range p.top + 1 {
		idle, renewed := model.State{Name: "idle", Values: []int{wear}, Final: true}, model.Outcome{Probability: big.NewRat(1, 1)}
		for _, r := range p.rows {
			if risk := r.percent * int64(1+wear); r.machine == machine && (wear < p.top || r.price > 2) {
				idle.Transitions = append(idle.Transitions, step(r.job, r.price, r.minutes,
					model.Outcome{Target: min(wear+1, p.top), Probability: big.NewRat(100-risk, 100)},
					model.Outcome{Target: p.top + 1 + wear, Probability: big.NewRat(risk, 100)}))
			}
		}
		if wear > 0 {
			idle.Transitions = append(idle.Transitions, step("maintain", 1, 2, renewed))
		}
		service.States[wear] = idle
		service.States[p.top+1+wear] = model.State{Name: "broken", Values: []int{wear}, Transitions: []model.Transition{step("repair", int64(3+wear), 0, renewed)}}
	}
	return service
}

// joined joins the formula of each name.
func joined(op model.Op, names []string, formula func(string) *model.Formula) *model.Formula {
	f := formula(names[0])
	for _, name := range names[1:] {
		f = binary(f, op, formula(name))
	}
	return f
}

// clauses returns pieces of a task, each with what it does to the model.
func (p *plant) clauses() (goals, rules map[string]func(*model.Task)) {
	demand := func(ensured bool, f *model.Formula) func(*model.Task) {
		return func(task *model.Task) {
			task.Requirements = append(task.Requirements, model.Requirement{Formula: f, Ensured: ensured})
		}
	}
	always := func(a, b *model.Formula) *model.Formula { return unary(model.Always, binary(a, model.Implies, b)) }
	broken := func(machine string) *model.Formula {
		return &model.Formula{Op: model.InState, Service: "m[" + machine + "]", Name: "broken"}
	}
	anyBroken, first, last := joined(model.Or, p.machines, broken), action(p.jobs[0]), action(p.jobs[len(p.jobs)-1])
	sequence := unary(model.Eventually, last)
	for _, job := range slices.Backward(p.jobs[:len(p.jobs)-1]) {
		sequence = unary(model.Eventually, binary(action(job), model.And, unary(model.Next, sequence)))
	}
	others := unary(model.Not, joined(model.Or, p.jobs, action))
	cycle := binary(binary(others, model.WeakUntil, first), model.And, always(last, unary(model.WeakNext, binary(others, model.WeakUntil, first))))
	for i, job := range p.jobs[1:] {
		cycle = binary(cycle, model.And, always(action(p.jobs[i]), unary(model.Next, binary(others, model.Until, action(job)))))
	}
	everyRow := &model.Formula{Op: model.True}
	for _, r := range p.rows {
		everyRow = binary(everyRow, model.And, unary(model.Eventually, &model.Formula{Op: model.ActionBy, Service: "m[" + r.machine + "]", Name: r.job}))
	}
	goals = map[string]func(*model.Task){
		"require sequence(j in plant.job: j)":                                 demand(false, sequence),
		"require all(j in plant.job: F j)":                                    demand(false, joined(model.And, p.jobs, func(job string) *model.Formula { return unary(model.Eventually, action(job)) })),
		"for r in plant { require F m[r.machine].r.job }":                     demand(false, everyRow),
		"require cycle(j in plant.job: j) & at_least(2, " + last.Name + ")":   demand(false, binary(cycle, model.And, atLeast(2, last))),
		"require at_least(size(plant.machine) + 1, any(j in plant.job: j))":   demand(false, atLeast(len(p.machines)+1, others.Left)),
		"require F " + last.Name + " & buffer(1, repair, " + first.Name + ")": demand(false, binary(unary(model.Eventually, last), model.And, buffer(1, action("repair"), first))),
	}
	rules = map[string]func(*model.Task){
		"require G !(m is broken)":                  demand(false, unary(model.Always, unary(model.Not, anyBroken))),
		"ensure G(m is broken -> F !(m is broken))": demand(true, always(anyBroken, unary(model.Eventually, unary(model.Not, anyBroken)))),
		"for k in plant.machine { require G(m[k] is broken -> X m[k].repair) }": demand(false, joined(model.And, p.machines, func(machine string) *model.Formula {
			return always(broken(machine), unary(model.Next, &model.Formula{Op: model.ActionBy, Service: "m[" + machine + "]", Name: "repair"}))
		})),
		"require end(all(k in plant.machine: m[k].wear < top))": demand(false, unary(model.Eventually, binary(&model.Formula{Op: model.Last}, model.And,
			joined(model.And, p.machines, func(machine string) *model.Formula {
				return &model.Formula{Op: model.InRange, Service: "m[" + machine + "]", Name: "wear", High: p.top - 1}
			})))),
		"ignore maintain": func(task *model.Task) { task.Ignored = []string{"maintain"} },
		"minimize time, cost": func(task *model.Task) {
			task.Minimize = []model.Objective{model.Alone("time"), model.Alone(model.Cost)}
		},
		"worth 3 * size(plant)": func(task *model.Task) { task.Worth = &model.Worth{Value: big.NewRat(int64(3*len(p.rows)), 1)} },
		"limit time <= top + 1": func(task *model.Task) {
			task.Limits = []model.Limit{{Objective: model.Alone("time"), Bound: big.NewRat(int64(p.top+1), 1)}}
		},
	}
	return goals, rules
}

func TestLoopsAndTablesMeanWhatTheyUnfoldTo(t *testing.T) {
	t.Parallel()
	folder, compared := t.TempDir(), 0
	total := cases(t, 120)
	for seed := range total {
		g := newGenerator(seed)
		p, task := g.plant(), &model.Task{}
		for _, machine := range p.machines {
			task.Services = append(task.Services, p.service(machine))
		}
		var lines []string
		goals, rules := p.clauses()
		for i, choices := range []map[string]func(*model.Task){goals, rules} {
			texts := slices.Sorted(maps.Keys(choices))
			for _, k := range g.Perm(len(texts))[:1+i*g.IntN(3)] {
				choices[texts[k]](task)
				lines = append(lines, texts[k])
			}
		}
		reference := newProduct(task)
		if reference == nil {
			continue
		}
		if err := os.WriteFile(filepath.Join(folder, "plant.csv"), []byte(p.table()), 0o600); err != nil {
			t.Fatal(err)
		}
		text := fmt.Sprintf(plantText, p.top, strings.Join(lines, "\n  "))
		program := compiler.Load(filepath.Join(folder, "plant.comp"), []byte(text), compiler.LoadOptions{})
		if diag.HasErrors(program.Diagnostics) {
			t.Fatalf("seed %d: %v\n%s\n%s", seed, program.Diagnostics, text, p.table())
		}
		compared++
		want := reference.readings()[0]
		for _, options := range []compiler.Options{{}, {Full: true, Exact: true}} {
			if err := want.check(compiler.Solve(t.Context(), program.Spec.Tasks[0], options).Result, options.Exact); err != nil {
				t.Fatalf("seed %d, %+v: %v\n%s\n%s", seed, options, err, text, p.table())
			}
		}
	}
	if compared < total/2 {
		t.Errorf("only %d plants of %d are small enough to compare", compared, total)
	}
}
