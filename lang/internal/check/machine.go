package check

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A machine is the body of a service or template, checked as far as that is possible without
// arguments. Instances share the states that have no parameter.
type machine struct {
	states  []model.State
	initial int
	// pending lists the transitions that wait for arguments, by state.
	pending []pendingState
	// actions are the ones that it names itself, and offeredParams those that it takes as arguments.
	actions       []string
	offeredParams []bool
	// offered is set once its actions are known to exist.
	offered bool
}

type pendingState struct {
	index       int
	transitions []pending
}

// A pending transition has a parameter as its action, or in its numbers.
type pending struct {
	*syntax.Transition
	index int
	// param is that of the action, or -1.
	param int
	// targets is set if a number has a parameter.
	targets []int
}

func (c *checker) checkTemplate(e *entity) {
	c.declareParams(e, e.Params())
	c.checkBody(e)
}

// A bodyChecker builds the machine of a service or template.
type bodyChecker struct {
	site
	*machine
	index map[string]int
	// successors has the targets of each state's outcomes.
	successors [][]int
	// listedBy tells, for each state, the last transition to have it as a target.
	listedBy []*syntax.Transition
	// sound is cleared by an error that may change which states can be reached.
	sound bool
}

func (c *checker) checkBody(e *entity) {
	e.machine = &machine{initial: -1, offeredParams: make([]bool, len(e.usedParams))}
	if e.Block == nil {
		return
	}
	n := len(e.States)
	b := bodyChecker{
		site: site{checker: c, owner: e}, machine: e.machine, sound: !e.Gaps,
		index: make(map[string]int, n), successors: make([][]int, n), listedBy: make([]*syntax.Transition, n),
	}
	b.declareStates()
	for i, state := range e.States {
		b.checkState(i, state)
	}
	if b.sound && b.initial >= 0 {
		b.warnUnreachable()
	}
}

func (b *bodyChecker) declareStates() {
	e := b.owner
	b.states = make([]model.State, len(e.States))
	for i, state := range e.States {
		b.states[i] = model.State{Name: state.Name.Text, Final: state.Has(scan.Final), Span: e.Span(state.Name.Range())}
		if first, taken := b.index[state.Name.Text]; taken && state.Name.Text != "" {
			b.duplicate(e, state.Name, "state", b.states[first].Span)
			b.sound = false
		} else {
			b.index[state.Name.Text] = i
		}
		if state.Has(scan.Initial) && b.initial >= 0 && state.Name.Text != "" && b.states[b.initial].Name != "" {
			b.faultf(report.SecondInitial, state.Name.Range(), "%s is a second initial state; only one state can be initial",
				show(state.Name.Text)).Notef(b.states[b.initial].Span, "the first is declared here")
			b.sound = false
		} else if state.Has(scan.Initial) {
			b.initial = i
		}
	}
	if b.initial < 0 {
		b.missingMark(report.NoInitialState, scan.Initial, "mark the one in which it starts")
	}
	if !slices.ContainsFunc(b.states, func(s model.State) bool { return s.Final }) {
		b.missingMark(report.NoFinalState, scan.Final, "mark those in which it may be left")
	}
}

func (b *bodyChecker) missingMark(code report.Code, mark scan.Kind, advice string) {
	e := b.owner
	switch {
	case e.Gaps || e.Name.Text == "" || e.Broken && (len(e.States) == 0 || e.File.Truncated):
	case len(e.States) == 0 && mark == scan.Initial:
		b.faultf(code, e.Name.Range(), "the %s %s has no states; it needs an initial state and a final one, which may be the same",
			e.Kind, show(e.Name.Text))
	case len(e.States) > 0:
		state := e.States[max(b.initial, 0)]
		at := state.First
		if mark == scan.Final {
			at = state.Name.Token - 1
		}
		b.faultf(code, e.Name.Range(), "the %s %s has no %s state; %s", e.Kind, show(e.Name.Text), mark, advice).
			Fix("Make "+show(state.Name.Text)+" "+mark.String(),
				report.Insert(e.File.Source, e.Span(syntax.At(at)).Start, mark.String()+" "))
	}
}

func (b *bodyChecker) checkState(index int, state *syntax.State) {
	transitions := make([]model.Transition, len(state.Transitions))
	listed := map[string]syntax.Name{}
	var waiting []pending
	for i, t := range state.Transitions {
		if first, taken := listed[t.Action.Text]; taken {
			b.faultf(report.DuplicateAction, t.Action.Range(),
				"the state %s already lists %s; one transition has all its outcomes, with `|` between them",
				show(state.Name.Text), show(t.Action.Text)).Notef(b.owner.Span(first.Range()), "the first is here")
		} else {
			listed[t.Action.Text] = t.Action
		}
		before := b.list.Errors()
		p := pending{Transition: t, index: i, param: b.resolveAction(t.Action)}
		targets := b.resolveTargets(index, t)
		dependent := b.resolveNumber(b.owner, t.Cost.Expr)
		for _, outcome := range t.Outcomes {
			dependent = b.resolveNumber(b.owner, outcome.Probability.Expr) || dependent
		}
		transitions[i] = model.Transition{Action: t.Action.Text, Span: b.owner.Span(t.Range)}
		b.checkLabels(t)
		if !b.weigh(&transitions[i], t, targets) && !dependent {
			b.owner.broken = true
		}
		if dependent {
			p.targets = targets
		}
		// What is wrong whatever the arguments are is not reported again for each instance.
		if b.list.Errors() == before && (dependent || p.param >= 0) {
			waiting = append(waiting, p)
		}
	}
	b.states[index].Transitions = transitions
	if len(waiting) > 0 {
		b.pending = append(b.pending, pendingState{index, waiting})
	}
}

// resolveAction returns the index of the parameter that an action is, or -1.
func (b *bodyChecker) resolveAction(action syntax.Name) int {
	i, isParam := b.owner.param(action.Text)
	if !isParam {
		b.actions = append(b.actions, action.Text)
		return -1
	}
	if param := b.owner.Template.Params[i]; param.Type == syntax.NumberType {
		b.faultf(report.WrongKind, action.Range(), "%s is a number, but an action is needed here", show(action.Text)).
			Notef(b.owner.Span(param.Name.Range()), "the parameter is declared here")
	}
	b.offeredParams[i] = true
	return i
}

func (b *bodyChecker) resolveTargets(from int, t *syntax.Transition) []int {
	targets := make([]int, len(t.Outcomes))
	for i, outcome := range t.Outcomes {
		target, known := b.index[outcome.Target.Text]
		switch {
		case !known:
			b.unknownState(outcome.Target)
			continue
		case b.listedBy[target] == t:
			b.faultf(report.DuplicateTarget, outcome.Target.Range(), "this transition already lists the target %s",
				show(outcome.Target.Text))
			b.sound = false
		}
		targets[i], b.listedBy[target] = target, t
		// A constant or parameter that is 0 is a setting, not a mistake, so only a literal cuts the link.
		if p := outcome.Probability.Expr; p == nil || p.Op != scan.Number || strings.Trim(p.Text, "0.%") != "" {
			b.successors[from] = append(b.successors[from], target)
		}
	}
	return targets
}

func (b *bodyChecker) unknownState(name syntax.Name) {
	e := b.owner
	b.sound, e.broken = false, true
	// Unlike other names, a state can be declared only in its own body.
	_, nameless := b.index[""]
	if nameless || e.Gaps && b.unread[name.Text] || e.Broken && e.File.Truncated || b.list.Full() {
		return
	}
	entry := b.faultf(report.UnknownState, name.Range(), "there is no state named %s in %s",
		show(name.Text), show(e.Name.Text))
	names := make([]string, len(b.states))
	for i, state := range b.states {
		names[i] = state.Name
	}
	b.suggest(entry, name.Text, names)

	// The new state goes on a line of its own if the last one has one.
	last, text := e.States[len(e.States)-1], "state "+scan.Quote(name.Text)
	first, next := e.File.Tokens[last.First], e.File.Tokens[last.Last+1]
	edit := report.Insert(e.File.Source, e.Span(last.Range).End, " "+text)
	if first.Breaks > 0 && next.Breaks > 0 && next.Kind == scan.RBrace {
		indent := lineBefore(e.Span(last.Range)).Text()
		edit = report.Insert(e.File.Source, lineBefore(e.Span(syntax.At(last.Last+1))).Start, indent+text+e.File.LineEnd())
	}
	entry.Fix("Declare the state "+show(name.Text), edit)
}

// lineBefore returns what stands before a span on its line.
func lineBefore(span source.Span) source.Span {
	return source.Span{File: span.File, Start: span.File.Line(span.Position().Line).Start, End: span.Start}
}

func (b *bodyChecker) warnUnreachable() {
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
			b.list.Warnf(report.UnreachableState, state.Span, "the state %s is unreachable: no path leads to it from %s",
				show(state.Name), show(b.states[b.initial].Name))
		}
	}
}

// instantiate returns the states of the owner's machine with the site's arguments filled in.
func (s *site) instantiate() []model.State {
	m := s.owner.machine
	if len(m.pending) == 0 {
		return m.states
	}
	states := slices.Clone(m.states)
	for _, waiting := range m.pending {
		state := &states[waiting.index]
		state.Transitions = slices.Clone(state.Transitions)
		renamed := false
		for _, p := range waiting.transitions {
			t := &state.Transitions[p.index]
			if p.param >= 0 {
				t.Action, renamed = s.args[p.param].action, true
			}
			if p.targets != nil && !s.weigh(t, p.Transition, p.targets) {
				s.instance.broken = true
			}
		}
		if renamed && len(state.Transitions) > 1 && !s.owner.broken {
			s.checkDistinct(state, s.owner.States[waiting.index])
		}
	}
	return states
}

// checkDistinct reports an action that arguments make a state list twice.
func (s *site) checkDistinct(state *model.State, written *syntax.State) {
	listed := map[string]bool{}
	for i, t := range state.Transitions {
		if listed[t.Action] && t.Action != "" {
			s.faultf(report.DuplicateAction, written.Transitions[i].Action.Range(), "the state %s lists %s twice",
				show(state.Name), show(t.Action))
		}
		listed[t.Action] = true
	}
}
