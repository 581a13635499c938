package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/community"
)

// Rules is a set of reductions.
type Rules uint8

// The reductions. Each keeps the verdict and the values of every state.
const (
	// Symmetry counts identical services. See community.Unit.
	Symmetry Rules = 1 << iota

	// ForcedMoves makes a move at once, and no other, if it is the only one of a service that is
	// not in a final state and its letter is allowed now and quiet.
	//
	// Every successful run has that move, and the trace is accepted with the letter here instead
	// of there. The outcome does not depend on when the move is made. So an orchestrator can make
	// it now, note the outcome, and then act as any other would, skipping the move when its turn
	// comes. The successful runs then match one to one, with equal probabilities and costs.
	ForcedMoves

	// Retirement never moves a service out of a final state once all its letters are quiet, and
	// so need not tell its final states apart.
	//
	// Deleting the service's moves from a successful run leaves an accepted trace and a final
	// state, at no greater cost. An orchestrator can therefore imagine their outcomes instead of
	// asking for them, and loses nothing. Quiet letters stay quiet, so the service stays retired.
	Retirement

	// DeadEnds makes no move where the conjuncts, though each alive, need an action, or one of several,
	// that they have ruled out for good. No run succeeds from there. See automaton.Landmarks.
	DeadEnds
)

// Names lists the rules in the user's words.
func (r Rules) Names() []string {
	var names []string
	for i, name := range []string{"symmetry", "forced moves", "retired services", "dead ends"} {
		if r&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// A view is what the services need to know of one state of the automaton.
type view struct {
	state     int32
	accepting bool
	// merged lists the retired units that have several final states.
	merged []int32

	// The rest is filled in when a state is expanded.
	effects []automaton.Effect // by letter
	retired []bool             // by unit
	next    []int32            // by letter
	others  [][]int32          // by letter, the further successors in an NFA
}

func (sp *Space) view(state int32) *view {
	for int(state) >= len(sp.views) {
		sp.views = budget.Append(sp.budget, sp.views, nil)
	}
	if sp.views[state] == nil {
		v := &view{state: state, accepting: sp.Automaton.Accepting(state)}
		if len(sp.mergeable) > 0 {
			sp.fill(v)
		}
		for _, u := range sp.mergeable {
			if v.retired[u] {
				v.merged = append(v.merged, u)
			}
		}
		sp.budget.Reserve(144 + 4*cap(v.merged))
		sp.views[state] = v
	}
	return sp.views[state]
}

// examine returns the view of a state with its effects.
func (sp *Space) examine(state int32) *view {
	v := sp.view(state)
	if v.effects == nil {
		sp.fill(v)
	}
	return v
}

func (sp *Space) fill(v *view) {
	v.retired = budget.Make[bool](sp.budget, len(sp.units))
	if !sp.reduce {
		v.effects = budget.Make[automaton.Effect](sp.budget, sp.Automaton.Letters)
		for letter := range v.effects {
			v.effects[letter] = automaton.Allowed | automaton.Moves
		}
		return
	}
	v.effects = sp.Automaton.Effects(v.state)
	if sp.deadEnd(v) {
		clear(v.effects)
		return
	}
	loud := func(letter int32) bool { return v.effects[letter]&automaton.Quiet == 0 }
	for i := range sp.units {
		if v.retired[i] = !slices.ContainsFunc(sp.units[i].letters, loud); v.retired[i] {
			sp.Fired |= Retirement
		}
	}
	sp.budget.Tick(2 * len(sp.units))
}

// A lookout finds dead ends for as long as that pays.
type lookout struct {
	*automaton.Landmarks
	looked, found int
}

// WatchForDeadEnds turns the rule DeadEnds on.
func (sp *Space) WatchForDeadEnds() { sp.lookout = &lookout{} }

func (sp *Space) deadEnd(v *view) bool {
	const trial, worthwhile = 256, 16
	l := sp.lookout
	barred := func(effect automaton.Effect) bool { return effect&automaton.Barred != 0 }
	if l == nil || l.looked > trial+worthwhile*l.found || !slices.ContainsFunc(v.effects, barred) {
		return false
	}
	if l.looked++; l.Landmarks == nil {
		l.Landmarks = automaton.NewLandmarks(sp.Automaton)
	}
	if !l.Hopeless(v.state, v.effects) {
		return false
	}
	l.found, sp.Fired = l.found+1, sp.Fired|DeadEnds
	return true
}

// Effects returns the effect of each letter in a state.
func (sp *Space) Effects(s int32) []automaton.Effect { return sp.examine(sp.Task(sp.Key(s))).effects }

// Spent reports whether no member of a unit moves again after a state.
func (sp *Space) Spent(u, s int32) bool {
	return sp.examine(sp.Task(sp.Key(s))).retired[u] && !sp.Busy(u, sp.Key(s))
}

// merge puts the retired services that are in a final state into the first of those.
func (sp *Space) merge(key []uint64, v *view) {
	for _, i := range v.merged {
		u := &sp.units[i]
		if !u.counted {
			if u.states[u.fields[0].Get(key)].final {
				u.fields[0].Set(key, u.finals[0])
			}
			continue
		}
		for _, s := range u.finals[1:] {
			u.fields[u.finals[0]].Add(key, u.fields[s].Get(key))
			u.fields[s].Set(key, 0)
		}
	}
}

// Options returns the moves that are worth making in a state.
func (sp *Space) Options(s int32) []*community.Move {
	key := sp.Key(s)
	moves, forced := sp.appendMoves(nil, key, sp.examine(sp.Task(key)))
	if forced {
		sp.Fired |= ForcedMoves
	}
	sp.budget.Tick(4 * (len(sp.units) + len(moves)))
	return moves
}

// appendMoves fills the empty slice moves. It only reads the space.
func (sp *Space) appendMoves(moves []*community.Move, key []uint64, v *view) (_ []*community.Move, forced bool) {
	const free = automaton.Allowed | automaton.Quiet
	for i := range sp.units {
		u := &sp.units[i]
		for k, field := range u.fields {
			s := field.Get(key)
			if u.counted {
				if s == 0 {
					continue
				}
				s = int32(k)
			}
			state := &u.states[s]
			if state.final && v.retired[i] {
				continue
			}
			if !state.final && len(state.offers) == 1 && v.effects[state.offers[0].letter]&free == free {
				return append(moves[:0], sp.Moves[state.offers[0].label]), true
			}
			for _, o := range state.offers {
				if v.effects[o.letter]&automaton.Allowed != 0 {
					moves = append(moves, sp.Moves[o.label])
				}
			}
		}
	}
	return moves, false
}
