package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/intern"
	"example.com/compc/solver/internal/parallel"
)

// A round expands up to roundBlocks blocks, each of about blockWords words of successors.
const (
	roundBlocks = 16
	blockWords  = 1 << 14
)

// A block is a run of states that one core expands.
type block struct {
	expander
	from, to int32
	ends     []int32
	ids      []int32
	// done is the finished copy of rows, and misses has the places in it that are still pending.
	done   []int32
	misses []int32
}

// Explore adds to g the rows of all states that lack one, breadth first. It gives up, and returns
// false, once the space has more than limit states.
//
// The cores expand blocks and look the successors up while the table is at rest. The successors
// that are new are then added in order, so the numbering does not depend on the cores.
func (sp *Space) Explore(g *graph.Graph, limit int) bool {
	scratch := sp.budget.Scope()
	defer scratch.Close()
	g.Labels = sp.Labels
	if len(g.Rows) == 0 {
		g.Rows = budget.Make[[]int32](sp.budget, graph.First)
	}
	var blocks []block
	for size := int32(4); len(g.Rows) < sp.Len(); {
		if sp.Len() > limit {
			return false
		}
		count, first := 0, int32(len(g.Rows))
		for from := first; count < roundBlocks && int(from) < sp.Len(); count, from = count+1, from+size {
			if count == len(blocks) {
				blocks = append(blocks, block{expander: expander{Space: sp, scratch: scratch}})
			}
			blocks[count].from, blocks[count].to = from, min(from+size, int32(sp.Len()))
		}
		last := blocks[count-1].to
		sp.expandAll(blocks[:count])
		words := 1
		for i := range count {
			words += len(blocks[i].ids)*sp.width + blocks[i].work/4
			sp.commit(g, &blocks[i])
		}
		sp.budget.Tick(4 * words)
		size = int32(max(1, min(4*int(size), 4096, blockWords*int(last-first)/words)))
	}
	return true
}

// parallelTries bounds how often a round goes back to all cores after a miss.
const parallelTries = 3

// expandAll expands the blocks at once as far as the views suffice, and then the rest in order.
func (sp *Space) expandAll(blocks []block) {
	shared := len(blocks) > 1 && sp.Automaton.Deterministic() && sp.wide == nil
	for s := blocks[0].from; sp.wide == nil && s < blocks[len(blocks)-1].to; s++ {
		sp.visit(sp.examine(sp.viewOf(sp.key(s))))
	}
	for i := range blocks {
		blocks[i].missed = true
	}
	for i, tries := 0, 0; i < len(blocks); i++ {
		// What one block has missed, those after it mostly miss too, so they are worth another try.
		if rest := blocks[i:]; shared && rest[0].missed && tries < parallelTries {
			tries++
			parallel.Each(len(rest), func(k int) {
				if rest[k].missed {
					rest[k].expand(true)
				}
			})
		}
		if blocks[i].missed {
			blocks[i].expand(false)
		}
	}
}

func (bl *block) expand(readOnly bool) {
	bl.rows, bl.keys, bl.ends = bl.rows[:0], bl.keys[:0], bl.ends[:0]
	bl.readOnly, bl.missed, bl.fired, bl.work = readOnly, false, 0, 0
	for s := bl.from; s < bl.to && !bl.missed; s++ {
		key := bl.key(s)
		v := bl.examine(bl.viewOf(key))
		bl.listMoves(key, v)
		unfinished := bl.unfinishedAmong(key, bl.candidates)
		for _, o := range bl.offers {
			move := o.move
			if bl.Automaton.Deterministic() {
				bl.follow(v, move)
				bl.addChoice(key, unfinished, move)
				bl.reserve()
			} else {
				bl.nexts = bl.nexts[:0]
				bl.addGuesses(key, v, unfinished, move)
			}
		}
		bl.addConcession(key, v)
		bl.ends = append(bl.ends, int32(len(bl.rows)))
	}
	if !bl.missed {
		bl.lookUp()
	}
}

// reserve counts the batch's memory as it grows.
func (e *expander) reserve() {
	if size := 8*cap(e.keys) + 12*cap(e.rows); size > e.reserved {
		e.scratch.Check()
		e.scratch.Reserve(size - e.reserved)
		e.reserved = size
	}
}

// lookUp fills in done, and keeps only the keys that the table lacks.
func (bl *block) lookUp() {
	sp := bl.Space
	bl.misses = bl.misses[:0]
	count := len(bl.keys) / sp.width
	bl.ids = slices.Grow(bl.ids[:0], count)[:count]
	sp.table.FindAll(bl.keys, bl.ids)
	bl.done = sp.arena.Make(len(bl.rows))
	k := 0
	for i, t := range bl.rows {
		if t == pending {
			t = graph.First + bl.ids[k]
			if bl.ids[k] == intern.Missing {
				copy(bl.keys[len(bl.misses)*sp.width:], bl.keys[k*sp.width:][:sp.width])
				bl.misses = append(bl.misses, int32(i))
			}
			k++
		}
		bl.done[i] = t
	}
}

func (sp *Space) commit(g *graph.Graph, bl *block) {
	for k, place := range bl.misses {
		bl.done[place] = sp.Add(bl.keys[k*sp.width:][:sp.width])
	}
	g.Rows = budget.Grow(sp.budget, g.Rows, len(bl.ends))
	start := int32(0)
	for _, end := range bl.ends {
		g.Rows, start = append(g.Rows, bl.done[start:end:end]), end
	}
	sp.Fired |= bl.fired
}
