package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/community"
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
	Batch
	from, to int32
	ends     []int32
	ids      []int32
	moves    []*community.Move
	forced   bool
	// rows is the finished copy of Rows, and misses has the places in it that are still Pending.
	rows     []int32
	misses   []int32
	reserved int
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
				blocks = append(blocks, block{})
			}
			blocks[count].from, blocks[count].to = from, min(from+size, int32(sp.Len()))
		}
		last := blocks[count-1].to
		for s := first; s < last; s++ {
			sp.prepare(sp.Task(sp.Key(s)))
		}
		parallel.Each(count, func(i int) { sp.expand(scratch, &blocks[i]) })
		words := 1
		for i := range count {
			words += len(blocks[i].ids)*sp.width + int(blocks[i].to-blocks[i].from)*len(sp.units)/4
			sp.commit(g, &blocks[i])
		}
		sp.budget.Tick(4 * words)
		size = int32(max(1, min(4*int(size), 4096, blockWords*int(last-first)/words)))
	}
	return true
}

// prepare works out all that expanding needs of a state of the automaton.
func (sp *Space) prepare(state int32) {
	v := sp.examine(state)
	if v.next != nil {
		return
	}
	next := budget.Make[int32](sp.budget, len(v.effects))
	if !sp.Automaton.Deterministic() {
		v.others = budget.Make[[]int32](sp.budget, len(v.effects))
	}
	for letter, effect := range v.effects {
		if next[letter] = state; effect&automaton.Allowed == 0 || effect&automaton.Moves == 0 {
			continue
		}
		successors := sp.Automaton.Successors(state, int32(letter))
		for _, successor := range successors {
			sp.view(successor)
		}
		if len(successors) == 0 {
			v.effects[letter] = 0
		} else if next[letter] = successors[0]; len(successors) > 1 {
			v.others[letter] = budget.Append(sp.budget, nil, successors[1:]...)
		}
	}
	v.next = next
}

func (sp *Space) expand(scratch *budget.Budget, bl *block) {
	bl.Rows, bl.Keys, bl.ends, bl.misses = bl.Rows[:0], bl.Keys[:0], bl.ends[:0], bl.misses[:0]
	for s := bl.from; s < bl.to; s++ {
		key := sp.Key(s)
		v, unfinished, forced := sp.views[sp.Task(key)], sp.unfinished(key), false
		bl.moves, forced = sp.appendMoves(bl.moves[:0], key, v)
		bl.forced = bl.forced || forced
		for _, move := range bl.moves {
			sp.appendChoice(&bl.Batch, key, unfinished, move, sp.views[v.next[move.Letter]])
			if v.others != nil {
				for _, next := range v.others[move.Letter] {
					sp.appendChoice(&bl.Batch, key, unfinished, move, sp.views[next])
				}
			}
			if size := 8*cap(bl.Keys) + 12*cap(bl.Rows); size > bl.reserved {
				scratch.Check()
				scratch.Reserve(size - bl.reserved)
				bl.reserved = size
			}
		}
		bl.ends = append(bl.ends, int32(len(bl.Rows)))
	}

	count := len(bl.Keys) / sp.width
	bl.ids = slices.Grow(bl.ids[:0], count)[:count]
	sp.table.FindAll(bl.Keys, bl.ids)
	bl.rows = sp.rows.Make(len(bl.Rows))
	k := 0
	for i, t := range bl.Rows {
		if t == Pending {
			if t = graph.First + bl.ids[k]; bl.ids[k] == intern.Missing {
				copy(bl.Keys[len(bl.misses)*sp.width:], bl.Keys[k*sp.width:][:sp.width])
				bl.misses = append(bl.misses, int32(i))
			}
			k++
		}
		bl.rows[i] = t
	}
}

func (sp *Space) commit(g *graph.Graph, bl *block) {
	for k, place := range bl.misses {
		bl.rows[place] = sp.Add(bl.Keys[k*sp.width:][:sp.width])
	}
	g.Rows = budget.Grow(sp.budget, g.Rows, len(bl.ends))
	start := int32(0)
	for _, end := range bl.ends {
		g.Rows, start = append(g.Rows, bl.rows[start:end:end]), end
	}
	if bl.forced {
		sp.Fired |= ForcedMoves
	}
}
