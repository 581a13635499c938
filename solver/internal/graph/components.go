package graph

import (
	"iter"
	"math"

	"example.com/compc/solver/budget"
)

// Components are strongly connected components, each after all that it leads to.
type Components struct {
	states []int32
	ends   []int32
	// mark is 0 for a state that was not reached, a positive depth-first number during the search,
	// and then minus the level of the state's component.
	mark []int32
}

// All yields the states of each component, in the order in which the search left them.
func (c *Components) All() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		start := int32(0)
		for _, end := range c.ends {
			if !yield(c.states[start:end]) {
				return
			}
			start = end
		}
	}
}

// Level returns the number of components on the longest path from the component of s.
func (c *Components) Level(s int32) int { return int(-c.mark[s]) }

type frame struct {
	state, offset int32
	number, low   int32
	below         int32 // minus the greatest level among the finished components that it leads to
}

// FindComponents runs Tarjan's algorithm from the roots, over states below n whose successors are
// the entries of row that are not negative.
func FindComponents(b *budget.Budget, n int, roots []int32, row func(int32) []int32) *Components {
	c := &Components{states: budget.Make[int32](b, n)[:0], mark: budget.Make[int32](b, n)}
	b = b.Scope()
	defer b.Close()
	var (
		calls    []frame
		finished []int32
		count    int32
	)
	enter := func(s int32) {
		count++
		c.mark[s] = count
		calls = budget.Append(b, calls, frame{state: s, number: count, low: math.MaxInt32})
	}
	for _, root := range roots {
		if c.mark[root] == 0 {
			enter(root)
		}
		for len(calls) > 0 {
			f := &calls[len(calls)-1]
			if t := f.advance(row(f.state), c.mark); t >= 0 {
				enter(t)
				continue
			}
			b.Tick(2*int(f.offset) + 8)
			calls, finished = calls[:len(calls)-1], budget.Append(b, finished, f.state)
			if f.low < f.number {
				caller := &calls[len(calls)-1]
				caller.low, caller.below = min(caller.low, f.low), min(caller.below, f.below)
				continue
			}
			start := len(finished)
			for start > 0 && c.mark[finished[start-1]] >= f.number {
				start--
				c.mark[finished[start]] = f.below - 1
			}
			c.states, finished = append(c.states, finished[start:]...), finished[:start]
			c.ends = budget.Append(b, c.ends, int32(len(c.states)))
		}
	}
	return c
}

// advance reads the row up to a state that was not reached, and returns that state or -1.
func (f *frame) advance(row, mark []int32) int32 {
	low, below := f.low, f.below
	for i, t := range row[f.offset:] {
		if t < 0 {
			continue
		}
		m := mark[t]
		if m == 0 {
			f.offset, f.low, f.below = f.offset+int32(i), low, below
			return t
		}
		// A negative mark is a huge number as unsigned, so neither line needs a branch.
		low, below = int32(min(uint32(low), uint32(m))), min(below, m)
	}
	f.offset, f.low, f.below = int32(len(row)), low, below
	return -1
}
