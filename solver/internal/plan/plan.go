// Package plan finds good orchestrators quickly, where the best one is out of reach.
//
// It restricts the orchestrators by a schedule until few states are left, and solves those exactly.
// A plan is a real orchestrator with proven values whatever the schedule, so all that chooses
// schedules is heuristic. Between plans it raises the lower bound of package lagrange.
//
// # Terms
//
//   - A job is a set of letters that the task needs one of. A chore is any other move, such as a repair.
//   - A word is the jobs of one accepted trace, in order.
//   - A workload is some jobs, in the order of a word or in any.
//   - A schedule says which units may do each job, and what they do in between.
//   - A unit's home is a state to which chores can bring it back after each job.
//   - To dismiss a unit is to leave it in a final state for good, and forget which.
//   - A level is one pass over the kinds of schedule. Each allows more states than the last.
package plan

import (
	"cmp"
	"crypto/sha256"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/machine"
	"example.com/compc/solver/internal/problem"
)

// These are the allowances of the first level. Each of the others has growth times the last's.
const (
	levels = 4
	growth = 4

	firstStates     = 1 << 15
	firstWordWork   = 1 << 25
	firstSweeps     = 1 << 11
	firstAssignWork = 1 << 23
	firstWidenWork  = 1 << 25
	firstPriceWork  = 1 << 26
)

// A Planner is the state of one. The zero value is ready to run.
type Planner struct {
	// Levels, if set, is how many to try.
	Levels int
	// Started tells that there is a first plan and a first bound, or that a level is done.
	Started bool
	planner
}

type planner struct {
	*problem.Problem
	budget    *budget.Budget
	request   finding.Request
	landmarks *automaton.Landmarks

	// siblings has, by letter, those of the moves that have it. offerers has the units that do.
	siblings, offerers [][]int32
	// machines is by unit, and nil for one that is too large to be quoted.
	machines []*machine.Machine
	// penalty is what a failure counts for in estimates.
	penalty float64

	words         *wordSearch
	ordered, open *assignment
	prices
	widening *widening
	// attempts is by the fingerprint of a schedule.
	attempts map[[sha256.Size]byte]*attempt
	// verdict is the best that a plan has had.
	verdict model.Verdict
	effort  int
}

// Run reports ever better plans and bounds, and returns when it has no more to try. The problem's
// units must have one member each, and its automaton must be deterministic.
func (p *Planner) Run(b *budget.Budget, lowered *problem.Problem, request finding.Request) {
	if lowered.Hopeless || lowered.Automaton.Start == automaton.Dead {
		return
	}
	p.planner = planner{
		Problem: lowered, budget: b, request: request, landmarks: automaton.NewLandmarks(lowered.Automaton),
		attempts: map[[sha256.Size]byte]*attempt{}, effort: 1,
	}
	p.words = newWordSearch(b, p.Automaton, p.landmarks, p.indexLetters())
	p.makeMachines()
	for range cmp.Or(p.Levels, levels) {
		p.tryFirst()
		p.Started = p.Started || p.verdict >= model.Possible
		p.tryMore()
		p.Started = true
		p.effort *= growth
	}
}

func (p *planner) makeMachines() {
	setting := machine.NewSetting(p.Problem, machine.Criterion{WorstCase: p.request.Objective == finding.WorstCase})
	p.machines = make([]*machine.Machine, len(p.Units))
	for u, unit := range p.Units {
		if len(unit.States) <= maxQuoted {
			p.machines[u] = machine.New(p.budget, unit, setting)
		}
	}
}

// tryFirst tries the schedules that are likeliest to be small and good, and the prices.
func (p *planner) tryFirst() {
	if !p.words.found {
		p.improveWord()
	}
	p.tryOrdered()
	if p.verdict < model.AlmostSure {
		p.tryOpen()
	}
	if p.verdict < model.AlmostSure {
		p.tryTeams(1)
	}
	p.raiseBound()
}

func (p *planner) tryMore() {
	if improved := p.improveWord(); improved {
		p.tryOrdered()
	}
	if p.ordered != nil {
		p.widen()
		for reserves := 1; reserves < maxTeam; reserves++ {
			if pools := p.try(p.ordered.withPools(reserves)); !pools.fits {
				break
			}
		}
		p.try(p.ordered.schedule().keeping())
		p.try(p.ordered.withChoice(1 + p.effort))
	}
	p.tryOpen()
	p.try(p.open.withPools(0))
	p.try(p.open.withChoice(1 + p.effort))
	p.tryTeams(maxTeam)
}

// tryTeams tries so many ever larger teams, from the least that offers every job.
func (p *planner) tryTeams(most int) {
	order, least := p.open.teams()
	least = max(least, 1)
	for size := least; size < least+most && size <= len(order) && size < len(p.Units); size++ {
		if team := p.try(p.open.ofTeam(order[:size])); !team.fits {
			break
		}
	}
}

func (p *planner) improveWord() bool {
	if improved := p.words.improve(int64(p.effort) * firstWordWork); !improved {
		return false
	}
	p.ordered, p.open = p.assign(p.orderedWorkload(p.words.best)), nil
	return true
}

func (p *planner) assign(w *workload) *assignment {
	return newAssignment(p.budget, w, p.quoteAll(w))
}

func (p *planner) anneal(a *assignment) {
	a.anneal(uint64(p.effort), p.effort*firstSweeps, int64(p.effort)*firstAssignWork)
}

func (p *planner) tryOrdered() {
	if p.ordered != nil {
		p.anneal(p.ordered)
		p.try(p.ordered.schedule())
		shared := p.try(p.ordered.withPools(0))
		if !shared.fits {
			shared = p.try(p.ordered.withQuotas().keeping())
		}
		if !shared.fits {
			p.try(p.ordered.withQuotas())
		}
	}
}

func (p *planner) tryOpen() {
	if p.open == nil {
		known := p.newWorkload()
		if p.ordered != nil {
			known = p.ordered.workload
		}
		p.open = p.assign(p.openWorkload(known))
		p.anneal(p.open)
	}
	p.try(p.open.schedule())
}
