package property

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"example.com/compc/lang/model"
)

// The actions that formulas name, and those that they never do.
var (
	jobs   = []string{"a", "b", "c", "d"}
	chores = []string{"fix", "prepare"}
)

// Few values make for ties. The odd ones make for near ties, slow loops and underflow.
var (
	plainChances = []string{"1/2", "1/2", "1/2", "1/3", "2/3", "1/4", "1/10"}
	oddChances   = []string{"0.500000000000000001", "0.5000000000001", "1e-12", "0.999999999999", "1e-30"}
	plainCosts   = []string{"0", "0", "1", "1", "1", "2", "3", "5", "1/3"}
	oddCosts     = []string{"1.000000000000000001", "1.00000001", "1e-12", "1e9"}
)

// cases returns how many cases to run, given the number for a quick run.
func cases(t *testing.T, quick int) int {
	t.Helper()
	text := os.Getenv("COMPC_SOAK")
	if text == "" {
		return quick
	}
	factor, err := strconv.Atoi(text)
	if err != nil || factor < 1 {
		t.Fatalf("COMPC_SOAK is %q, want a positive whole number", text)
	}
	return quick * factor
}

type generator struct {
	*rand.Rand
	// These are the percentages of odd numbers, of transitions without probabilities, of those
	// that are made free, and of those that may also ruin their service.
	odd, blind, free, ruinous int
}

func newGenerator(seed int) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
	g.odd, g.blind = pick(g, 0, 0, 30), pick(g, 0, 0, 0, 0, 30, 100)
	g.free, g.ruinous = pick(g, 0, 0, 0, 70), pick(g, 0, 0, 30, 70)
	return g
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func (g *generator) percent(p int) bool { return g.IntN(100) < p }

func (g *generator) number(plain, odd []string) *big.Rat {
	if g.percent(g.odd) {
		plain = odd
	}
	x, _ := new(big.Rat).SetString(pick(g, plain...))
	return x
}

func action(name string) *model.Formula { return &model.Formula{Op: model.Action, Name: name} }

func unary(op model.Op, f *model.Formula) *model.Formula { return &model.Formula{Op: op, Left: f} }

func binary(f *model.Formula, op model.Op, g *model.Formula) *model.Formula {
	return &model.Formula{Op: op, Left: f, Right: g}
}

func atLeast(count int, f *model.Formula) *model.Formula {
	return &model.Formula{Op: model.AtLeast, Count: count, Left: f}
}

// formula draws on every operator.
func (g *generator) formula(depth int, actions []string) *model.Formula {
	if depth == 0 || g.percent(10) {
		if g.percent(15) {
			return &model.Formula{Op: pick(g, model.True, model.False, model.Last)}
		}
		return action(pick(g, actions...))
	}
	f := &model.Formula{Op: model.Not + model.Op(g.IntN(int(model.Release-model.Not)+1)), Left: g.formula(depth-1, actions)}
	switch {
	case f.Op == model.AtLeast:
		f.Count = g.IntN(4)
	case f.Op >= model.And && g.percent(10):
		f.Right = unary(pick(g, model.Not, model.Next, model.Always), f.Left)
	case f.Op >= model.And:
		f.Right = g.formula(depth-1, actions)
	}
	return f
}

// demand returns a formula that takes some steps to meet.
func (g *generator) demand(actions []string) *model.Formula {
	a, b := action(pick(g, actions...)), action(pick(g, actions...))
	return pick(g,
		unary(model.Eventually, a),
		unary(model.Eventually, a),
		atLeast(2+g.IntN(2), a),
		binary(atLeast(1, a), model.And, unary(model.Not, atLeast(2, a))),
		binary(unary(model.Eventually, a), model.Or, unary(model.Eventually, b)),
		unary(model.Eventually, binary(a, model.And, unary(model.Eventually, b))),
		unary(model.Eventually, binary(a, model.And, unary(model.Next, b))),
		unary(model.Eventually, binary(a, model.And, unary(model.Next, unary(model.Eventually, b)))),
		unary(model.Eventually, binary(a, model.And, &model.Formula{Op: model.Last})),
	)
}

// constraint returns a formula in the manner of DECLARE.
func (g *generator) constraint(actions []string) *model.Formula {
	a, b := action(pick(g, actions...)), action(pick(g, actions...))
	after := func(f *model.Formula) *model.Formula { return unary(model.Always, binary(a, model.Implies, f)) }
	return pick(g,
		binary(unary(model.Not, b), model.WeakUntil, a),
		binary(unary(model.Not, b), model.WeakUntil, a),
		after(unary(model.Eventually, b)),
		after(unary(model.Next, b)),
		after(unary(model.WeakNext, unary(model.Not, b))),
		unary(model.Not, atLeast(2+g.IntN(2), a)),
		g.demand(actions),
		g.demand(actions),
		g.formula(2, actions),
		g.formula(3, actions),
	)
}

func (g *generator) transition(action string, targets ...int) model.Transition {
	t := model.Transition{Action: action, Cost: g.number(plainCosts, oddCosts)}
	if g.percent(g.free) {
		t.Cost = new(big.Rat)
	}
	blind, left := len(targets) > 1 && g.percent(g.blind), big.NewRat(1, 1)
	for i, target := range targets {
		share := left
		if i < len(targets)-1 {
			share = new(big.Rat).Mul(left, g.number(plainChances, oddChances))
			left = new(big.Rat).Sub(left, share)
		}
		if blind {
			share = nil
		}
		t.Outcomes = append(t.Outcomes, model.Outcome{Target: target, Probability: share})
	}
	return t
}

// tangle returns states that are wired at random, with dead ends and free loops.
func (g *generator) tangle(actions []string) []model.State {
	states := make([]model.State, 1+g.IntN(5))
	actions = slices.Concat(actions, chores)
	for i := range states {
		states[i].Final = g.percent(45)
		for _, k := range g.Perm(len(actions))[:pick(g, 0, 1, 1, 2, 2, 2, 3, 3)] {
			targets := g.Perm(len(states))[:min(len(states), pick(g, 1, 1, 2, 2, 2, 3))]
			if g.percent(g.ruinous) {
				targets = append(targets, len(states))
			}
			states[i].Transitions = append(states[i].Transitions, g.transition(actions[k], targets...))
		}
	}
	states[pick(g, 0, 0, len(states)-1)].Final = true
	if g.ruinous > 0 {
		states = append(states, model.State{})
	}
	return states
}

// machine returns states of the shapes that reductions look for, or that just miss them.
func (g *generator) machine(actions []string) []model.State {
	job, fix := pick(g, actions...), pick(g, "fix", "fix", "fix", pick(g, actions...))
	final := func(list ...model.Transition) model.State { return model.State{Final: true, Transitions: list} }
	busy := func(list ...model.Transition) model.State { return model.State{Transitions: list} }
	do := g.transition
	return pick(g,
		[]model.State{final(do(job, 0))},
		[]model.State{final(do(job, 1, 2)), final(), {Final: g.percent(50)}},
		[]model.State{final(do(job, 0, 1)), busy(do(fix, 0))},
		[]model.State{final(do(job, 0, 1)), busy(do(fix, 0, 1))},
		[]model.State{final(do(job, 0, 1)), busy(do(fix, 0, 2)), {Final: g.percent(50)}},
		[]model.State{final(do(job, 0, 1)), busy(do(fix, 0), do("prepare", 2)), final()},
		[]model.State{final(do("prepare", 1, 2)), busy(do(job, 0, 2, 3)), busy(do(fix, 0)), busy()},
		[]model.State{final(do(job, 0, 1)), final(do(job, 1, 2), do("fix", 0)), busy(do(fix, 0, 2))},
	)
}

// rival returns a copy of some states at other costs, whose chances are the same or a hair off.
func (g *generator) rival(original []model.State) []model.State {
	states := slices.Clone(original)
	for i := range states {
		states[i].Transitions = slices.Clone(states[i].Transitions)
		for k := range states[i].Transitions {
			t := &states[i].Transitions[k]
			t.Cost, t.Outcomes = g.number(plainCosts, oddCosts), slices.Clone(t.Outcomes)
			if len(t.Outcomes) > 1 && !t.Nondeterministic() && g.percent(60) {
				order := g.Perm(len(t.Outcomes))
				from, to := &t.Outcomes[order[0]], &t.Outcomes[order[1]]
				hair := new(big.Rat).Mul(from.Probability, big.NewRat(1, pick[int64](g, 1e14, 1e18)))
				from.Probability, to.Probability = new(big.Rat).Sub(from.Probability, hair), new(big.Rat).Add(to.Probability, hair)
			}
		}
	}
	return states
}

func (g *generator) task() *model.Task {
	task := &model.Task{Name: "random"}
	actions := jobs[:pick(g, 1, 2, 2, 3, 3, 4)]
	machines, rivals := pick(g, 0, 50, 100), pick(g, 0, 30, 100)
	for i := range pick(g, 1, 2, 2, 3, 3, 4) {
		service := &model.Service{Name: fmt.Sprint("m", i)}
		switch {
		case i > 0 && g.percent(25):
			service.States = task.Services[i-1].States
			if g.percent(20) {
				service.Initial = g.IntN(len(service.States))
			}
		case i > 0 && g.percent(rivals):
			service.States = g.rival(task.Services[i-1].States)
		case g.percent(machines):
			service.States = g.machine(actions)
		default:
			service.States = g.tangle(actions)
		}
		for k := range service.States {
			service.States[k].Name = fmt.Sprint("s", k)
		}
		task.Services = append(task.Services, service)
	}
	if offered := offeredJobs(task); len(offered) > 0 && g.percent(90) {
		actions = offered
	}
	if g.percent(90) {
		task.Requirements = append(task.Requirements, model.Requirement{Formula: g.demand(actions)})
	}
	for range g.IntN(3) {
		task.Requirements = append(task.Requirements, model.Requirement{Formula: g.constraint(actions)})
	}
	task.Ignored = chores[:g.IntN(len(chores)+1)]
	return task
}

func offeredJobs(task *model.Task) []string {
	var offered []string
	for _, service := range task.Services {
		for _, state := range service.States {
			for _, t := range state.Transitions {
				if slices.Contains(jobs, t.Action) && !slices.Contains(offered, t.Action) {
					offered = append(offered, t.Action)
				}
			}
		}
	}
	return offered
}
