package chain

import (
	"container/heap"
	"slices"

	"example.com/compc/solver/budget"
)

// A system holds the equations of one component:
//
//	(exit + Σ weight) · value = gain + Σ weight · target's value
//
// Staying put cancels out of both sides, so a row has no link to itself and nothing is subtracted.
// This is the elimination of Grassmann, Taksar and Heyman.
//
// By the matrix-tree theorem, each value is a ratio of two polynomials with no negative
// coefficient, whose terms take one factor from each row. So if one row's numbers drift by d, no
// value drifts by more than 2d, however ill-conditioned the system is.
type system[T number[T]] struct {
	budget *budget.Budget
	arithmetic[T]
	zero T
	rows []row[T]
	// drift bounds what the roundings so far can do to any value.
	drift float64
	// queue holds the rows to eliminate, and eliminated the others, in order.
	queue      pivots
	eliminated []int32
	// slots is 0 for each row, except while another that links to it is being updated.
	slots []int32
	taken int
	// transposed tells that the rows must keep their shares.
	transposed bool
}

type row[T any] struct {
	links             []link[T]
	gain, exit, value T
	// sources lists the rows that link here or did so when they were eliminated. Of those,
	// inDegree are left.
	sources    []int32
	inDegree   int32
	eliminated bool
	// shares has a link to each source that bypassed this row, with the visits here for one there.
	shares []link[T]
}

type link[T any] struct {
	target int32
	weight T
}

const rowBytes, linkBytes = 184, 48

func (s *system[T]) take(bytes int) {
	s.taken += bytes
	s.budget.Reserve(bytes)
	s.budget.Tick(1 + max(0, bytes)/64)
}

func (s *system[T]) reset(size int) {
	s.budget.Release(s.taken)
	s.taken, s.drift, s.queue, s.eliminated = 0, 0, s.queue[:0], s.eliminated[:0]
	s.take(size * rowBytes)
	s.rows, s.slots = slices.Grow(s.rows[:0], size)[:size], slices.Grow(s.slots[:0], size)[:size]
	clear(s.rows)
}

// addLink adds to the weight from one row to another. Between the first call for a row and
// finishRow, no other row may get links.
func (s *system[T]) addLink(from, to int32, weight T) {
	r := &s.rows[from]
	if slot := s.slots[to]; slot > 0 {
		old := &r.links[slot-1].weight
		sum := (*old).add(weight)
		s.take(sum.bytes() - (*old).bytes())
		*old = sum
		return
	}
	s.take(linkBytes + weight.bytes())
	r.links = append(r.links, link[T]{to, weight})
	s.slots[to] = int32(len(r.links))
	s.rows[to].sources = append(s.rows[to].sources, from)
	s.rows[to].inDegree++
}

// finishRow ends a row's update, in which each of its numbers took at most so many roundings.
func (s *system[T]) finishRow(i int32, roundings int) {
	for _, l := range s.rows[i].links {
		s.slots[l.target] = 0
	}
	s.drift += 2 * float64(roundings) * s.rounding
}

func (s *system[T]) total(r *row[T]) T {
	sum := r.exit
	for _, l := range r.links {
		sum = sum.add(l.weight)
	}
	return sum
}

// reduce eliminates rows until none is left, or until an iteration with so many sweeps reports that
// it has solved the rest. Elimination is slow where it fills the rows, and iteration where the chain
// mixes slowly, so they take turns with growing efforts.
func (s *system[T]) reduce(iterate func(sweeps int) bool) {
	const smallEffort, firstSweeps, sweepsPerUpdate = 1 << 12, 1 << 11, 1 << 8
	for i := range s.rows {
		s.queue = append(s.queue, pivot{s.updates(int32(i)), int32(i)})
	}
	heap.Init(&s.queue)
	s.eliminate(smallEffort + 2*len(s.rows))
	for sweeps := firstSweeps; len(s.queue) > 0 && !iterate(sweeps); sweeps = min(4*sweeps, 1<<30) {
		s.eliminate(sweeps / sweepsPerUpdate * (s.taken / linkBytes))
	}
}

// solve sets each row's value.
func (s *system[T]) solve() {
	s.reduce(func(sweeps int) bool { return s.iterate != nil && s.iterate(s, sweeps) })
	for _, i := range slices.Backward(s.eliminated) {
		r := &s.rows[i]
		sum := r.gain
		for _, l := range r.links {
			sum = sum.add(l.weight.mul(s.rows[l.target].value))
			s.budget.Tick(1 + sum.bytes())
		}
		r.value = sum.quo(s.total(r))
		s.drift += float64(2*len(r.links)+2) * s.rounding
	}
}

// updates returns how many numbers a row's elimination would change.
func (s *system[T]) updates(i int32) int {
	return int(s.rows[i].inDegree) * (len(s.rows[i].links) + 1)
}

// eliminate removes rows, the cheapest first, until it has made about so many updates.
func (s *system[T]) eliminate(effort int) {
	for effort > 0 && len(s.queue) > 0 {
		s.budget.Tick(1)
		i := s.queue[0].row
		if updates := s.updates(i); updates > s.queue[0].updates {
			s.queue[0].updates = updates
			heap.Fix(&s.queue, 0)
			continue
		}
		effort -= s.updates(i)
		heap.Pop(&s.queue)
		r := &s.rows[i]
		r.eliminated, s.eliminated = true, append(s.eliminated, i)
		total := s.total(r)
		for _, source := range r.sources {
			if !s.rows[source].eliminated {
				s.bypass(source, i, total)
			}
		}
		for _, l := range r.links {
			s.rows[l.target].inDegree--
		}
	}
}

// bypass substitutes an eliminated row, whose weights have the given total, into a source.
func (s *system[T]) bypass(source, eliminated int32, total T) {
	r, via := &s.rows[source], &s.rows[eliminated]
	at := slices.IndexFunc(r.links, func(l link[T]) bool { return l.target == eliminated })
	share := r.links[at].weight.quo(total)
	if s.transposed {
		s.take(linkBytes)
		via.shares = append(via.shares, link[T]{source, share})
	}
	s.take(-r.links[at].weight.bytes())
	r.links = slices.Delete(r.links, at, at+1)
	for k, l := range r.links {
		s.slots[l.target] = int32(k + 1)
	}
	s.budget.Tick(len(r.links))
	r.gain, r.exit = r.gain.add(share.mul(via.gain)), r.exit.add(share.mul(via.exit))
	for _, l := range via.links {
		s.budget.Tick(1 + share.bytes())
		if l.target != source {
			s.addLink(source, l.target, share.mul(l.weight))
		}
	}
	s.finishRow(source, len(via.links)+3)
}

// A pivot is a row with the cost of eliminating it, which may have changed since.
type pivot struct {
	updates int
	row     int32
}

type pivots []pivot

func (p pivots) Len() int           { return len(p) }
func (p pivots) Less(i, j int) bool { return p[i].updates < p[j].updates }
func (p pivots) Swap(i, j int)      { p[i], p[j] = p[j], p[i] }
func (p *pivots) Push(x any)        { *p = append(*p, x.(pivot)) }

func (p *pivots) Pop() any {
	last := (*p)[len(*p)-1]
	*p = (*p)[:len(*p)-1]
	return last
}
