package mdp

import (
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

// A frontier is the solved states with a value above 0 that some unsolved state reads.
type frontier struct {
	exact *exact
	// readers counts the outcomes that lead to each state from unsolved ones.
	readers []int32
	// rows are as they were before the states were solved and lost choices.
	rows [][]int32
	// sum adds the frontier's states up, so it is the state itself if size is 1.
	size, sum int64
}

func newFrontier(b *budget.Budget, e *exact, components *graph.Components) *frontier {
	f := &frontier{exact: e, readers: budget.Make[int32](b, len(e.x)), rows: e.graph.Clone(b).Rows}
	for members := range components.All() {
		for _, s := range members {
			b.Tick(1 + len(e.unsolvedRow(s)))
			for _, t := range e.unsolvedRow(s) {
				if t >= 0 {
					f.readers[t]++
				}
			}
		}
	}
	for s, readers := range f.readers {
		if readers > 0 {
			f.count(int32(s), 1)
		}
	}
	return f
}

func (f *frontier) count(s int32, change int64) {
	if f.exact.x[s] > linear.Zero {
		f.size, f.sum = f.size+change, f.sum+change*int64(s)
	}
}

// advance notes that a component is solved. If that leaves one state on the frontier and its value
// is long, it sets that to 1 and returns true.
func (f *frontier) advance(members []int32) bool {
	for _, s := range members {
		if f.readers[s] > 0 {
			f.count(s, 1)
		}
	}
	for _, s := range members {
		for _, t := range f.rows[s] {
			if t < 0 {
				continue
			}
			f.readers[t]--
			if f.readers[t] == 0 {
				f.count(t, -1)
			}
		}
	}
	if f.size != 1 || f.exact.pool.Bits(f.exact.x[f.sum]) < rescaleBits/8 {
		return false
	}
	f.exact.x[f.sum] = linear.One
	return true
}
