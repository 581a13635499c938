package decompose

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/lagrange"
)

// followDemands returns a driver for a task that leaves the order of the jobs open, or nil.
//
// Every accepted trace has each job as often as the task demands. If one has them no more often,
// it can be the course, since a part with one kind of job cannot tell their order. Its relaxation
// must allow for further jobs, which become options that leave the driver where it is.
func followDemands(b *budget.Budget, division *division) *driver {
	if len(division.driving) > 0 || slices.ContainsFunc(division.parts, func(p *part) bool { return len(p.jobs) > 1 }) {
		return nil
	}
	a, d := division.Automaton, newDriver(b, division)
	left := lagrange.Demands(b, a)
	if !slices.ContainsFunc(left, func(n int) bool { return n > 1 }) {
		return nil
	}
	further := func(s int32, job int32) *option { return &option{part: d.owner[job], job: job, targets: []int32{s}} }
	job := int32(0)
	for s := int32(graph.First); s < maxDriverStates; s++ {
		effects := d.effectsIn(d.task(s))
		job = d.nextJob(job, effects, left)
		if job < 0 {
			options := []*option{{targets: []int32{graph.Goal}}}
			for _, p := range d.parts {
				for _, job := range p.jobs {
					options = append(options, further(s, job))
				}
			}
			d.options = append(d.options, options)
			if !a.Accepting(d.task(s)) {
				return nil
			}
			return d
		}
		left[job]--
		b.Reserve(384)
		next := d.states.add(a.Step(d.task(s), job))
		if next != s+1 {
			return nil
		}
		d.options = append(d.options, []*option{{part: d.owner[job], job: job, targets: []int32{next}}, further(s, job)})
	}
	return nil
}

// nextJob returns the first job after the last that is still demanded and moves the automaton, or
// -1. Going round in this way finishes one piece of work before it starts the next.
func (d *driver) nextJob(last int32, effects []automaton.Effect, left []int) int32 {
	const ready = automaton.Allowed | automaton.Moves
	for i := range int32(len(effects)) {
		job := (last + 1 + i) % int32(len(effects))
		if left[job] > 0 && d.owner[job] != nil && effects[job]&ready == ready {
			return job
		}
	}
	return -1
}
