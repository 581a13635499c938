package mdp

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
	"example.com/compc/solver/internal/parallel"
)

// This file finds the values in a component with cycles. Nothing here has to be right: its
// stopping rules are guesses, and certify proves how good the result is.

const (
	// smallComponent is the size up to which elimination is tried before iteration.
	smallComponent = 24
	// firstEffort is the number of sweeps after which iteration counts as slow.
	firstEffort = 1500
	// largeComponent is the size from which a shortlist pays, once the residual is firstShortlist.
	largeComponent = 1 << 12
	firstShortlist = 0.3
)

// component solves a component and returns the proven relative error.
func (e *estimate) component(members []int32, target float64) float64 {
	// In this order the rows stream from memory, and values flow from the goal toward the start.
	slices.Sort(members)
	slices.Reverse(members)
	e.enter(members)
	e.y = budget.Grow(e.budget, e.y[:0], len(members))[:len(members)]
	for _, s := range members {
		e.x[s] = e.start
	}
	for _, s := range members {
		e.x[s], e.offset[s] = e.best(s)
		e.budget.Tick(len(e.graph.Rows[s]))
	}
	scratch := e.budget.Scope()
	defer scratch.Close()
	floor := 2 * e.tie()
	for tolerance := max(target/1000, floor); ; tolerance = floor {
		e.factors = nil
		residual, effort := e.converge(scratch, tolerance)
		slack := e.certify(residual, target, effort)
		if slack <= target || tolerance == floor || e.factors != nil {
			return slack
		}
	}
}

// converge alternates iteration, which suits chains that mix fast, with elimination, which suits
// sparse ones, at growing effort. It returns the residual and the effort that it took.
func (e *estimate) converge(scratch *budget.Budget, tolerance float64) (residual float64, effort int) {
	for effort = firstEffort; ; effort *= 2 {
		if len(e.members) > smallComponent || effort > firstEffort {
			residual = e.iterate(tolerance, effort)
			if residual <= tolerance {
				return residual, effort
			}
		}
		if residual, ok := e.eliminate(scratch, effort*len(e.members)); ok {
			return residual, effort
		}
	}
}

// iterate is modified policy iteration: a sweep under a fixed policy reads one choice a state, so
// many of those follow each pass over the choices. It returns the last residual.
//
// As the values settle, most choices are plainly not the best. In a large component the passes
// then read a shortlist, and go back to all the choices when that has converged.
func (e *estimate) iterate(tolerance float64, effort int) float64 {
	all, scratch := e.graph, e.budget.Scope()
	defer func() { scratch.Close() }()
	shortenAt := 0.0
	if len(e.members) >= max(largeComponent, len(e.x)/16) {
		shortenAt = firstShortlist
	}
	for sweeps := 8; ; sweeps = min(2*sweeps, 256) {
		residual, _ := e.improve()
		effort -= 8
		if residual <= tolerance || effort < 0 {
			if e.graph == all {
				return residual
			}
			e.adopt(all)
			scratch.Close()
			shortenAt = firstShortlist
			continue
		}
		for range sweeps {
			effort--
			change := e.sweep(e.y, nil, e.y)
			if change <= max(residual/20, tolerance/4) {
				break
			}
		}
		e.store(e.y)
		if residual < shortenAt && e.budget.Affords(4*e.graph.Size()+32*len(e.x)) {
			next := e.budget.Scope()
			e.adopt(e.shortlist(next, residual/4))
			scratch.Close()
			scratch = next
			shortenAt = residual / 50
		}
	}
}

// shortlist returns the graph of the policy's choices and those within a relative margin of them.
func (e *estimate) shortlist(b *budget.Budget, margin float64) *graph.Graph {
	return e.graph.Extract(b, func(s int32, c graph.Choice) bool {
		switch {
		case e.local[s] == outside:
			return false
		case &c[0] == &e.graph.Rows[s][e.offset[s]]:
			return true
		case e.maximize:
			return e.value(s, c) >= e.x[s]*(1-margin)
		}
		return e.value(s, c) <= e.x[s]*(1+margin)
	})
}

// adopt moves to a graph that also has the policy's choices.
func (e *estimate) adopt(g *graph.Graph) {
	parallel.Ranges(len(e.members), func(_, from, to int) {
		e.budget.Check()
		for _, s := range e.members[from:to] {
			held := e.choice(s)
			e.offset[s] = g.Find(s, func(c graph.Choice) bool { return slices.Equal(c, held) })
		}
	})
	e.graph = g
}

// eliminate is Howard's policy iteration. It fails if a policy's equations take over maxWork steps.
func (e *estimate) eliminate(scratch *budget.Budget, maxWork int) (residual float64, ok bool) {
	for round := 0; ; round++ {
		e.makeProper()
		scratch.Close()
		e.factors = linear.Factor(scratch, e.system(scratch), maxWork)
		if e.factors == nil {
			// More effort cannot mend values that have left the range of floats.
			lost := slices.ContainsFunc(e.members, func(s int32) bool { return !(e.x[s] <= valueRange) })
			return 1, lost || maxWork > len(e.members)*len(e.members)*len(e.members)
		}
		e.factors.Solve(e.budget, e.y)
		e.store(e.y)
		// Rounding could make two policies alternate, hence the bound on rounds.
		if residual, changed := e.improve(); !changed || round > 100+len(e.members) {
			return residual, true
		}
	}
}
