package plan

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/bitset"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/intern"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/product"
	"example.com/compc/solver/internal/slab"
)

// A phase says what the unit in focus is doing. While one is, no other moves.
type phase uint8

const (
	noFocus phase = iota
	// preparing is before a job, recovering is after one, and finishing is after the last.
	preparing
	recovering
	finishing
	// abandoned has no unit in focus. The run only tries to get to where it may give up.
	abandoned
)

// A position is a state of the product, with what a schedule remembers there.
type position struct {
	state int32
	// place is that of the next job in the word.
	place     int32
	focus     int32
	phase     phase
	dismissed bitset.Set
}

// A restriction is the graph of the positions that a schedule allows.
//
// Each choice is a real move of the product, or a link that asks nothing of any service. A dismissed
// unit is in a final state and never moves again, so that which one it is cannot matter: the
// automaton keeps what it has asked about. Hence every policy is an orchestrator with the same values.
type restriction struct {
	graph.Graph
	*schedule
	budget    *budget.Budget
	space     *product.Space
	positions *intern.Table
	root      int32

	// jobsOf has the jobs of each unit that is neither unused nor free, and scheduled lists those.
	jobsOf    [][]int32
	scheduled []int32
	free      []int32
	// waiting lists the unused units that start outside a final state.
	waiting []int32
	// useful and quiet tell letters, by the automaton's state, in a workload with no order.
	useful, quiet map[int32][]bool
	key           []uint64
	row           []int32
}

func newRestriction(b *budget.Budget, p *problem.Problem, s *schedule) *restriction {
	r := &restriction{
		Graph: graph.Graph{Labels: p.Labels, Rows: make([][]int32, graph.First)}, schedule: s, budget: b,
		space: product.New(b, p, 0), jobsOf: make([][]int32, len(p.Units)),
		useful: map[int32][]bool{}, quiet: map[int32][]bool{},
	}
	for id, roster := range s.rosters {
		for _, u := range roster {
			r.jobsOf[u] = append(r.jobsOf[u], int32(id))
		}
	}
	for u, role := range s.roles {
		switch {
		case role == free:
			r.free = append(r.free, int32(u))
		case role != unused:
			r.scheduled = append(r.scheduled, int32(u))
		case !p.Units[u].States[0].Final:
			r.waiting = append(r.waiting, int32(u))
		}
	}
	start := position{state: r.space.Root(), dismissed: bitset.New(len(p.Units))}
	r.positions = intern.New(b, 2+len(start.dismissed))
	r.root = r.number(start)
	return r
}

// explore builds the graph, unless it has more than limit states.
func (r *restriction) explore(limit int) bool {
	rows := slab.Arena[int32]{Budget: r.budget}
	for s := int32(graph.First); int(s) < r.Len(); s++ {
		if r.Len() > limit {
			return false
		}
		r.row = r.row[:0]
		r.expand(r.position(s))
		r.Rows = budget.Append(r.budget, r.Rows, rows.Make(len(r.row)))
		copy(r.Rows[s], r.row)
	}
	return true
}

func (r *restriction) position(s int32) position {
	key := r.positions.Key(s - graph.First)
	return position{int32(key[0]), int32(key[0] >> 32), int32(key[1]), phase(key[1] >> 32), slices.Clone(key[2:])}
}

// number returns the state of a position, once all that follows from it by rule has been done.
func (r *restriction) number(at position) int32 {
	if at.state < graph.First {
		return at.state
	}
	if at.phase == abandoned || r.space.Lost(at.state) {
		at.place, at.focus, at.phase = 0, 0, abandoned
	} else {
		at = r.settle(at)
	}
	if at.phase == noFocus {
		at.focus = 0
	}
	r.key = append(r.key[:0], uint64(at.place)<<32|uint64(at.state), uint64(at.phase)<<32|uint64(at.focus))
	r.key = append(r.key, at.dismissed...)
	r.budget.Tick(48 + 4*len(r.key))
	id, _ := r.positions.Add(r.key)
	return graph.First + id
}

func (r *restriction) stateOf(at position, u int32) *problem.State {
	return &r.space.Units[u].States[r.space.State(u, r.space.Key(at.state))]
}

// letters tells those that have an effect in a live state, and keeps the answer in known.
func (r *restriction) letters(at position, known map[int32][]bool, effect automaton.Effect) []bool {
	state := r.space.Task(r.space.Key(at.state))
	if known[state] == nil {
		r.budget.Reserve(64 + r.space.Automaton.Letters)
		known[state] = r.space.Automaton.Having(state, effect)
	}
	return known[state]
}

// The rest makes a restriction a finding.Space.

func (r *restriction) Services() []*problem.Unit { return r.space.Units }
func (r *restriction) Len() int                  { return graph.First + r.positions.Len() }
func (r *restriction) Spent(u, s int32) bool     { return r.position(s).dismissed.Has(u) }

func (r *restriction) MayGiveUp(s int32) bool {
	return s < graph.First || r.space.MayGiveUp(r.position(s).state)
}

func (r *restriction) Move(s, label int32) *problem.Move {
	return r.space.Move(r.position(s).state, label)
}
