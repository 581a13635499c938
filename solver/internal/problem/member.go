package problem

import (
	"cmp"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A Member is one service in a canonical form, which does not depend on the order in which its
// states, transitions and outcomes were written. Unless the problem Ensures, doomed states and
// transitions with only such outcomes are left out, since no successful run has them.
type Member struct {
	Service *model.Service
	// Start is the index of state 0 among the service's states.
	Start int

	states []State
	steps  []Step
	// first has, by state, the place in steps of its first move.
	first []int32
}

// A Step is a transition of a member.
type Step struct {
	Transition *model.Transition
	// Order has, for each of the move's outcomes, its index among the transition's.
	Order []int32
}

// Step returns the member's transition for a move of its unit.
func (m *Member) Step(move *Move) Step { return m.steps[m.first[move.From]+move.Index] }

// A draft is a step whose targets are yet to be numbered.
type draft struct {
	Step
	letters []int32
}

// newMember numbers the states breadth first.
func (l *lowering) newMember(s source) *Member {
	b, m := l.budget, &Member{Service: s.service, Start: s.start}
	order, number := []int{s.start}, make([]int32, len(s.service.States))
	number[s.start] = 1
	transitions := 0
	for i := range s.service.States {
		transitions += len(s.service.States[i].Transitions)
	}
	m.states, m.first, m.steps = budget.Grow(b, m.states, len(number)), budget.Grow(b, m.first, len(number)), budget.Grow(b, m.steps, transitions)
	var drafts []draft
	for from := 0; from < len(order); from++ {
		drafts = l.appendDrafts(drafts[:0], s, order[from])
		state := State{s.service.States[order[from]].Final, s.distance[order[from]], l.lists.Make(len(drafts))}
		m.states, m.first = budget.Append(b, m.states, state), budget.Append(b, m.first, int32(len(m.steps)))
		moves := l.moves.Make(len(drafts))
		for k, d := range drafts {
			b.Tick(64 * len(d.Order))
			moves[k] = Move{From: int32(from), Index: int32(k), Targets: l.numbers.Make(len(d.Order)), Letters: d.letters}
			for i, outcome := range d.Order {
				t := d.Transition.Outcomes[outcome].Target
				if number[t] == 0 && l.keeps(s, t) {
					order = append(order, t)
					number[t] = int32(len(order))
				}
				moves[k].Targets[i] = number[t] - 1
				if !l.keeps(s, t) {
					moves[k].Targets[i] = Doomed
				}
			}
			state.Moves[k], m.steps = &moves[k], budget.Append(b, m.steps, d.Step)
		}
	}
	return m
}

// keeps reports whether a run may go on with a service in a state.
func (l *lowering) keeps(s source, state int) bool {
	return s.distance[state] != Doomed || l.Features&Ensures != 0
}

// appendDrafts fills the empty slice drafts with the steps of a state, in the canonical order.
func (l *lowering) appendDrafts(drafts []draft, s source, from int) []draft {
	transitions := s.service.States[from].Transitions
	for i := range transitions {
		t := &transitions[i]
		if slices.ContainsFunc(t.Outcomes, func(o model.Outcome) bool { return l.keeps(s, o.Target) }) {
			drafts = append(drafts, l.newDraft(s, from, t))
		}
	}
	slices.SortFunc(drafts, func(x, y draft) int {
		if x.letters[0] != y.letters[0] {
			return cmp.Compare(y.letters[0], x.letters[0])
		}
		return cmp.Or(compare(x.Transition.Cost, y.Transition.Cost), cmp.Compare(x.Transition.Action, y.Transition.Action))
	})
	return drafts
}

func (l *lowering) newDraft(s source, from int, t *model.Transition) draft {
	d := draft{Step{t, l.numbers.Make(len(t.Outcomes))}, l.numbers.Make(len(t.Outcomes))}
	for i := range d.Order {
		d.Order[i] = int32(i)
	}
	slices.SortStableFunc(d.Order, func(i, k int32) int { return s.compareOutcomes(t.Outcomes[i], t.Outcomes[k]) })
	step := s.Step(t.Action, l.ignored[t.Action])
	// Doomed outcomes come first, and take the letter of the next.
	for i, outcome := range slices.Backward(d.Order) {
		if target := t.Outcomes[outcome].Target; l.keeps(s, target) {
			d.letters[i] = l.alphabet.Letter(s.Outcome(step, from, target))
		} else {
			d.letters[i] = d.letters[i+1]
		}
	}
	return d
}

func (s source) compareOutcomes(x, y model.Outcome) int {
	order := cmp.Compare(s.distance[x.Target], s.distance[y.Target])
	if order == 0 && x.Probability != nil {
		order = compare(y.Probability, x.Probability)
	}
	return cmp.Or(order, cmp.Compare(s.service.States[x.Target].Name, s.service.States[y.Target].Name))
}
