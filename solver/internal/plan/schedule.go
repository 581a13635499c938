package plan

import (
	"cmp"
	"slices"
)

// A role says how much freedom a schedule leaves a unit, and so how many states the unit adds.
type role uint8

const (
	// An unused unit does no job. If it starts outside a final state, it gets a turn to reach one.
	unused role = iota
	// A homed unit goes home after each job, so that its state need not be remembered.
	homed
	// An adaptive unit is homed, but is kept before a job that another unit may do.
	adaptive
	// A kept unit stays in whatever state a job leaves it, if that is final or offers a job.
	kept
	// A pooled unit is kept until it is dismissed, and then the next of its pool takes over.
	pooled
	// A free unit makes any move at any time.
	free
)

// A schedule restricts the orchestrators to those that do a workload with certain units.
type schedule struct {
	*workload
	// rosters has, by job, the units that may do it. Of pooled ones only the first that is left may.
	rosters [][]int32
	roles   []role  // by unit
	homes   []int32 // by unit
}

// schedule returns the one in which each job is done by its own unit, which is homed if it can be.
func (a *assignment) schedule() *schedule {
	s := &schedule{a.workload, make([][]int32, len(a.unitOf)), make([]role, len(a.suppliers)), make([]int32, len(a.suppliers))}
	for u, supplier := range a.suppliers {
		s.homes[u] = supplier.home
	}
	for id, u := range a.unitOf {
		s.enlist(int32(id), u)
	}
	return s
}

func (s *schedule) enlist(id, u int32) {
	if !slices.Contains(s.rosters[id], u) {
		s.rosters[id] = append(s.rosters[id], u)
	}
	switch {
	case s.roles[u] != unused:
	case s.homes[u] != noHome:
		s.roles[u] = homed
	case s.ordered:
		s.roles[u] = kept
	default:
		// Its outcomes may be what decides the next job.
		s.roles[u] = free
	}
}

// withPools returns the schedule in which each job that repeats is done by all its units in turn,
// the cheapest first. The orchestrator decides when one has worn too much to go on. The first
// few of each pool are reserves, to which it can come back.
func (a *assignment) withPools(reserves int) *schedule {
	s := a.schedule()
	for id, units := range a.candidates {
		if count := a.workload.jobs[id].count; count > 1 && len(units) > 1 {
			s.rosters[id] = slices.SortedStableFunc(slices.Values(units), func(x, y int32) int {
				return cmp.Compare(a.quote(x, int32(id)).average, a.quote(y, int32(id)).average)
			})
			for i, u := range s.rosters[id] {
				s.roles[u] = pooled
				if i < reserves {
					s.roles[u] = kept
				}
			}
		}
	}
	return s
}

// withChoice returns the schedule in which the orchestrator picks among the few cheapest units of
// each job, as it needs to under a limit or with several objectives.
func (a *assignment) withChoice(most int) *schedule {
	s := a.schedule()
	for id, units := range a.candidates {
		units = slices.SortedStableFunc(slices.Values(units), func(x, y int32) int {
			return cmp.Compare(a.quote(x, int32(id)).average, a.quote(y, int32(id)).average)
		})
		for _, u := range units {
			if len(s.rosters[id]) < most {
				s.enlist(int32(id), u)
			}
		}
	}
	return s
}

// keeping lets the homed units stay where they are.
func (s *schedule) keeping() *schedule {
	for u, r := range s.roles {
		if r == homed {
			s.roles[u] = kept
		}
	}
	return s
}

// teams returns the units in the order in which they join a team, and how many of them it takes to
// offer every job. Each is the one that offers the most jobs that the fewest before it offer, and of
// those the cheapest.
func (a *assignment) teams() (order []int32, cover int) {
	covered, joined := make([]int, len(a.candidates)), make([]bool, len(a.suppliers))
	for len(order) < maxTeam {
		best, most, least := int32(unassigned), 0.0, 0.0
		for u, s := range a.suppliers {
			a.budget.Tick(4 + 4*len(s.quotes))
			gain, cost := 0.0, 0.0
			for _, q := range s.quotes {
				weight := 1 / float64(1+maxTeam*covered[q.job])
				gain, cost = gain+weight, cost+weight*q.average
			}
			if !joined[u] && (gain > most || gain == most && cost < least) {
				best, most, least = int32(u), gain, cost
			}
		}
		if best == unassigned {
			break
		}
		if slices.Contains(covered, 0) {
			cover++
		}
		order, joined[best] = append(order, best), true
		for _, q := range a.suppliers[best].quotes {
			covered[q.job]++
		}
	}
	if slices.Contains(covered, 0) {
		return nil, 0
	}
	return order, cover
}

// maxTeam bounds the free units of a schedule, since each multiplies its states.
const maxTeam = 16

// ofTeam returns the schedule in which some units are free, and no other does a job.
func (a *assignment) ofTeam(team []int32) *schedule {
	s := &schedule{a.workload, make([][]int32, len(a.unitOf)), make([]role, len(a.suppliers)), nil}
	for _, u := range team {
		s.roles[u] = free
	}
	return s
}
