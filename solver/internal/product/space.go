// Package product is the state space of a problem: its services and its automaton, moving together.
//
// A state is a key of packed words: the automaton's state, then each unit's state or, for identical
// services, their number in each state, and then what is left of each limit. States that succeed
// are all graph.Goal.
//
// A run is lost once the automaton is dead, a service is doomed or a limit is passed. If it meets
// what is ensured, it may give up, and all such states are graph.Fail. Otherwise it goes on, and its
// key holds a state of the ensured conjuncts alone. A run that is not lost is live.
package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/intern"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/slab"
)

// The code of the view is the low bits of a key's first word.
const (
	codeBits = 31
	codeMask = 1<<codeBits - 1
)

// A Space numbers states as they are found, from graph.First.
type Space struct {
	*problem.Problem
	*Count

	budget *budget.Budget
	rules  Rules
	layout intern.Layout
	code   intern.Field
	units  []unit
	limits limits
	width  int
	// The keys are in table, or in wide if they are so.
	table *intern.Table
	wide  *cursor
	census
	arena *slab.Arena[int32]

	views            []*view // by code
	failed, breached *view
	// mergeable tells that there are rules, and that some unit has several final states.
	mergeable bool
	offerers  [][]int32 // by letter: the units that have it

	liveOutlooks, lostOutlooks outlooks
	uniform                    [automaton.Allowed + 1]*outlook
	unitSets                   *intern.Vectors

	// What the rules beyond the Local ones need.
	landmarks               *automaton.Landmarks
	tracker, ensuredTracker *automaton.Tracker
	deadEnds, agendas       trial
	jobs                    []*job           // by letter
	inert                   []bool           // by letter
	trips                   map[int32]*trips // by landmark set
	detours                 []detour
	// mayBeDue is false if no agenda can have anything on it.
	mayBeDue bool
}

// A Count is the statistics of a space. It can be kept without keeping the space in memory.
type Count struct {
	States int
	// Fired has the reductions that have been used.
	Fired Rules
}

// New returns an empty space. Its rules are none, or at least the Local ones, which need a
// deterministic automaton.
func New(b *budget.Budget, p *problem.Problem, rules Rules) *Space {
	sp := &Space{Problem: p, Count: &Count{}, budget: b, rules: rules, arena: &slab.Arena[int32]{Budget: b}}
	sp.code = sp.layout.Field(codeMask)
	sp.units = newUnits(b, p, &sp.layout)
	if p.Limits != nil {
		sp.limits = newLimits(b, p, &sp.layout)
	}
	sp.offerers = budget.Make[[]int32](b, p.Automaton.Letters)
	for i, u := range sp.units {
		if u.counted {
			sp.Fired |= Symmetry
		}
		sp.mergeable = sp.mergeable || rules != 0 && len(u.finals) > 1
		for _, letter := range u.letters {
			sp.offerers[letter] = budget.Append(b, sp.offerers[letter], int32(i))
		}
	}
	sp.width = sp.layout.Width()
	if sp.width > maxNarrow {
		sp.wide = newCursor(b, sp.width, len(sp.units))
	} else {
		sp.table = intern.New(b, sp.width)
	}
	sp.unitSets = intern.NewVectors(b, len(sp.units)/64+1)
	sp.unitSets.Add(make([]uint64, len(sp.units)/64+1))
	sp.census = newCensus(sp)
	sp.addSinks()
	if rules&(CommutingMoves|UselessMoves) != 0 {
		sp.findOwnLetters()
	}
	if rules&CommutingMoves != 0 {
		sp.findJobs()
	}
	if rules&UselessMoves != 0 {
		sp.findDetours()
	}
	return sp
}

// Services returns the problem's units.
func (sp *Space) Services() []*problem.Unit { return sp.Units }

// Len returns the number of states found, with Fail and Goal.
func (sp *Space) Len() int {
	if sp.wide != nil {
		return graph.First + sp.wide.keys.Len()
	}
	return graph.First + sp.table.Len()
}

// Key returns the key of an ordinary state. The caller must not change it.
func (sp *Space) Key(s int32) []uint64 {
	if sp.wide != nil {
		sp.budget.Tick(sp.width)
		return slices.Clone(sp.key(s))
	}
	return sp.key(s)
}

// key is Key, but in a wide space the result is the key at hand, which the next call changes.
func (sp *Space) key(s int32) []uint64 {
	if sp.wide != nil {
		sp.moveTo(s - graph.First)
		return sp.wide.key
	}
	return sp.table.Key(s - graph.First)
}

// Task returns the automaton's state within the key of a live run.
func (sp *Space) Task(key []uint64) int32 { return sp.viewOf(key).state() }

// Add returns the number of a state that neither succeeds nor fails at once.
func (sp *Space) Add(key []uint64) int32 {
	var id int32
	var added bool
	if sp.wide != nil {
		id, added = sp.addWide(key)
	} else {
		id, added = sp.table.Add(key)
	}
	if added {
		sp.States++
	}
	return graph.First + id
}

// Root returns the initial state.
func (sp *Space) Root() int32 {
	key := make([]uint64, sp.width)
	for i := range sp.units {
		sp.units[i].reset(key)
	}
	sp.limits.start(key)
	switch a := sp.Automaton; {
	case !sp.Hopeless && a.Start != automaton.Dead:
		return sp.enter(key, sp.liveView(a.Start))
	case a.Ensured != nil:
		return sp.enter(key, sp.lostView(a.Ensured.Start))
	}
	return graph.Fail
}

// Compose returns the state in which the automaton is in task, the first units, which have one
// member each, are in the given states, and nothing is spent.
func (sp *Space) Compose(task int32, states []int32) int32 {
	key := make([]uint64, sp.width)
	for u, state := range states {
		sp.units[u].fields[0].Set(key, state)
	}
	sp.limits.start(key)
	return sp.enter(key, sp.liveView(task))
}

func (sp *Space) enter(key []uint64, v *view) int32 {
	switch {
	case v == sp.failed:
		return graph.Fail
	case v.accepting && sp.unfinished(key) == 0:
		return graph.Goal
	}
	sp.code.Set(key, v.code)
	sp.forget(key, v)
	return sp.Add(key)
}
