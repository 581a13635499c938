package chain

import "math/big"

// An iterator sets the values of the rows that are not eliminated, if so many sweeps prove them.
type iterator[T number[T]] func(s *system[T], sweeps int) bool

// An iteration bounds a system's solution without ever judging by how little the iterates move.
//
// Let G be one Gauss-Seidel sweep without the constant terms. The values are Σ Gᵏ·gain, and since
// every run leaves the component, 1 = Σ Gᵏ·exit. After some sweeps, let gain and exit be the latest
// terms, sum the first series so far, and rest the second one's remainder, which is Gᵏ·1. G has no
// negative entry, so if low·exit ≤ gain ≤ high·exit in every row, the same holds for all later
// terms, and each value lies between sum + low·rest and sum + high·rest.
//
// The bounds meet when rest vanishes, or else when the chain has mixed, which makes low and high
// meet. So a rare exit does not slow the iteration down.
type iteration struct {
	// rows lists the system's rows in the order of a sweep. The other slices follow that order.
	rows  []int32
	links [][]link[wide]
	terms []terms
	sums  []wide
	// sweepDrift bounds the drift that a sweep adds.
	sweepDrift float64
}

type terms struct{ gain, exit, rest wide }

// laziness is a chance of staying put that every row gets, since a periodic chain would never mix.
var laziness = wideOf(big.NewRat(1, 16))

func iterate(s *system[wide], sweeps int) bool {
	const checkEvery, closeEnough = 8, 1e-14
	bytes := len(s.queue)*128 + s.taken/4
	s.budget.Reserve(bytes)
	defer s.budget.Release(bytes)
	it := newIteration(s)
	for sweep := 1; sweep <= sweeps; sweep++ {
		it.sweep(s, sweep == 1)
		// A bound is made of three drifting numbers: gain, exit and rest.
		drift := 3*float64(sweep)*it.sweepDrift + 8*rounding
		if !(drift <= maxDrift/8) { // So written, it also refuses a drift that is not a number.
			return false
		}
		if gap := max(closeEnough, drift); sweep%checkEvery == 0 && it.settle(s, gap) {
			s.drift += drift + gap
			return true
		}
	}
	return false
}

func newIteration(s *system[wide]) *iteration {
	it := &iteration{rows: nearestExitFirst(s)}
	it.links, it.terms, it.sums = make([][]link[wide], len(it.rows)), make([]terms, len(it.rows)), make([]wide, len(it.rows))
	places, size := make([]int32, len(s.rows)), 0
	for place, i := range it.rows {
		places[i] = int32(place)
		size += len(s.rows[i].links) + 1
	}
	all := make([]link[wide], 0, size)
	// Within a sweep, a row inherits the roundings of the earlier rows that it reads.
	roundings := make([]int, len(it.rows))
	for place, i := range it.rows {
		r, start := &s.rows[i], len(all)
		s.budget.Tick(len(r.links))
		total := s.total(r)
		stay := total.mul(laziness)
		total = total.add(stay)
		all = append(all, link[wide]{int32(place), stay.quo(total)})
		for _, l := range r.links {
			all = append(all, link[wide]{places[l.target], l.weight.quo(total)})
			roundings[place] = max(roundings[place], roundings[places[l.target]])
		}
		roundings[place] += 2*len(r.links) + 6
		it.sweepDrift = max(it.sweepDrift, float64(roundings[place])*rounding)
		it.links[place], it.terms[place] = all[start:], terms{r.gain.quo(total), r.exit.quo(total), wideOne}
	}
	return it
}

// nearestExitFirst orders the remaining rows so that one sweep carries an exit to them all.
func nearestExitFirst(s *system[wide]) []int32 {
	order := make([]int32, 0, len(s.queue))
	listed := make([]bool, len(s.rows))
	list := func(i int32) {
		if !listed[i] && !s.rows[i].eliminated {
			order, listed[i] = append(order, i), true
		}
	}
	for i := range s.rows {
		if s.rows[i].exit != s.zero {
			list(int32(i))
		}
	}
	for done := 0; done < len(order); done++ { //nolint:intrange // The order grows meanwhile.
		s.budget.Tick(1)
		for _, source := range s.rows[order[done]].sources {
			list(source)
		}
	}
	return order
}

// sweep finds the next terms. The first ones start from the constants that newIteration left in
// their place, and read only the rows before them.
func (it *iteration) sweep(s *system[wide], first bool) {
	for place, links := range it.links {
		s.budget.Tick(len(links))
		var next terms
		if first {
			next.gain, next.exit = it.terms[place].gain, it.terms[place].exit
		}
		for _, l := range links {
			t := &it.terms[l.target]
			next.rest = next.rest.add(l.weight.mul(t.rest))
			if !first || int(l.target) < place {
				next.gain, next.exit = next.gain.add(l.weight.mul(t.gain)), next.exit.add(l.weight.mul(t.exit))
			}
		}
		it.terms[place], it.sums[place] = next, it.sums[place].add(next.gain)
	}
}

// settle sets each value to its lower bound, and reports whether all the upper ones are within a
// relative gap of those.
func (it *iteration) settle(s *system[wide], gap float64) bool {
	low := it.terms[0].gain.quo(it.terms[0].exit)
	high := low
	for _, t := range it.terms {
		if ratio := t.gain.quo(t.exit); ratio.less(low) {
			low = ratio
		} else if high.less(ratio) {
			high = ratio
		}
	}
	slack := wideOne.add(wideOf(new(big.Rat).SetFloat64(gap)))
	for place, t := range it.terms {
		value := it.sums[place].add(low.mul(t.rest))
		if value.mul(slack).less(it.sums[place].add(high.mul(t.rest))) {
			return false
		}
		s.rows[it.rows[place]].value = value
	}
	return true
}
