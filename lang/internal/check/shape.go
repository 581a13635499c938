package check

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// A shape checks what holds of a body whatever its arguments, bindings and values are.
type shape struct {
	*checker
	owner   *resolve.Object
	states  []*syntax.State
	initial int
	// successors has the targets of each state's outcomes.
	successors [][]int
	// listedBy tells, for each state, the last transition to have it as a target with no update.
	listedBy []*syntax.Transition
	// sound is cleared by whatever may change which states can be reached.
	sound bool
}

func (c *checker) checkShape(o *resolve.Object) {
	states := o.Decl.Body().States
	b := shape{
		checker: c, owner: o, states: states, initial: -1, sound: !o.Decl.Gaps && len(o.States) == len(states),
		successors: make([][]int, len(states)), listedBy: make([]*syntax.Transition, len(states)),
	}
	b.checkMarks()
	for i, state := range states {
		b.checkReportable(state.Name)
		b.checkTargets(i, state.Offers)
	}
	if b.sound && b.initial >= 0 {
		b.warnUnreachable()
	}
}

func (b *shape) checkMarks() {
	for i, state := range b.states {
		switch {
		case !state.Initial:
		case b.initial >= 0 && state.Name.Text != "" && b.states[b.initial].Name.Text != "":
			b.Errorf(b.owner, report.SecondInitial, state.Name.Range(),
				"%s is a second initial state; only one state can be initial", show(state.Name.Text)).
				Notef(b.owner.File.Span(b.states[b.initial].Name.Range()), "the first is declared here")
			b.sound = false
		default:
			b.initial = i
		}
	}
	if b.initial < 0 {
		b.missingMark(report.NoInitialState, scan.Initial, "mark the one in which it starts")
	}
	if !slices.ContainsFunc(b.states, func(s *syntax.State) bool { return s.Final }) {
		b.missingMark(report.NoFinalState, scan.Final, "mark those in which it may be left")
	}
}

// checkReportable refuses a state whose name an orchestrator could not tell from another's report.
func (b *shape) checkReportable(name syntax.Name) {
	before, _, found := strings.Cut(name.Text, "=")
	at := strings.LastIndex(before, "(")
	if !found || at < 0 {
		return
	}
	if state, variable := before[:at], before[at+1:]; b.owner.States[state] != nil && b.owner.Variables[variable] != nil {
		b.Errorf(b.owner, report.DuplicateName, name.Range(),
			"%s reads as a report of the state %s with its variables; name it otherwise", show(name.Text), show(state))
	}
}

func (b *shape) missingMark(code report.Code, mark scan.Kind, advice string) {
	o, d := b.owner, b.owner.Decl
	switch {
	case d.Gaps || o.Name == "" || d.Broken && (len(b.states) == 0 || d.File.Truncated):
	case len(b.states) == 0 && mark == scan.Initial:
		b.Errorf(o, code, d.Name.Range(), "the %s %s has no states; it needs an initial state and a final one, which may be the same",
			o.Kind, show(o.Name))
	case len(b.states) > 0:
		state := b.states[max(b.initial, 0)]
		at := state.First
		if mark == scan.Final {
			at = state.Name.Token - 1
		}
		b.Errorf(o, code, d.Name.Range(), "the %s %s has no %s state; %s", o.Kind, show(o.Name), mark, advice).
			Fix("Make "+show(state.Name.Text)+" "+mark.String(),
				report.Insert(d.File.Source, d.Span(syntax.At(at)).Start, mark.String()+" "))
	}
}

func (b *shape) checkTargets(from int, offers *syntax.Offers) {
	if offers == nil {
		return
	}
	for _, offer := range offers.Offers {
		b.checkTargets(from, offer.Body)
		if offer.Transition == nil || b.owner.File.Damaged(offer.First) {
			continue
		}
		for _, outcome := range offer.Transition.Outcomes {
			b.checkOutcome(from, offer.Transition, outcome)
		}
	}
}

func (b *shape) checkOutcome(from int, t *syntax.Transition, outcome *syntax.Outcome) {
	updated := map[string]bool{}
	for _, update := range outcome.Updates {
		if name := update.Variable; updated[name.Text] {
			b.Errorf(b.owner, report.DuplicateName, name.Range(), "this outcome already updates %s", show(name.Text))
		}
		updated[update.Variable.Text] = true
	}
	target := b.owner.File.Of(outcome.Target)
	if target == nil || target.Kind != resolve.State {
		b.sound = false
		return
	}
	if outcome.Updates == nil {
		if b.listedBy[target.Index] == t {
			b.Errorf(b.owner, report.DuplicateTarget, outcome.Target.Range(), "this transition already lists the target %s",
				show(target.Name))
			b.sound = false
		}
		b.listedBy[target.Index] = t
	}
	// A constant or parameter that is 0 is a setting, not a mistake, so only a literal cuts the link.
	if p := outcome.Probability.Term; p == nil || p.Op != scan.Number || strings.Trim(p.Atom.Text, "0.%") != "" {
		b.successors[from] = append(b.successors[from], target.Index)
	}
}

func (b *shape) warnUnreachable() {
	reached := make([]bool, len(b.states))
	reached[b.initial] = true
	for queue := []int{b.initial}; len(queue) > 0; queue = queue[1:] {
		for _, next := range b.successors[queue[0]] {
			if !reached[next] {
				reached[next], queue = true, append(queue, next)
			}
		}
	}
	for i, state := range b.states {
		if !reached[i] {
			b.log.list.Warnf(report.UnreachableState, b.owner.File.Span(state.Name.Range()),
				"the state %s is unreachable: no path leads to it from %s", show(state.Name.Text), show(b.states[b.initial].Name.Text))
		}
	}
}
