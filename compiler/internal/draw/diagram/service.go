package diagram

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// OfService draws a service's states, with each transition's action, amounts and outcomes. One with
// variables is drawn as it is written.
func OfService(s *model.Service, maxNodes int) *Graph {
	b := newBuilder("Service " + s.Name)
	if s.Outline != nil {
		b.outline(s)
		return b.cut(s.Outline.Initial, maxNodes, "state")
	}
	for _, state := range s.States {
		b.add(stateKind(state.Final), Label{Text: state.Name})
	}
	for from, state := range s.States {
		for _, t := range state.Transitions {
			label := Label{t.Action, "cost " + figure(t.Cost)}
			for _, amount := range t.Amounts {
				label.Detail += ", " + lang.Quote(amount.Measure) + " " + figure(amount.Value)
			}
			if len(t.Outcomes) == 1 {
				b.join(from, t.Outcomes[0].Target, false, label)
				continue
			}
			branch := b.add(Branch, Label{})
			b.join(from, branch, false, label)
			for _, o := range t.Outcomes {
				b.join(branch, o.Target, true, chance(o.Probability)...)
			}
		}
	}
	return b.cut(s.Initial, maxNodes, "state")
}

func (b *builder) outline(s *model.Service) {
	var variables []string
	for i, v := range s.Variables {
		variables = append(variables, fmt.Sprintf("%s: %d..%d = %d", lang.Quote(v.Name), v.Low, v.High, s.States[s.Initial].Values[i]))
	}
	b.Legend = "var " + strings.Join(variables, ", ")
	for _, state := range s.Outline.States {
		b.add(stateKind(state.Final), Label{Text: state.Name})
	}
	for from, state := range s.Outline.States {
		for _, t := range state.Transitions {
			b.written(from, t)
		}
	}
	for i := range b.Edges {
		b.Edges[i].tall = true
	}
}

func (b *builder) written(from int, t model.OutlineTransition) {
	labels := []Label{{Text: t.Action}}
	if t.Guard != "" {
		labels = append(labels, details("when "+t.Guard)...)
	}
	labels = append(labels, details(t.Amounts)...)
	// Outcomes that differ only in their updates share an arrow.
	if target := t.Outcomes[0].Target; !slices.ContainsFunc(t.Outcomes, func(o model.OutlineOutcome) bool { return o.Target != target }) {
		for _, o := range t.Outcomes {
			labels = append(labels, details(outcomeText(o, len(t.Outcomes) > 1))...)
		}
		b.join(from, target, false, labels...)
		return
	}
	branch := b.add(Branch, Label{})
	b.join(from, branch, false, labels...)
	for _, o := range t.Outcomes {
		odds := each(wrap(o.Probability, maxColumns), func(line string) Label { return Label{Text: line} })
		b.join(branch, o.Target, true, append(odds, details(outcomeText(o, false))...)...)
	}
}

// outcomeText spells an outcome's updates and, if it is one of several, its probability.
func outcomeText(o model.OutlineOutcome, several bool) string {
	switch {
	case several && o.Probability != "":
		return "→ (" + o.Updates + "): " + o.Probability
	case several || o.Updates != "":
		return "→ (" + o.Updates + ")"
	}
	return ""
}

func chance(probability *big.Rat) []Label {
	if probability == nil {
		return nil
	}
	percent := figure(new(big.Rat).Mul(probability, big.NewRat(100, 1)))
	if exact := probability.String(); strings.HasPrefix(percent, "≈") && len(exact) <= len("10/11") {
		return []Label{{Text: exact}}
	}
	return []Label{{Text: percent + "%"}}
}

// figure returns a number in six digits at most, and marks it if they are not all.
func figure(x *big.Rat) string {
	rounded := decimal.Round(x, 6, decimal.Nearest)
	if rounded.Rat().Cmp(x) != 0 {
		return "≈" + rounded.String()
	}
	return rounded.String()
}
