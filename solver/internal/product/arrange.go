package product

import (
	"math/bits"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/parallel"
	"example.com/compc/solver/internal/slab"
)

// cachedStates is about how many states' values stay in a core's cache.
const cachedStates = 1 << 16

// Arrange renumbers a large, fully explored graph in the order of its keys, and returns the new
// number of root. No state can be added afterwards.
//
// A move adds a constant to a key. So a pass in this order reads its successors' values as a few
// dozen streams, where in breadth-first order nearly every read misses the cache.
func (sp *Space) Arrange(g *graph.Graph, root int32) int32 {
	// Speed is never worth running out of memory for.
	size := g.Size()
	if len(g.Rows) < cachedStates || sp.width > 1 || sp.wide != nil || !sp.budget.Affords(size+64*len(g.Rows)) {
		return root
	}
	scratch := sp.budget.Scope()
	defer scratch.Close()
	order := sp.keyOrder(scratch)
	sp.table.Reorder(order)
	number := budget.Make[int32](scratch, len(g.Rows))
	number[graph.Goal] = graph.Goal
	for i, id := range order {
		number[graph.First+id] = graph.First + int32(i)
	}
	rowBytes := 4 * (size - len(g.Rows))
	sp.budget.Release(rowBytes)
	sp.arena = nil
	regroup(scratch, g, number, min(32, size>>20))
	scratch.Release(rowBytes)
	rows := budget.Make[[]int32](sp.budget, len(g.Rows))
	old := g.Rows[graph.First:]
	sp.arena = &slab.Arena[int32]{Budget: sp.budget}
	parallel.Ranges(len(order), func(_, from, to int) {
		sp.budget.Check()
		length, moved := 0, rows[graph.First+from:graph.First+to]
		for i, id := range order[from:to] {
			moved[i], old[id] = old[id], nil
			length += len(moved[i])
		}
		copies := sp.arena.Make(length)
		for i, at := 0, 0; i < len(moved); i++ {
			end := at + copy(copies[at:], moved[i])
			moved[i], at = copies[at:end:end], end
		}
		for i, t := range copies {
			// A header is negative, and so reads the number of Fail, which is 0.
			sign := t >> 31
			copies[i] = t&sign | number[t&^sign]
		}
	})
	sp.budget.Tick(2 * size)
	budget.Free(sp.budget, g.Rows)
	g.Rows = rows
	return number[root]
}

// regroup moves the rows into a few piles by their new numbers. It reads them in the order in which
// they lie, and Arrange then takes one pile after another. So either step can free memory as fast
// as it takes some, and the graph never exists twice.
func regroup(b *budget.Budget, g *graph.Graph, number []int32, piles int) {
	arenas := make([]slab.Arena[int32], max(1, piles))
	for i := range arenas {
		arenas[i].Budget = b
	}
	for s, row := range g.Rows {
		b.Tick(len(row))
		g.Rows[s] = arenas[int(number[s])*len(arenas)/len(number)].Make(len(row))
		copy(g.Rows[s], row)
	}
}

// keyOrder sorts the keys by radix, with the automaton's state as the most significant part.
func (sp *Space) keyOrder(b *budget.Budget) []int32 {
	const digit = 11
	type item struct {
		high, low uint32
		id        int32
	}
	items, spare := budget.Make[item](b, sp.table.Len()), budget.Make[item](b, sp.table.Len())
	var used uint64
	for i := range items {
		key := bits.RotateLeft64(sp.table.Key(int32(i))[0], -codeBits)
		items[i], used = item{uint32(key >> 32), uint32(key), int32(i)}, used|key
	}
	for used != 0 {
		shift := bits.TrailingZeros64(used)
		used &^= (1<<digit - 1) << shift
		bucket := func(it item) uint64 { return (uint64(it.high)<<32 | uint64(it.low)) >> shift % (1 << digit) }
		var next [1<<digit + 1]int32
		for _, it := range items {
			next[bucket(it)+1]++
		}
		for i := range 1 << digit {
			next[i+1] += next[i]
		}
		for _, it := range items {
			spare[next[bucket(it)]] = it
			next[bucket(it)]++
		}
		items, spare = spare, items
		b.Tick(2 * len(items))
	}
	order := budget.Make[int32](b, len(items))
	for i, it := range items {
		order[i] = it.id
	}
	budget.Free(b, items)
	budget.Free(b, spare)
	return order
}
