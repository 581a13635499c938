package plan

import (
	"cmp"
	"math"
	"slices"

	"example.com/compc/solver/internal/optimum"
)

// An alternative lets a second unit do a job. The orchestrator can then pass over a unit that has
// broken down, or use one that happens to be ready, but must remember how both stand.
type alternative struct {
	job, unit int32
	// regret is what it costs to give the job to this unit outright.
	regret float64
	// gain is what a plan saves by having this alternative alone.
	gain float64
}

// A widening adds the most useful alternatives to an ordered assignment.
type widening struct {
	*assignment
	// alternatives starts with the tested ones.
	alternatives []alternative
	tested       int
}

func newWidening(a *assignment) *widening {
	frozen := *a
	frozen.unitOf, frozen.costs = slices.Clone(a.unitOf), slices.Clone(a.costs)
	w := &widening{assignment: &frozen}
	for id, units := range w.candidates {
		own := w.unitOf[id]
		for _, u := range units {
			if u != own && w.workload.jobs[id].count == 1 {
				regret := w.move(int32(id), u, math.Inf(1))
				w.move(int32(id), own, math.Inf(1))
				w.alternatives = append(w.alternatives, alternative{job: int32(id), unit: u, regret: regret})
			}
		}
	}
	slices.SortStableFunc(w.alternatives, func(x, y alternative) int { return cmp.Compare(x.regret, y.regret) })
	return w
}

// with returns the schedule that has some alternatives.
func (w *widening) with(alternatives ...alternative) *schedule {
	s := w.schedule()
	for _, next := range alternatives {
		s.enlist(next.job, next.unit)
	}
	for _, next := range alternatives {
		for _, u := range s.rosters[next.job] {
			if s.roles[u] == homed {
				s.roles[u] = adaptive
			}
		}
	}
	return s
}

// width returns the most units that a schedule has to remember at one place of the word, and their
// total over all places. A unit counts between two of its jobs if either has an alternative.
func (s *schedule) width() (most, total int) {
	previous := slices.Repeat([]int{-1}, len(s.roles))
	changes := make([]int, len(s.word)+1)
	for place, id := range s.word {
		for _, u := range s.rosters[id] {
			if before := previous[u]; before >= 0 && len(s.rosters[id])+len(s.rosters[s.word[before]]) > 2 {
				changes[before]++
				changes[place]--
			}
			previous[u] = place
		}
	}
	count := 0
	for _, change := range changes {
		count += change
		most, total = max(most, count), total+count
	}
	return most, total
}

// widen values the alternatives one at a time, for a while, and then tries the best together.
func (p *planner) widen() {
	if p.widening == nil || !slices.Equal(p.widening.unitOf, p.ordered.unitOf) || p.widening.workload != p.ordered.workload {
		p.widening = newWidening(p.ordered)
	}
	w, deadline := p.widening, p.budget.Work()+int64(p.effort)*firstWidenWork
	base := p.try(w.with()).values
	if base == nil {
		return
	}
	for ; w.tested < len(w.alternatives) && p.budget.Work() < deadline; w.tested++ {
		next := &w.alternatives[w.tested]
		s := w.with(*next)
		if values := p.try(s).values; values != nil {
			_, span := s.width()
			next.gain = saving(base, values) / float64(1+span)
		}
	}
	useful := slices.DeleteFunc(slices.Clone(w.alternatives), func(next alternative) bool { return next.gain <= 0 })
	slices.SortStableFunc(useful, func(x, y alternative) int { return cmp.Compare(y.gain, x.gain) })
	for limit := 3; useful != nil && len(w.workload.word)<<limit <= p.effort*firstStates; limit += 2 {
		var chosen []alternative
		for _, next := range useful {
			p.budget.Tick(32 * (len(w.workload.word) + len(w.suppliers)))
			if most, _ := w.with(append(chosen, next)...).width(); most <= limit {
				chosen = append(chosen, next)
			}
		}
		if widened := p.try(w.with(chosen...)); !widened.fits {
			return
		}
	}
}

// saving returns by how much the first objective is proven to be less after than before, or 0.
func saving(before, after *optimum.Values) float64 {
	if before.Objectives[0].Low == nil || after.Objectives[0].High == nil {
		return 0
	}
	low, _ := before.Objectives[0].Low.Float64()
	high, _ := after.Objectives[0].High.Float64()
	if low > high {
		return low - high
	}
	return 0
}
