package plan

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/compc/solver/budget"
)

// An assignment gives each job to one unit. Finding the cheapest is facility location, which is
// hard, so simulated annealing looks for a good one.
type assignment struct {
	budget    *budget.Budget
	workload  *workload
	suppliers []supplier
	// candidates has, by job, the units that offer it.
	candidates [][]int32
	unitOf     []int32
	costs      []float64 // by unit
}

const unassigned = -1

// newAssignment gives each job in turn to the unit to which it adds least.
func newAssignment(b *budget.Budget, w *workload, suppliers []supplier) *assignment {
	a := &assignment{
		budget: b, workload: w, suppliers: suppliers, candidates: make([][]int32, len(w.jobs)),
		unitOf: slices.Repeat([]int32{unassigned}, len(w.jobs)), costs: make([]float64, len(suppliers)),
	}
	for u, s := range suppliers {
		a.costs[u] = s.idle
		for _, q := range s.quotes {
			a.candidates[q.job] = append(a.candidates[q.job], int32(u))
		}
	}
	for id, units := range a.candidates {
		best, least := units[0], math.Inf(1)
		for _, u := range units {
			a.unitOf[id] = u
			if added := a.cost(u) - a.costs[u]; added < least {
				best, least = u, added
			}
		}
		a.unitOf[id] = best
		a.costs[best] = a.cost(best)
	}
	return a
}

// cost estimates what a unit's jobs cost, if it goes home between them.
func (a *assignment) cost(u int32) float64 {
	s := &a.suppliers[u]
	a.budget.Tick(4 + len(s.quotes))
	var first, last *quote
	total, count := 0.0, 0
	for i := range s.quotes {
		q := &s.quotes[i]
		if a.unitOf[q.job] != u {
			continue
		}
		j := &a.workload.jobs[q.job]
		total, count = total+float64(j.count)*q.middle, count+j.count
		if first == nil {
			first = q
		}
		if last == nil || j.last >= a.workload.jobs[last.job].last {
			last = q
		}
	}
	switch count {
	case 0:
		return s.idle
	case 1:
		return first.only
	}
	return total + first.first - first.middle + last.last - last.middle
}

// anneal moves random jobs to other units, for at most so much work, and keeps the best that it sees.
func (a *assignment) anneal(seed uint64, sweeps int, work int64) {
	const firstHeat, lastHeat = 0.25, 0.02
	var movable []int32
	// The heat follows what a unit costs to bring into use, which is all that ties jobs together.
	var scales []float64
	stepWork := 0
	for id, units := range a.candidates {
		for _, u := range units[1:] {
			movable, stepWork = append(movable, int32(id)), stepWork+2*len(a.suppliers[u].quotes)+32
		}
	}
	for _, s := range a.suppliers {
		for _, q := range s.quotes {
			scales = append(scales, math.Abs(q.first-q.middle)+math.Abs(q.last-q.middle))
		}
	}
	if movable == nil {
		return
	}
	slices.Sort(scales)
	sweeps = max(1, min(sweeps, int(work)/stepWork))
	random := rand.New(rand.NewPCG(seed, 1))
	best, excess := slices.Clone(a.unitOf), 0.0
	for sweep := range sweeps {
		heat := scales[len(scales)/2] * firstHeat * math.Pow(lastHeat/firstHeat, float64(sweep+1)/float64(sweeps))
		for range movable {
			id := movable[random.IntN(len(movable))]
			excess += a.move(id, a.candidates[id][random.IntN(len(a.candidates[id]))], heat*random.ExpFloat64())
		}
		if excess < 0 {
			excess = 0
			copy(best, a.unitOf)
		}
	}
	a.unitOf = best
	for u := range a.costs {
		a.costs[u] = a.cost(int32(u))
	}
}

// move gives a job to a unit unless that adds more than allowed, and returns what it has added.
func (a *assignment) move(id, to int32, allowed float64) float64 {
	a.budget.Tick(24)
	from := a.unitOf[id]
	if from == to {
		return 0
	}
	a.unitOf[id] = to
	fromCost, toCost := a.cost(from), a.cost(to)
	added := fromCost - a.costs[from] + toCost - a.costs[to]
	if added > allowed {
		a.unitOf[id] = from
		return 0
	}
	a.costs[from], a.costs[to] = fromCost, toCost
	return added
}

// quote returns a unit's quote for a job that it offers.
func (a *assignment) quote(u, id int32) quote {
	quotes := a.suppliers[u].quotes
	at, _ := slices.BinarySearchFunc(quotes, id, func(q quote, id int32) int { return int(q.job - id) })
	return quotes[at]
}
