package diagram

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// OfService draws a service's states, with each transition's action, cost and outcomes.
func OfService(s *model.Service, maxNodes int) *Graph {
	b := newBuilder("Service " + s.Name)
	for _, state := range s.States {
		b.add(stateKind(state.Final), Label{Text: state.Name})
	}
	for from, state := range s.States {
		for _, t := range state.Transitions {
			label := Label{t.Action, "cost " + figure(t.Cost)}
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

// OfAutomaton draws a task's automaton, which reads the given actions.
func OfAutomaton(task string, a *solver.Automaton, actions []string, maxNodes int) *Graph {
	b := newBuilder("Automaton of " + task)
	for i, state := range a.States {
		b.add(stateKind(state.Accepting), Label{Text: strconv.Itoa(i)})
		for _, e := range state.Edges {
			b.join(i, e.Target, false, actionLabels(e.Actions, actions)...)
		}
	}
	return b.cut(0, maxNodes, "state")
}

// OfOrchestrator draws an orchestrator's requests. An edge names the states that lead along it,
// unless there is only one in which the service can land.
func OfOrchestrator(o *orchestrator.Orchestrator, maxNodes int) *Graph {
	b := newBuilder("Orchestrator")
	if o.Task != "" {
		b.Title += " for " + o.Task
	}
	if o.Unproven {
		b.Title += " (not proven optimal)"
	}
	for i, node := range o.Nodes {
		switch node.End {
		case orchestrator.Success:
			b.add(Success, Label{Text: node.End})
		case orchestrator.Failure:
			b.add(Failure, Label{Text: node.End})
		default:
			b.add(Request, Label{node.Action, node.Service})
		}
		byTarget := func(x, y string) int { return cmp.Or(node.Next[x]-node.Next[y], cmp.Compare(x, y)) }
		for _, state := range slices.SortedFunc(maps.Keys(node.Next), byTarget) {
			if len(node.Next) == 1 {
				b.join(i, node.Next[state], false)
			} else {
				b.join(i, node.Next[state], true, Label{Text: state})
			}
		}
	}
	return b.cut(o.Start, maxNodes, "node")
}

// A builder makes a graph with one edge for each pair of nodes.
type builder struct {
	Graph
	between map[[2]int]int
}

func newBuilder(title string) *builder { return &builder{Graph{Title: title}, map[[2]int]int{}} }

func (b *builder) add(kind Kind, label Label) int {
	b.Nodes = append(b.Nodes, Node{strconv.Itoa(len(b.Nodes)), kind, label})
	return len(b.Nodes) - 1
}

func (b *builder) join(from, to int, uncertain bool, labels ...Label) {
	at, ok := b.between[[2]int{from, to}]
	if !ok {
		at, b.Edges = len(b.Edges), append(b.Edges, Edge{From: from, To: to, Uncertain: uncertain})
		b.between[[2]int{from, to}] = at
	}
	b.Edges[at].Labels = append(b.Edges[at].Labels, labels...)
}

func stateKind(final bool) Kind {
	if final {
		return Final
	}
	return State
}

// actionLabels lists some of all the actions or, where that is shorter, the rest. Names are spelled
// as in the source, so that none can pass for the words around it.
func actionLabels(some, all []string) []Label {
	switch rest := len(all) - len(some); {
	case rest == 0 && len(all) > 1:
		return []Label{{Detail: "any action"}}
	case rest+2 < len(some) && rest < maxLines:
		others := slices.DeleteFunc(slices.Clone(all), func(action string) bool { return slices.Contains(some, action) })
		if text := "all but " + strings.Join(each(others, lang.Quote), ", "); len(text) <= maxColumns {
			return []Label{{Text: text}}
		}
	}
	return each(some, func(action string) Label { return Label{Text: lang.Quote(action)} })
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
