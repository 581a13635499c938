// Package partition finds the equivalent states of a deterministic machine, by Hopcroft's method.
package partition

import (
	"cmp"
	"slices"

	"example.com/compc/solver/budget"
)

// An Edge is a labelled transition. A state has at most one edge with each label.
type Edge struct {
	From, Label, To int32
}

type block struct {
	from, marked, to int32 // the block is members[from:to], and members[from:marked] are marked
}

type refiner struct {
	members, place, blockOf []int32
	blocks                  []block
	touched, waiting        []int32
}

// Refine returns the coarsest partition that refines the classes in initial and in which the
// states of a block have edges with the same labels to the same blocks. Blocks are numbered in the
// order of their first states. It takes time O(m log m log n).
func Refine(b *budget.Budget, initial []int32, edges []Edge) (blockOf []int32, blocks int) {
	b = b.Scope()
	defer b.Close()
	n := len(initial)
	b.Reserve(40 * n)
	r := newRefiner(initial)

	start := budget.Make[int32](b, n+2)
	for _, e := range edges {
		start[e.To+2]++
	}
	for i := range n {
		start[i+2] += start[i+1]
	}
	incoming := budget.Make[Edge](b, len(edges))
	for _, e := range edges {
		incoming[start[e.To+1]] = e
		start[e.To+1]++
	}

	var into []Edge
	for len(r.waiting) > 0 {
		splitter := &r.blocks[r.waiting[len(r.waiting)-1]]
		r.waiting = r.waiting[:len(r.waiting)-1]
		into = into[:0]
		for _, s := range r.members[splitter.from:splitter.to] {
			into = append(into, incoming[start[s]:start[s+1]]...)
		}
		b.Tick(8 * (len(into) + 1))
		slices.SortFunc(into, func(x, y Edge) int { return cmp.Compare(x.Label, y.Label) })
		for i, e := range into {
			r.mark(e.From)
			if i+1 == len(into) || into[i+1].Label != e.Label {
				r.split()
			}
		}
	}
	return r.number()
}

// newRefiner makes every initial block wait, which is what lets edges be missing.
func newRefiner(initial []int32) *refiner {
	n := len(initial)
	r := &refiner{members: make([]int32, n), place: make([]int32, n), blockOf: make([]int32, n)}
	for i := range r.members {
		r.members[i] = int32(i)
	}
	slices.SortFunc(r.members, func(x, y int32) int { return cmp.Compare(initial[x], initial[y]) })
	for i, s := range r.members {
		if i == 0 || initial[s] != initial[r.members[i-1]] {
			r.waiting = append(r.waiting, int32(len(r.blocks)))
			r.blocks = append(r.blocks, block{from: int32(i), marked: int32(i)})
		}
		last := len(r.blocks) - 1
		r.blocks[last].to, r.blockOf[s], r.place[s] = int32(i+1), int32(last), int32(i)
	}
	return r
}

func (r *refiner) mark(s int32) {
	bl := &r.blocks[r.blockOf[s]]
	if bl.marked == bl.from {
		r.touched = append(r.touched, r.blockOf[s])
	}
	other := r.members[bl.marked]
	r.members[r.place[s]], r.members[bl.marked] = other, s
	r.place[other], r.place[s] = r.place[s], bl.marked
	bl.marked++
}

// split gives the smaller part of each partly marked block a new block, which waits.
func (r *refiner) split() {
	for _, id := range r.touched {
		bl := &r.blocks[id]
		cut := bl.marked
		bl.marked = bl.from
		if cut == bl.to {
			continue
		}
		part := block{from: cut, marked: cut, to: bl.to}
		if cut-bl.from < bl.to-cut {
			part.from, part.marked, part.to = bl.from, bl.from, cut
			bl.from, bl.marked = cut, cut
		} else {
			bl.to = cut
		}
		for _, s := range r.members[part.from:part.to] {
			r.blockOf[s] = int32(len(r.blocks))
		}
		r.waiting = append(r.waiting, int32(len(r.blocks)))
		r.blocks = append(r.blocks, part)
	}
	r.touched = r.touched[:0]
}

func (r *refiner) number() ([]int32, int) {
	next := make([]int32, len(r.blocks))
	count := int32(0)
	for s, id := range r.blockOf {
		if next[id] == 0 {
			count++
			next[id] = count
		}
		r.blockOf[s] = next[id] - 1
	}
	return r.blockOf, int(count)
}
