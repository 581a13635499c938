package diagram

import (
	"slices"
	"strconv"
	"strings"

	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/formats/alphabet"
	"example.com/compc/lang/model"
)

// maxCondition bounds the text of a condition, whose parts may be shared many times over.
const maxCondition = 200

// A labeller names the letters of a task's automaton.
type labeller struct {
	*alphabet.Automaton
	actions  []string
	services map[string]*model.Service
	// classes counts the step classes of each action that the formulas name.
	classes map[string]int
	// unnamed lists the other actions.
	unnamed []string
}

// OfAutomaton draws a task's automaton, given the actions that its traces can have.
func OfAutomaton(task *model.Task, a *alphabet.Automaton, actions []string, maxNodes int) *Graph {
	l := &labeller{Automaton: a, actions: actions, services: map[string]*model.Service{}, classes: map[string]int{}}
	for _, service := range task.Services {
		l.services[service.Name] = service
	}
	for i, letter := range a.Letters {
		if i == 0 || letter.Step != a.Letters[i-1].Step {
			l.classes[letter.Action]++
		}
	}
	l.unnamed = slices.DeleteFunc(slices.Clone(actions), func(action string) bool { return l.classes[action] > 0 })

	b := newBuilder("Automaton of " + task.Name)
	for i, state := range a.States {
		b.add(stateKind(state.Accepting), Label{Text: strconv.Itoa(i)})
		for _, e := range state.Edges {
			b.join(i, e.Target, false, l.labels(e.Letters)...)
		}
	}
	for i := range b.Edges {
		b.Edges[i].tall = slices.ContainsFunc(b.Edges[i].Labels, func(l Label) bool { return strings.HasPrefix(l.Detail, "if ") })
	}
	return b.cut(0, maxNodes, "state")
}

// labels names some letters, by the condition on the states that they have in common.
func (l *labeller) labels(letters []int) (labels []Label) {
	var conditions []string
	steps := map[string][]alphabet.Step{}
	for _, c := range l.Cases(letters) {
		condition := l.clauses(c.Clauses)
		if steps[condition] == nil {
			conditions = append(conditions, condition)
		}
		steps[condition] = append(steps[condition], c.Step)
	}
	for _, condition := range conditions {
		if condition != "" {
			names := strings.Join(each(first(l.steps(steps[condition]), maxLines), Label.String), ", ")
			labels = slices.Concat(labels, []Label{{Text: names}}, details("if "+condition))
		}
	}
	// The steps that need no condition come last, so that none seems to be under another's.
	return append(labels, l.steps(steps[""])...)
}

func (l *labeller) steps(steps []alphabet.Step) []Label {
	counts := map[string]int{}
	for _, step := range steps {
		counts[step.Action]++
	}
	var whole []string
	var parts []Label
	for _, step := range steps {
		switch {
		case step.Action == "":
			whole = append(whole, l.unnamed...)
		case counts[step.Action] == l.classes[step.Action]:
			whole = append(whole, step.Action)
		case step.Service != "":
			parts = append(parts, Label{Text: words.Request(step.Service, step.Action)})
		default:
			parts = append(parts, Label{words.Action(step.Action), "by another"})
		}
	}
	return append(parts, actionLabels(slices.Compact(whole), l.actions)...)
}

// actionLabels lists some of all the actions or, where that is shorter, the rest. Names are spelled
// as in the source, so that none can pass for the words around it.
func actionLabels(some, all []string) []Label {
	switch rest := len(all) - len(some); {
	case rest == 0 && len(all) > 1:
		return []Label{{Detail: "any action"}}
	case rest+2 < len(some) && rest < maxLines:
		listed := map[string]bool{}
		for _, action := range some {
			listed[action] = true
		}
		others := slices.DeleteFunc(slices.Clone(all), func(action string) bool { return listed[action] })
		if text := "all but " + strings.Join(each(others, words.Action), ", "); len(text) <= maxColumns {
			return []Label{{Text: text}}
		}
	}
	return each(some, func(action string) Label { return Label{Text: words.Action(action)} })
}

func (l *labeller) clauses(clauses [][]alphabet.Fact) string {
	return strings.Join(each(clauses, func(clause []alphabet.Fact) string {
		return strings.Join(each(clause, func(fact alphabet.Fact) string {
			var text strings.Builder
			switch {
			case !fact.Holds:
				l.spell(&text, &model.Formula{Op: model.Not, Left: fact.Condition}, model.And)
			case len(clause) > 1:
				l.spell(&text, fact.Condition, model.And)
			default:
				l.spell(&text, fact.Condition, model.Or)
			}
			return text.String()
		}), " & ")
	}), " | ")
}

var operators = map[model.Op]string{model.And: " & ", model.Or: " | ", model.Iff: " <-> "}

// spell writes a condition as an operand of another operator.
func (l *labeller) spell(text *strings.Builder, f *model.Formula, within model.Op) {
	switch {
	case text.Len() > maxCondition:
		if !strings.HasSuffix(text.String(), "…") {
			text.WriteString("…")
		}
	case f.Op == model.Not:
		text.WriteString("!(")
		l.spell(text, f.Left, f.Left.Op)
		text.WriteString(")")
	case f.Left == nil:
		text.WriteString(words.Observation(l.services[f.Service], f))
	case f.Op != within && (f.Op != model.And || within != model.Or):
		text.WriteString("(")
		l.spell(text, f, f.Op)
		text.WriteString(")")
	default:
		l.spell(text, f.Left, f.Op)
		if text.Len() <= maxCondition {
			text.WriteString(operators[f.Op])
		}
		l.spell(text, f.Right, f.Op)
	}
}
