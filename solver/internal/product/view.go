package product

import (
	"unsafe"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem"
)

// A key holds a view by its code. After these, each state of the automaton has an even code, and
// each state of its ensured conjuncts, for lost runs, has an odd one.
const (
	unknownCode = iota
	// failedCode is for a run that is lost and may give up.
	failedCode
	// breachedCode is for a run that can no longer meet what is ensured.
	breachedCode
	firstCode = 4
)

// A view is what the services need to know of one state of the automaton.
type view struct {
	code      int32
	accepting bool
	isLost    bool
	// ifLost is the view in which the run goes on if it is lost here.
	ifLost *view
	// merged lists, unless the space is wide, the retired units that have states to forget.
	merged []int32

	// The rest is filled in as states are expanded.
	*outlook
	next            []int32 // codes by letter, once lookups have made that worth the room
	lookups, visits int
	// awake, if set, lists the units that are not dormant in state 0.
	awake   []int32
	guesses map[int32][]*view      // by letter, in an NFA
	useless []answer               // by detour
	first   map[*problem.Move]bool // whether a move can as well come first
	agenda  *agenda
}

func (v *view) state() int32 { return (v.code - firstCode) >> 1 }

func (sp *Space) addSinks() {
	sp.failed, sp.breached = &view{code: failedCode, isLost: true}, &view{code: breachedCode, isLost: true}
	sp.failed.ifLost, sp.breached.ifLost = sp.failed, sp.breached
	sp.breached.agenda = emptyAgenda
	sp.views = budget.Append(sp.budget, nil, nil, sp.failed, sp.breached)
}

// automatonOf returns the automaton that the view's state belongs to.
func (sp *Space) automatonOf(v *view) *automaton.Automaton {
	if v.isLost {
		return sp.Automaton.Ensured
	}
	return sp.Automaton
}

// liveView returns the view of a live state of the automaton.
func (sp *Space) liveView(state int32) *view {
	v, added := sp.viewAt(firstCode + 2*state)
	if !added {
		return v
	}
	v.accepting, v.ifLost = sp.Automaton.Accepting(state), sp.failed
	if sp.Automaton.Ensured != nil {
		v.ifLost = sp.lostView(sp.Automaton.EnsuredPart(state))
	}
	return sp.listMerged(v)
}

// lostView returns the view of a lost run in a state of the ensured conjuncts.
func (sp *Space) lostView(state int32) *view {
	switch {
	case state == automaton.Dead:
		return sp.breached
	case sp.Automaton.Ensured.Accepting(state):
		return sp.failed
	}
	v, added := sp.viewAt(firstCode + 2*state + 1)
	if !added {
		return v
	}
	v.isLost, v.ifLost = true, v
	return sp.listMerged(v)
}

func (sp *Space) listMerged(v *view) *view {
	if sp.forgets(v) {
		sp.examine(v)
	}
	if sp.wide == nil {
		for u := range sp.toForget(v, noneRetired) {
			v.merged = budget.Append(sp.budget, v.merged, u)
		}
	}
	return v
}

func (sp *Space) viewAt(code int32) (v *view, added bool) {
	if code < 0 {
		budget.Stop(budget.ErrMemory)
	}
	for int(code) >= len(sp.views) {
		sp.views = budget.Append(sp.budget, sp.views, nil)
	}
	if sp.views[code] != nil {
		return sp.views[code], false
	}
	sp.budget.Reserve(int(unsafe.Sizeof(view{})))
	sp.views[code] = &view{code: code}
	return sp.views[code], true
}

// viewOf returns the view within a key.
func (sp *Space) viewOf(key []uint64) *view { return sp.views[sp.code.Get(key)] }

// examine fills in the outlook of a view.
func (sp *Space) examine(v *view) *view {
	switch {
	case v.outlook != nil:
	case v == sp.breached:
		v.outlook = sp.uniformOutlook(0)
	case sp.rules == 0:
		// Without rules, a letter counts as allowed until it is read.
		v.outlook = sp.uniformOutlook(automaton.Allowed)
	default:
		v.outlook = sp.outlookOf(v)
		if sp.isDeadEnd(v) {
			v.outlook = sp.uniformOutlook(0)
		}
		if v.retired.ID != noneRetired {
			sp.Fired |= Retirement
		}
	}
	return v
}

// successor returns the view after a letter in a deterministic automaton, and keeps it at hand.
func (sp *Space) successor(v *view, letter int32) *view {
	next := sp.read(v, letter)
	v.lookups++
	if v.next == nil && v.lookups > sp.Automaton.Letters/16 {
		v.next = budget.Make[int32](sp.budget, sp.Automaton.Letters)
	}
	if v.next != nil {
		v.next[letter] = next.code
	}
	return next
}

func (sp *Space) read(v *view, letter int32) *view {
	switch {
	case v == sp.breached:
		return v
	case v.isLost:
		return sp.lostView(sp.Automaton.Ensured.Step(v.state(), letter))
	}
	if next := sp.Automaton.Step(v.state(), letter); next != automaton.Dead {
		return sp.liveView(next)
	}
	return sp.lostBy(v, letter)
}

// lostBy returns the view after a letter that loses a live run.
func (sp *Space) lostBy(v *view, letter int32) *view {
	a := sp.Automaton
	if a.Ensured == nil {
		return sp.failed
	}
	return sp.lostView(a.Ensured.Step(a.EnsuredPart(v.state()), letter))
}

// guesses returns the views that may follow a letter in an NFA. There is at least one.
func (sp *Space) guesses(v *view, letter int32) []*view {
	if views, known := v.guesses[letter]; known {
		return views
	}
	var views []*view
	if v.isLost {
		views = append(views, sp.read(v, letter))
	} else {
		for _, next := range sp.Automaton.Successors(v.state(), letter) {
			views = append(views, sp.liveView(next))
		}
	}
	if views == nil {
		views = append(views, sp.lostBy(v, letter))
	}
	if v.guesses == nil {
		v.guesses = map[int32][]*view{}
	}
	sp.budget.Reserve(64 + 8*cap(views))
	v.guesses[letter] = views
	return views
}

// forget clears what no longer matters in a key: which final state a retired service is in and, in
// a lost run, its state altogether and what is left of the limits.
func (sp *Space) forget(key []uint64, v *view) {
	for _, u := range v.merged {
		sp.units[u].forget(key, v.isLost)
	}
	if sp.wide != nil {
		for u := range sp.toForget(v, noneRetired) {
			sp.units[u].forget(key, v.isLost)
		}
	}
	if v.isLost {
		sp.limits.clear(key)
	}
}
