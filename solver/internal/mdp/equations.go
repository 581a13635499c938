package mdp

import (
	"math"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/linear"
	"example.com/compc/solver/internal/parallel"
)

// A block is the equations of the policy for some of the component's states, each scaled to a
// diagonal of 1, and what the last improvement found of them.
type block struct {
	linear.System[float64]
	rhs      []float64
	residual float64
	changed  bool
	work     int
}

// improve makes the policy greedy, puts the backups in y and writes the equations. It returns the
// backups' greatest relative distance from x, and whether the policy changed.
func (e *estimate) improve() (residual float64, changed bool) {
	e.eachBlock(func(bl *block, i int, s int32) {
		q, offset := e.best(s)
		if offset != e.offset[s] {
			if held := e.value(s, e.choice(s)); math.Abs(held-q) <= q*e.tie() {
				q = held
			} else {
				e.offset[s], bl.changed = offset, true
			}
		}
		e.y[i], bl.residual = q, widen(bl.residual, q, e.x[s])
		e.write(bl, s)
	})
	for i := range e.blocks {
		residual, changed = max(residual, e.blocks[i].residual), changed || e.blocks[i].changed
	}
	return residual, changed
}

// eachBlock empties the blocks, and visits each member, with its local number, to fill them.
func (e *estimate) eachBlock(visit func(bl *block, i int, s int32)) {
	e.blocks = slices.Grow(e.blocks[:0], parallel.Blocks(len(e.members)))[:parallel.Blocks(len(e.members))]
	parallel.Ranges(len(e.members), func(index, from, to int) {
		e.budget.Check()
		bl := &e.blocks[index]
		bl.Reset()
		bl.rhs, bl.residual, bl.changed, bl.work = budget.Grow(e.budget, bl.rhs[:0], to-from), 0, false, 0
		bl.Ends, bl.Exit = budget.Grow(e.budget, bl.Ends, to-from), budget.Grow(e.budget, bl.Exit, to-from)
		bl.Entries = budget.Grow(e.budget, bl.Entries, 2*(to-from))
		for i, s := range e.members[from:to] {
			visit(bl, from+i, s)
			bl.work += len(e.graph.Rows[s])/2 + 8
		}
	})
	for i := range e.blocks {
		e.budget.Tick(e.blocks[i].work)
	}
}

// widen returns the greater of distance and the relative distance between x and y.
func widen(distance, x, y float64) float64 {
	if gap := math.Abs(x - y); gap > distance*x {
		return min(1, gap/x)
	}
	return distance
}

// write adds the equation of s.
func (e *estimate) write(bl *block, s int32) {
	c := e.choice(s)
	label, entries := &e.graph.Labels[c.Label()], bl.Entries
	if len(entries)+len(label.Prob) > cap(entries) {
		entries = budget.Grow(e.budget, entries, len(label.Prob))
	}
	sum, exit, leaving := e.costWeight(s)*label.Cost, 0.0, 0.0
	for i, t := range c.Targets() {
		p := label.Prob[i]
		if t == s {
			continue
		}
		leaving += p
		if e.local[t] == outside {
			sum, exit = sum+p*e.x[t], exit+p
		} else {
			entries = append(entries, linear.Entry[float64]{Column: e.local[t], Weight: p})
		}
	}
	scale := 1 / leaving
	for i := len(bl.Entries); i < len(entries); i++ {
		entries[i].Weight *= scale
	}
	bl.Entries, bl.Ends = entries, append(bl.Ends, int32(len(entries)))
	bl.Exit, bl.rhs = append(bl.Exit, exit*scale), append(bl.rhs, sum*scale)
}

// sweep is one Gauss-Seidel pass over the equations. It returns the greatest change relative to
// scale. If rhs is set, it replaces their right-hand side.
func (e *estimate) sweep(x, rhs, scale []float64) (change float64) {
	from := 0
	for index := range e.blocks {
		bl := &e.blocks[index]
		n, entries, start := len(bl.Ends), bl.Entries, int32(0)
		own, sums, scale := x[from:][:n], bl.rhs[:n], scale[from:][:n]
		if rhs != nil {
			sums = rhs[from:][:n]
		}
		for i, end := range bl.Ends {
			sum := sums[i]
			for _, entry := range entries[start:end] {
				sum += entry.Weight * x[entry.Column]
			}
			gap := math.Abs(sum - own[i])
			own[i], start = sum, end
			if gap > change*scale[i] {
				change = gap / scale[i]
			}
		}
		from += n
		e.budget.Tick(len(entries) + n)
	}
	return change
}

// system writes the policy's equations as one system, with the right-hand side in y.
func (e *estimate) system(b *budget.Budget) *linear.System[float64] {
	e.eachBlock(func(bl *block, _ int, s int32) { e.write(bl, s) })
	whole := &linear.System[float64]{}
	for _, bl := range e.blocks {
		for i, exit := range bl.Exit {
			e.y[len(whole.Exit)] = bl.rhs[i]
			whole.Entries = budget.Append(b, whole.Entries, bl.Row(i)...)
			whole.End(b, exit)
		}
	}
	return whole
}

func (e *estimate) store(values []float64) {
	for i, s := range e.members {
		e.x[s] = values[i]
	}
}
