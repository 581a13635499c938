// Package product is the state space of a task: its services and its automaton, moving together.
//
// A state is a key of packed words: the automaton's state, and then each unit's state or, for
// identical services, their number in each state. States that succeed are all graph.Goal, and
// states with a dead automaton or a doomed service are all graph.Fail.
package product

import (
	"iter"
	"math"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/community"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/intern"
)

// Pending is the number of a state that has to be looked up by its key.
const Pending = math.MaxInt32

// The automaton's state is the low bits of a key's first word.
const (
	taskBits = 31
	taskMask = 1<<taskBits - 1
)

// A Space numbers states as they are found, from graph.First.
type Space struct {
	*community.Community
	Automaton *automaton.Automaton
	*Count

	budget  *budget.Budget
	reduce  bool
	layout  intern.Layout
	task    intern.Field
	units   []unit
	width   int
	table   *intern.Table
	views   []*view
	rows    *budget.Arena[int32]
	lookout *lookout
	// mergeable lists the units that have several final states.
	mergeable []int32
}

// A Count is the statistics of a space. It can be kept without keeping the space in memory.
type Count struct {
	States int
	// Fired has the reductions that have been used.
	Fired Rules
}

// New returns an empty space. If reduce is set, it leaves out moves that are never needed.
func New(b *budget.Budget, c *community.Community, a *automaton.Automaton, reduce bool) *Space {
	sp := &Space{Community: c, Automaton: a, Count: &Count{}, budget: b, reduce: reduce}
	sp.rows = &budget.Arena[int32]{Budget: b}
	layout := &sp.layout
	sp.task = layout.Field(taskMask)
	sp.units = newUnits(b, c, layout)
	for i, u := range sp.units {
		if u.counted {
			sp.Fired |= Symmetry
		}
		if reduce && len(u.finals) > 1 {
			sp.mergeable = append(sp.mergeable, int32(i))
		}
	}
	sp.width = layout.Width()
	sp.table = intern.New(b, sp.width)
	return sp
}

// Len returns the number of states found, with Fail and Goal.
func (sp *Space) Len() int { return graph.First + sp.table.Len() }

// Key returns the key of an ordinary state. The caller must not change it.
func (sp *Space) Key(s int32) []uint64 { return sp.table.Key(s - graph.First) }

// Task returns the automaton's state within a key.
func (sp *Space) Task(key []uint64) int32 { return sp.task.Get(key) }

// Add returns the number of a state that neither succeeds nor fails at once.
func (sp *Space) Add(key []uint64) int32 {
	id, added := sp.table.Add(key)
	if added {
		sp.States++
	}
	return graph.First + id
}

// Root returns the initial state.
func (sp *Space) Root() int32 {
	if sp.Hopeless || sp.Automaton.Start == automaton.Dead {
		return graph.Fail
	}
	key := make([]uint64, sp.width)
	sp.task.Set(key, sp.Automaton.Start)
	for _, u := range sp.units {
		if u.counted {
			u.fields[0].Set(key, u.members)
		}
	}
	return sp.enter(key)
}

// Compose returns the state in which the automaton is in task, and the first units, which have one
// member each, are in the given states.
func (sp *Space) Compose(task int32, states []int32) int32 {
	key := make([]uint64, sp.width)
	sp.task.Set(key, task)
	for u, state := range states {
		sp.units[u].fields[0].Set(key, state)
	}
	return sp.enter(key)
}

func (sp *Space) enter(key []uint64) int32 {
	v := sp.view(sp.Task(key))
	if v.accepting && sp.unfinished(key) == 0 {
		return graph.Goal
	}
	sp.merge(key, v)
	return sp.Add(key)
}

// State returns the state of a unit of one member.
func (sp *Space) State(u int32, key []uint64) int32 { return sp.units[u].fields[0].Get(key) }

// Moved yields the units that are in different states in two keys. Each must have one member.
func (sp *Space) Moved(x, y []uint64) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for field := range sp.layout.Differing(x, y) {
			if field > 0 && !yield(int32(field-1)) {
				return
			}
		}
	}
}

// Busy reports whether some member of a unit is not in a final state.
func (sp *Space) Busy(u int32, key []uint64) bool { return sp.units[u].unfinished(key) > 0 }

func (sp *Space) unfinished(key []uint64) (count int32) {
	for i := range sp.units {
		count += sp.units[i].unfinished(key)
	}
	return count
}

// A Batch is rows of a graph in which some targets are Pending.
type Batch struct {
	Rows []int32
	// Keys has the key of each Pending target, end to end.
	Keys []uint64
}

// appendChoice adds the choice of making a move while the automaton goes to the state of next.
func (sp *Space) appendChoice(batch *Batch, key []uint64, unfinished int32, move *community.Move, next *view) {
	u, rows, keys := &sp.units[move.Unit], batch.Rows, batch.Keys
	rows = append(rows, ^move.Label)
	if !u.states[move.From].final {
		unfinished--
	}
	finishing := next.accepting && unfinished == 0
	for _, to := range move.Targets {
		switch {
		case to == community.Doomed:
			rows = append(rows, graph.Fail)
		case finishing && u.states[to].final:
			rows = append(rows, graph.Goal)
		default:
			rows, keys = append(rows, Pending), append(keys, key[0]&^taskMask|uint64(next.state))
			if len(key) > 1 {
				keys = append(keys, key[1:]...)
			}
			successor := keys[len(keys)-len(key):]
			if u.shift(successor, move.From, to); len(next.merged) > 0 {
				sp.merge(successor, next)
			}
		}
	}
	batch.Rows, batch.Keys = rows, keys
}

// Choice returns the choice of making one of a state's Options, in a deterministic automaton.
func (sp *Space) Choice(s int32, move *community.Move) graph.Choice {
	var batch Batch
	key := sp.Key(s)
	sp.budget.Tick(64 + 2*len(sp.units))
	sp.appendChoice(&batch, key, sp.unfinished(key), move, sp.view(sp.Automaton.Step(sp.Task(key), move.Letter)))
	for i, t := range batch.Rows {
		if t == Pending {
			batch.Rows[i], batch.Keys = sp.Add(batch.Keys[:sp.width]), batch.Keys[sp.width:]
		}
	}
	return batch.Rows
}
