package check

import (
	"slices"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/syntax"
)

// countOffers counts the transitions that loops will make, and reports whether they are within the limit.
func (s *site) countOffers(offers *syntax.Offers, inLoop bool) bool {
	if offers == nil {
		return true
	}
	for _, offer := range offers.Offers {
		if offer.For != nil && !s.affordable(offer.For, func() bool { return s.countOffers(offer.Body, true) }) {
			return false
		}
	}
	return !inLoop || s.spend(unrolled, max(len(offers.Offers), 1), syntax.At(offers.First))
}

// An unrolling makes the rules of one state.
type unrolling struct {
	*site
	machine *machine
	state   int
	rules   []*rule
	// first has the first rule of each action.
	first map[string]*rule
}

func (u *unrolling) offers(offers *syntax.Offers) {
	if offers == nil {
		return
	}
	for _, offer := range offers.Offers {
		switch {
		case offer.For != nil:
			known := u.each(offer.For, func() bool {
				u.offers(offer.Body)
				return true
			})
			u.actionsInDoubt = u.actionsInDoubt || !known && !u.trial
		case !u.file.Damaged(offer.First):
			u.transition(offer.Transition)
		}
	}
}

func (u *unrolling) transition(t *syntax.Transition) {
	r := &rule{Transition: t, action: u.action(&t.Action), bound: slices.Clone(u.bound), targets: make([]int, len(t.Outcomes))}
	sound := u.checkLabels(t)
	for i, outcome := range t.Outcomes {
		r.targets[i] = u.target(outcome.Target)
		sound = sound && r.targets[i] >= 0
	}
	if len(u.machine.body.Vars) > 0 {
		r.reads = u.reads(t)
	}
	if r.reads == nil && t.Guard.Term == nil {
		r.fixed = u.weigh(t)
	}
	if u.distinct(r) && sound {
		u.rules = append(u.rules, r)
	} else {
		u.failed = true
	}
}

// action evaluates and records that of a transition. It returns nothing if that is unknown.
func (u *unrolling) action(p *syntax.Path) string {
	name := u.name(p, "an action")
	isParameter := p.IsName() && u.file.Of(p.Parts[0].Name) != nil && u.file.Of(p.Parts[0].Name).Kind == resolve.Parameter
	switch {
	case u.trial && isParameter:
		return p.Parts[0].Name.Text
	case u.trial:
	case name.kind == unknown:
		u.actionsInDoubt = u.actionsInDoubt || !isParameter
	default:
		u.offer(name)
		u.machine.actions = append(u.machine.actions, name.text())
	}
	return name.text()
}

func (c *checker) offer(name value) {
	text, origin := name.text(), originOf(name)
	if !c.offered[text] {
		c.offered[text], c.offers = true, append(c.offers, text)
	}
	if origin != nil && origin.Kind == resolve.Free {
		origin.Offered = true
		return
	}
	action := c.Action(text)
	reach(name, action)
	if action.Cell.File == nil && name.kind == cellValue {
		action.Cell = name.cell().Span()
	}
}

// target returns the index of the state that an outcome names, or -1.
func (u *unrolling) target(name syntax.Name) int {
	o := u.file.Of(name)
	if o != nil && o.Kind == resolve.State {
		return o.Index
	}
	v := u.asName(u.objectValue(o, name.Text), name.Range(), "a state")
	if v.kind == unknown {
		return -1
	}
	state := u.owner.States[v.text()]
	if state == nil {
		u.unknownName(report.UnknownState, v, name.Range(), "there is no state named %s in %s", show(v.text()), show(u.owner.Name))
		return -1
	}
	reach(v, state)
	return state.Index
}

// reads returns the variables that a transition's probabilities and amounts mention.
func (u *unrolling) reads(t *syntax.Transition) []int {
	var variables []int
	note := func(o *resolve.Object) bool {
		if o.Kind == resolve.Variable && !slices.Contains(variables, o.Index) {
			variables = append(variables, o.Index)
		}
		return false
	}
	for _, outcome := range t.Outcomes {
		if p := outcome.Probability.Term; p != nil {
			u.file.Mentions(p.Range, note)
		}
	}
	u.file.Mentions(syntax.Range{First: outcomesRange(t).Last + 1, Last: t.Last}, note)
	return variables
}

// distinct gives a rule its slot, and reports one whose action the state lists already, with no guard
// on either.
func (u *unrolling) distinct(r *rule) bool {
	if r.action == "" {
		return true
	}
	first := u.first[r.action]
	if first == nil {
		if u.first == nil {
			u.first = map[string]*rule{}
		}
		r.slot = len(u.first) + 1
		u.first[r.action] = r
		return true
	}
	r.slot = first.slot
	if first.Guard.Term != nil || r.Guard.Term != nil {
		return true
	}
	state := show(u.machine.body.States[u.state].Name.Text)
	if u.instance != nil || first.Transition == r.Transition {
		entry := u.errorf(report.DuplicateAction, r.Action.Range, "the state %s lists %s twice", state, show(r.action))
		u.noteFirst(u.noteCells(entry, r.Action.Range), first)
		return false
	}
	u.noteFirst(u.errorf(report.DuplicateAction, r.Action.Range,
		"the state %s already lists %s; one transition has all its outcomes, with `|` between them", state, show(r.action)), first)
	return false
}

func (s *site) noteFirst(entry *report.Entry, first *rule) {
	if text := bindings(first.bound); text != "" {
		entry.Notef(s.file.Span(first.Action.Range), "the first is here, for %s", text)
	} else {
		entry.Notef(s.file.Span(first.Action.Range), "the first is here")
	}
}
