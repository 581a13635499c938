package plan

import (
	"slices"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
)

// This file has the rules of a schedule. They only decide how good and how small a plan is.

// expand adds the choices of a position to the row.
func (r *restriction) expand(at position) {
	switch at.phase {
	case abandoned:
		r.addCleanUp(at)
		return
	case noFocus:
		r.addOpenings(at)
	case preparing:
		r.addWork(at, at.focus)
	case recovering, finishing:
		for _, move := range r.stateOf(at, at.focus).Moves {
			if at.phase == finishing || r.isChore(r.space.Units[move.Unit], move) {
				r.addMove(at, move)
			}
		}
	}
	if !r.space.MayGiveUp(at.state) {
		at.phase = abandoned
		r.addChoice(at, graph.Choice{^int32(graph.Link), at.state})
	}
}

// addMove adds a move, after which the schedule remembers what next does.
func (r *restriction) addMove(next position, move *problem.Move) {
	if r.space.Viable(next.state, move) {
		r.addChoice(next, r.space.Choice(next.state, move))
	}
}

// addChoice adds a choice of the product.
func (r *restriction) addChoice(next position, choice graph.Choice) {
	for i, t := range choice {
		if i > 0 {
			next.state = t
			t = r.number(next)
		}
		r.row = append(r.row, t)
	}
}

// addOpenings adds what may begin while no unit is in focus.
func (r *restriction) addOpenings(at position) {
	var offered []int32
	for _, id := range r.dueJobs(at) {
		if u := r.successor(at, id); u != unassigned {
			offered = append(offered, u)
		}
		for _, u := range r.rosters[id] {
			if r.roles[u] != pooled && r.roles[u] != free && !at.dismissed.Has(u) {
				offered = append(offered, u)
			}
		}
	}
	slices.Sort(offered)
	for _, u := range slices.Compact(offered) {
		r.addWork(at, u)
		if r.roles[u] == pooled && r.stateOf(at, u).Final {
			r.addChoice(r.dismiss(at, []int32{u}), graph.Choice{^int32(graph.Link), r.space.Forget(at.state, []int32{u})})
		}
	}
	for _, u := range r.unbound(at) {
		for _, move := range r.stateOf(at, u).Moves {
			r.addMove(at, move)
		}
	}
}

// successor returns the first pooled unit of a job that is not dismissed.
func (r *restriction) successor(at position, id int32) int32 {
	r.budget.Tick(len(r.rosters[id]))
	for _, u := range r.rosters[id] {
		if r.roles[u] == pooled && !at.dismissed.Has(u) {
			return u
		}
	}
	return unassigned
}

// dueJobs returns the next job of the word or, with no order, those that change the automaton's state.
func (r *restriction) dueJobs(at position) (due []int32) {
	if r.ordered {
		return r.word[at.place:min(int(at.place)+1, len(r.word))]
	}
	if r.scheduled == nil {
		return nil
	}
	useful := r.letters(at, r.useful, automaton.Allowed|automaton.Moves)
	r.budget.Tick(2 * len(r.jobs))
	for id := range r.jobs {
		if slices.ContainsFunc(r.jobs[id].letters, func(letter int32) bool { return useful[letter] }) {
			due = append(due, int32(id))
		}
	}
	return due
}

// unbound returns the units that may make any move: the free ones, and the first of those that only
// need to finish. In an ordered workload, that is before the word and after it.
func (r *restriction) unbound(at position) []int32 {
	if r.ordered && at.place > 0 && int(at.place) < len(r.word) {
		return r.free
	}
	key, candidates := r.space.Key(at.state), r.waiting
	if !r.ordered && r.space.Automaton.Accepting(r.space.Task(key)) {
		candidates = slices.Concat(r.waiting, r.scheduled)
	}
	r.budget.Tick(len(candidates))
	for _, u := range candidates {
		if r.space.Busy(u, key) {
			return append(slices.Clip(r.free), u)
		}
	}
	return r.free
}

// addWork adds a unit's moves that do a job which is due, and its chores.
func (r *restriction) addWork(at position, u int32) {
	due := slices.DeleteFunc(slices.Clone(r.dueJobs(at)), func(id int32) bool {
		_, listed := slices.BinarySearch(r.jobsOf[u], id)
		return !listed
	})
	for _, move := range r.stateOf(at, u).Moves {
		r.budget.Tick(4 + len(due))
		next := at
		next.focus, next.phase = u, preparing
		if slices.ContainsFunc(due, func(id int32) bool { return r.jobs[id].isDoneBy(move) }) {
			next.phase = recovering
			if r.ordered {
				next.place++
			}
		} else if !r.isChore(r.space.Units[u], move) {
			continue
		}
		r.addMove(next, move)
	}
}

// addCleanUp adds the moves of a run that has left its schedule and must yet meet what is ensured. It
// takes the first kind that there is: moves that may end the run, those of units that are not final,
// or any. A run counts as lost only once it is, since one of these moves may happen to succeed.
func (r *restriction) addCleanUp(at position) {
	if r.space.MayGiveUp(at.state) {
		return
	}
	lost := at.state
	if concession := r.space.Concession(at.state); concession != nil {
		lost = concession.Targets()[0]
	}
	var kinds [3][]graph.Choice
	for _, move := range r.space.Options(lost) {
		if at.dismissed.Has(move.Unit) {
			continue
		}
		choice, kind := r.space.Choice(lost, move), 2
		if slices.Contains(choice.Targets(), graph.Fail) {
			kind = 0
		} else if !r.stateOf(at, move.Unit).Final {
			kind = 1
		}
		if r.space.Viable(at.state, move) {
			choice = r.space.Choice(at.state, move)
		}
		kinds[kind] = append(kinds[kind], choice)
	}
	for _, choices := range kinds {
		for _, choice := range choices {
			r.addChoice(at, choice)
		}
		if choices != nil {
			return
		}
	}
}

// settle ends the focus if its unit is at rest. It then dismisses the units that have no job left,
// and gives the focus to the first of those that must finish before.
func (r *restriction) settle(at position) position {
	if at.phase == preparing || at.phase == finishing && !r.stateOf(at, at.focus).Final {
		return at
	}
	var quiet []bool
	if !r.ordered && r.scheduled != nil {
		quiet = r.letters(at, r.quiet, automaton.Quiet)
	}
	pending := func(id int32) bool {
		if r.ordered {
			return r.jobs[id].last >= int(at.place)
		}
		return slices.ContainsFunc(r.jobs[id].letters, func(letter int32) bool { return !quiet[letter] })
	}
	if at.phase == recovering {
		if next := slices.IndexFunc(r.jobsOf[at.focus], pending); next >= 0 && !r.rests(at, r.jobsOf[at.focus][next]) {
			return at
		}
	}
	at.phase = noFocus
	var done []int32
	r.budget.Tick(3 * (len(r.scheduled) + len(r.waiting)))
	for _, u := range r.scheduled {
		switch {
		case at.dismissed.Has(u) || slices.ContainsFunc(r.jobsOf[u], pending):
		case r.stateOf(at, u).Final:
			done = append(done, u)
		case at.phase == noFocus:
			at.focus, at.phase = u, finishing
		}
	}
	for _, u := range r.waiting {
		if !at.dismissed.Has(u) && r.stateOf(at, u).Final {
			done = append(done, u)
		}
	}
	if done != nil {
		at = r.dismiss(at, done)
		at.state = r.space.Forget(at.state, done)
	}
	return at
}

func (r *restriction) dismiss(at position, units []int32) position {
	at.dismissed = slices.Clone(at.dismissed)
	for _, u := range units {
		at.dismissed.Add(u)
	}
	return at
}

// rests reports whether the unit in focus may wait in its state for its next job.
func (r *restriction) rests(at position, next int32) bool {
	u, state := at.focus, r.stateOf(at, at.focus)
	if r.roles[u] == homed || r.roles[u] == adaptive && len(r.rosters[next]) == 1 {
		return state == &r.space.Units[u].States[r.homes[u]]
	}
	return state.Final || slices.ContainsFunc(state.Moves, func(move *problem.Move) bool {
		return slices.ContainsFunc(r.jobsOf[u], func(id int32) bool { return r.jobs[id].isDoneBy(move) })
	})
}
