package check

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// step expands a path in a formula: a parameter, an action, or a service's action.
func (s *site) step(p *syntax.Path) *formula {
	v, rest := s.head(p.Parts)
	switch {
	case len(rest) > 0:
		return s.actionBy(v, rest, p)
	case v.kind == formulaValue:
		return v.ref.(*formula)
	}
	name := s.asName(v, p.Range, "an action")
	if !s.isAction(name, p.Range, true) || !s.mention(name.text(), p.Range) {
		return nil
	}
	return s.formulas.atom(model.Formula{Op: model.Action, Name: name.text()})
}

// isAction reports a name that no service offers, in a formula or in an ignore clause.
func (s *site) isAction(name value, r syntax.Range, inFormula bool) bool {
	text := name.text()
	if name.kind != unknown && s.offered[text] {
		if origin := originOf(name); origin == nil || origin.Kind != resolve.Free {
			reach(name, s.Lookup(resolve.Free, text))
		}
		return true
	}
	s.failed = true
	if name.kind == unknown || s.actionInDoubt(name) {
		return false
	}
	if builtin := s.Lookup(resolve.Builtin, text); inFormula && builtin != nil && builtin.Function.IsTemplate() && r.First == r.Last {
		s.errorf(report.WrongArity, r, "%s", builtin.WrongArity(0))
		return false
	}
	entry := s.unknownName(report.UnknownAction, name, r, "no service offers an action named %s", show(text))
	if entry.Code != "" {
		s.explainAction(entry, name, inFormula)
	}
	return false
}

// actionInDoubt reports whether an error elsewhere may be why no service offers an action.
func (s *site) actionInDoubt(name value) bool {
	origin := originOf(name)
	return s.actionsInDoubt || s.Doubtful[name.text()] || s.Excused(resolve.Formula, name.text()) ||
		origin != nil && (origin.Offered && s.templatesInDoubt || s.Doubtful[origin.Name] || s.Excused(resolve.Formula, origin.Name))
}

func (s *site) explainAction(entry *report.Entry, name value, inFormula bool) {
	text, origin := name.text(), originOf(name)
	if inFormula && s.suggestState(entry, text) || s.NoteOtherKind(entry, text) {
		return
	}
	if origin != nil && origin.Parent != nil && origin.Parent.Kind == resolve.Template && !origin.Parent.Used {
		entry.Notef(origin.Parent.NameSpan(), "this template has the action, but no service is made from it")
		return
	}
	if origin != nil && origin.Offered && (origin.Mentions > 0 || origin.Name != text) {
		s.noteIndexed(entry, origin.Name)
		return
	}
	if !inFormula {
		s.suggest(entry, name, func() []string { return s.offers })
		return
	}
	candidates := slices.Concat(resolve.Names(s.owner.Children, resolve.Parameter, resolve.Bound), s.offers, s.Names(resolve.Formula))
	operators, rest := syntax.SplitOperators(text)
	switch kind, _ := scan.Keyword(strings.ToLower(text)); {
	case name.kind == cellValue:
		s.suggest(entry, name, func() []string { return s.offers })
	case kind.IsAtom():
		entry.Suggest(kind.String())
	case operators != "" && slices.Contains(candidates, rest):
		entry.Suggest(operators + " " + scan.Quote(rest))
	default:
		s.Suggest(entry, text, candidates)
	}
}

// noteIndexed lists the actions that have a stem.
func (s *site) noteIndexed(entry *report.Entry, stem string) {
	var like []string
	for _, action := range s.offers {
		if strings.HasPrefix(action, stem+"[") {
			like = append(like, action)
		}
	}
	if like != nil {
		entry.Notef(source.Span{}, "the services offer %s", report.Some(like))
	}
}

// suggestState explains an action that is the name of a state or a variable, and reports whether it is.
func (s *site) suggestState(entry *report.Entry, name string) bool {
	for _, f := range s.families {
		if f.body == nil {
			continue
		}
		service := scan.Quote(f.Name)
		if state := f.body.States[name]; state != nil {
			meant := service + " is " + scan.Quote(name)
			entry.Message += "; that is a state"
			if scan.NameOf(entry.Span.Text()) == name {
				entry.Suggest(meant)
			}
			entry.Notef(state.NameSpan(), "%s holds at a step that leaves the service in this state", report.Show(meant))
			return true
		}
		if variable := f.body.Variables[name]; variable != nil {
			entry.Notef(variable.NameSpan(), "that is a variable; compare it, as in %s", report.Show(service+"."+scan.Quote(name)+" > 0"))
			return true
		}
	}
	return false
}
