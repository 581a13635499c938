// Package decompose solves a task one part at a time, where the task mostly fixes which job comes
// next. Machines that keep their state between jobs then cost a sum of states and not a product.
//
// A chore is a letter that never moves the automaton, and a job is any other. A part is a set of
// units that share jobs. The driver is the automaton with the units that belong to no part, and it
// takes every job for granted at a base price: the least that any move charges for it. An option is
// a choice of the driver, and its regret is what it costs the driver more than the best one. The
// course is the driver's own optimal policy.
//
// Each part is solved twice, and pays what its jobs cost beyond the base price. On the course, it
// gives its share of a real orchestrator. In the relaxation it picks the driver's options itself,
// and pays a share of their regret. Any run of the whole is a run of every part, and the shares add
// up to less than the regret, so the relaxations bound the optimum. If no part gains by leaving the
// course, the orchestrator is optimal. Under a worth, giving up is one more option with a regret.
//
// Values combine in two cases. If the driver never branches, the parts are independent: their
// probabilities multiply, and their worst cases and expectations given success add up. If no part
// can fail, the driver alone decides success. Conditioned on that, it is the same Markov chain for
// all of them, and expectations add up.
package decompose

import (
	"cmp"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/problem"
)

// maxRounds bounds how often parts are moved into the driver.
const maxRounds = 4

// A Solver is the state of one solve. The zero value is ready to run.
type Solver struct {
	// Memory lets the controller have cells. Otherwise it is flat, however large.
	Memory bool
	// AnyOrder skips the task's own driver, as if that were too large.
	AnyOrder bool
	// Driven tells that a driver has been found, so that the work left is linear in the parts.
	Driven bool

	// ensuring tells that something is ensured.
	ensuring bool
}

// Run reports what the parts prove, and whether that is the complete answer. The problems that
// lower returns must have a deterministic automaton and no symmetry.
func (s *Solver) Run(b *budget.Budget, task *model.Task, lower func(*model.Task) *problem.Problem, request finding.Request) (complete bool) {
	// An implied rule would draw all the services that it observes into the driver.
	rest, ensured := task.WithoutImplied()
	p := lower(rest)
	// A limit ties all parts together.
	if p.Hopeless || p.Automaton.Start == automaton.Dead || p.Features&problem.Limited != 0 {
		return false
	}
	if task.Start != nil && len(rest.Requirements) < len(task.Requirements) && p.Automaton.Accepting(p.Automaton.Start) {
		return false
	}
	s.ensuring = ensured || p.Features&problem.Ensures != 0
	d := divide(b, p)
	for range maxRounds {
		scope := b.Scope()
		a := &attempt{Solver: s, budget: scope, division: d, request: request}
		a.run()
		if a.optimal && a.atLeast < a.atMost {
			// The cheapest course may retry, so whether success can be forced is a question of its own.
			sure := &attempt{Solver: s, budget: scope, division: d, request: finding.Request{Objective: finding.Verdict, Report: request.Report}}
			sure.run()
			a.atLeast, a.atMost = max(a.atLeast, sure.atLeast), min(a.atMost, cmp.Or(sure.atMost, a.atMost))
		}
		scope.Close()
		complete = a.optimal && a.atLeast == a.atMost
		if complete || len(a.steering) == 0 {
			break
		}
		d.absorb(a.steering)
	}
	return complete
}

// An attempt solves one division.
type attempt struct {
	*Solver
	*division
	budget  *budget.Budget
	request finding.Request
	driver  *driver

	atLeast, atMost model.Verdict
	// optimal tells that the values, and the controller if one is wanted, have been reported.
	optimal bool
	// steering lists the parts whose states should have a say in the driver's choices.
	steering []*part
}

func (a *attempt) run() {
	working := slices.DeleteFunc(slices.Clone(a.parts), func(p *part) bool { return len(p.jobs) == 0 })
	if len(working) < 2 || slices.ContainsFunc(a.parts, func(p *part) bool { return p.size > maxPartSize }) {
		return
	}
	a.Driven = false
	if !a.AnyOrder {
		a.driver = exploreDriver(a.budget, a.division)
	}
	if a.driver == nil {
		a.driver = followDemands(a.budget, a.division)
	}
	if a.driver == nil || !a.driver.solve(a.request.Objective) || !a.driver.revisits() {
		return
	}
	if a.priced() && a.driver.leastRegretOfLoss().Sign() <= 0 {
		return
	}
	a.Driven = true
	processes := make([]*process, len(a.parts))
	for _, choosing := range []bool{true, false} {
		for i, p := range a.parts {
			if a.driver.chooses[p] != choosing {
				continue
			}
			processes[i] = newProcess(a.budget, a.driver, p)
			if processes[i] == nil {
				return
			}
			if choosing && processes[i].verdict < model.AlmostSure {
				a.steering = append(a.steering, p)
			}
		}
		if a.steering != nil {
			return
		}
	}
	if slices.ContainsFunc(processes, func(p *process) bool { return !a.combines(p.verdict) }) {
		return
	}
	a.conclude(processes)
}

// priced tells that the gain comes first.
func (a *attempt) priced() bool { return a.Worth != nil && a.request.Objective == finding.Expected }

// combines reports whether a part's verdict on the course lets its values be combined. A run that is
// lost would have to go on for what is ensured, and would count under a worth, so none may be then.
func (a *attempt) combines(verdict model.Verdict) bool {
	if a.ensuring || a.priced() {
		return min(verdict, a.driver.verdict) >= model.AlmostSure
	}
	return verdict >= model.AlmostSure || verdict == model.Possible && !a.driver.branches
}
