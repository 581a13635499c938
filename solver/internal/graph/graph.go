// Package graph is an explicit decision process in flat arrays, and the questions about it that
// depend only on which outcomes exist.
package graph

import (
	"iter"
	"slices"
	"sync"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/parallel"
	"example.com/compc/solver/internal/slab"
)

// Every graph has two states with no choices.
const (
	Fail = 0
	Goal = 1
	// First is the first ordinary state.
	First = 2
)

// A Choice is the complement of a label's index, and then a target for each outcome. So a walk
// that needs only the successors reads a row and skips what is negative.
type Choice []int32

// Label returns the index of the choice's label.
func (c Choice) Label() int32 { return ^c[0] }

// Targets returns the successors, which may repeat.
func (c Choice) Targets() []int32 { return c[1:] }

// Within reports whether every target is in set.
func (c Choice) Within(set []bool) bool {
	for _, t := range c[1:] {
		if !set[t] {
			return false
		}
	}
	return true
}

// Meets reports whether some target is in set.
func (c Choice) Meets(set []bool) bool {
	return slices.ContainsFunc(c[1:], func(t int32) bool { return set[t] })
}

// A Policy returns the choice to take in a state, or nil to stop there.
type Policy func(state int32) Choice

// A Graph lists each state's choices end to end in a row. Graphs share rows, so a row is replaced
// and never changed.
type Graph struct {
	Labels []Label
	Rows   [][]int32
}

// Row returns the row of a state.
func (g *Graph) Row(s int32) []int32 { return g.Rows[s] }

// At returns the choice that starts at an offset of the row of s.
func (g *Graph) At(s, offset int32) Choice {
	row := g.Rows[s][offset:]
	return row[:1+len(g.Labels[^row[0]].Prob)]
}

// Choices yields the choices of a state with their offsets.
func (g *Graph) Choices(s int32) iter.Seq2[int32, Choice] {
	return func(yield func(int32, Choice) bool) {
		for row, i := g.Rows[s], 0; i < len(row); {
			end := i + 1 + len(g.Labels[^row[i]].Prob)
			if !yield(int32(i), row[i:end]) {
				return
			}
			i = end
		}
	}
}

// Find returns the offset of the first choice of s that passes the test, or -1.
func (g *Graph) Find(s int32, test func(Choice) bool) int32 {
	for offset, c := range g.Choices(s) {
		if test(c) {
			return offset
		}
	}
	return -1
}

// Clone returns a graph whose rows can be replaced without affecting g.
func (g *Graph) Clone(b *budget.Budget) *Graph {
	clone := &Graph{g.Labels, budget.Make[[]int32](b, len(g.Rows))}
	copy(clone.Rows, g.Rows)
	return clone
}

// Filter returns the graph of the choices that keep accepts, which is called concurrently.
func (g *Graph) Filter(b *budget.Budget, keep func(s int32, c Choice) bool) *Graph {
	return g.filter(b, keep, true)
}

// Extract is Filter, but shares no row with g. So its rows lie together, and outlive g's.
func (g *Graph) Extract(b *budget.Budget, keep func(s int32, c Choice) bool) *Graph {
	return g.filter(b, keep, false)
}

func (g *Graph) filter(b *budget.Budget, keep func(s int32, c Choice) bool, share bool) *Graph {
	filtered, arena := g.Clone(b), &slab.Arena[int32]{Budget: b}
	buffers := sync.Pool{New: func() any { return new(filterBuffer) }}
	parallel.Ranges(len(g.Rows), func(_, from, to int) {
		b.Check()
		buffer, _ := buffers.Get().(*filterBuffer)
		defer buffers.Put(buffer)
		kept, changed, ends := buffer.kept[:0], buffer.changed[:0], buffer.ends[:0]
		for s := int32(from); int(s) < to; s++ {
			start := len(kept)
			for _, c := range g.Choices(s) {
				if keep(s, c) {
					kept = append(kept, c...)
				}
			}
			if share && len(kept)-start == len(g.Rows[s]) {
				kept = kept[:start]
			} else {
				changed, ends = append(changed, s), append(ends, int32(len(kept)))
			}
		}
		*buffer = filterBuffer{kept, changed, ends}
		rows, start := arena.Make(len(kept)), int32(0)
		copy(rows, kept)
		for i, s := range changed {
			filtered.Rows[s], start = rows[start:ends[i]:ends[i]], ends[i]
		}
	})
	b.Tick(g.Size())
	return filtered
}

type filterBuffer struct {
	kept, changed, ends []int32
}

// Size returns the number of states, choices and outcomes together.
func (g *Graph) Size() int {
	size := len(g.Rows)
	for _, row := range g.Rows {
		size += len(row)
	}
	return size
}

// Select lists the states that have choices and pass the test, last first. States are numbered
// from the start outward, so that order suits a pass that works back from the goal.
func (g *Graph) Select(b *budget.Budget, test func(s int32) bool) []int32 {
	var states []int32
	for s := int32(len(g.Rows)) - 1; s >= 0; s-- {
		if len(g.Rows[s]) > 0 && test(s) {
			if states == nil {
				states = budget.Make[int32](b, int(s)+1)[:0]
			}
			states = append(states, s)
		}
	}
	b.Tick(len(g.Rows))
	return states
}

// Reachable lists the states that the roots lead to, themselves included.
func (g *Graph) Reachable(b *budget.Budget, roots []int32) []int32 {
	return reachable(b, len(g.Rows), roots, g.Row)
}

func reachable(b *budget.Budget, n int, roots []int32, row func(int32) []int32) []int32 {
	seen := budget.Make[bool](b, n)
	defer budget.Free(b, seen)
	var states []int32
	visit := func(row []int32) {
		b.Tick(len(row))
		for _, t := range row {
			if t >= 0 && !seen[t] {
				seen[t], states = true, budget.Append(b, states, t)
			}
		}
	}
	visit(roots)
	for i := 0; i < len(states); i++ {
		visit(row(states[i]))
	}
	return states
}
