package check

import (
	"strings"

	"example.com/compc/lang/internal/format"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
)

// outline describes a machine's rules as they are written.
func (s *site) outline(m *machine) *model.Outline {
	outline := &model.Outline{Initial: m.initial}
	inner := *s
	for i, state := range m.body.States {
		described := model.OutlineState{Name: state.Name.Text, Final: state.Final}
		for _, r := range m.rules[i] {
			inner.bound = r.bound
			described.Transitions = append(described.Transitions, inner.outlineRule(r))
		}
		outline.States = append(outline.States, described)
	}
	return outline
}

func (s *site) outlineRule(r *rule) model.OutlineTransition {
	t := model.OutlineTransition{Action: r.action, Guard: s.written(r.Guard.Term)}
	for i, outcome := range r.Outcomes {
		var updates []string
		for _, update := range outcome.Updates {
			updates = append(updates, s.file.Text(update.Variable.Token)+" = "+s.written(update.Value.Term))
		}
		t.Outcomes = append(t.Outcomes, model.OutlineOutcome{
			Target: r.targets[i], Updates: strings.Join(updates, ", "), Probability: s.written(outcome.Probability.Term),
		})
	}
	var amounts []string
	if r.Cost.Term != nil {
		amounts = append(amounts, model.Cost+" "+s.written(r.Cost.Term))
	}
	for _, amount := range r.Amounts {
		amounts = append(amounts, s.file.Text(amount.Measure.Token)+" "+s.written(amount.Value.Term))
	}
	t.Amounts = strings.Join(amounts, ", ")
	return t
}

// written returns the text of an expression, which may be nil, with values in the place of the
// parameters, bound names and cells, which mean nothing outside the source.
func (s *site) written(t *syntax.Term) string {
	if t == nil {
		return ""
	}
	return format.Substituted(s.file.File, t.Range, func(token int) (string, int) {
		v, last := s.boundAt(token)
		if o := s.file.Objects[token]; o != nil && o.Kind == resolve.Parameter && s.args != nil {
			v = s.args[o.Index]
		}
		switch text := v.text(); {
		case text == "":
			return s.file.Text(token), token
		case v.isNumber() && strings.Contains(text, "/") && t.First < t.Last:
			return "(" + text + ")", last
		default:
			return text, last
		}
	})
}
