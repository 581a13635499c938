package gogen

import (
	"slices"
	"strings"

	"example.com/compc/lang/model"
)

// A name is the user's text with its identifier.
type name struct{ Text, Go string }

// A kind is the interface of a service, or of all the members of a family if they are alike.
type kind struct {
	name
	StateType string
	States    []name
	Methods   []*method
}

type method struct {
	name
	// Outcomes holds the identifiers of the states that it may return.
	Outcomes []string
}

type service struct {
	name
	Kind  *kind
	Asked bool
}

// An outline is what a service's interface is made from.
type outline struct {
	// reports has the states' names, and then the reports that name variables too.
	reports []string
	actions []string
	// outcomes has the indexes of each action's reports, in order.
	outcomes [][]int
}

// A numbering gives texts their indexes in a list.
type numbering map[string]int

func (n numbering) of(list *[]string, text string) int {
	if _, ok := n[text]; !ok {
		n[text] = len(*list)
		*list = append(*list, text)
	}
	return n[text]
}

func outlineOf(s *model.Service) outline {
	var o outline
	reports, actions, listed := numbering{}, numbering{}, map[[2]int]bool{}
	for _, state := range s.States {
		reports.of(&o.reports, state.Name)
	}
	for _, state := range s.States {
		for i := range state.Transitions {
			transition := &state.Transitions[i]
			action := actions.of(&o.actions, transition.Action)
			if action == len(o.outcomes) {
				o.outcomes = append(o.outcomes, nil)
			}
			for outcome := range transition.Outcomes {
				report := reports.of(&o.reports, s.Report(transition, outcome))
				if !listed[[2]int{action, report}] {
					listed[[2]int{action, report}] = true
					o.outcomes[action] = append(o.outcomes[action], report)
				}
			}
		}
	}
	for _, list := range o.outcomes {
		slices.Sort(list)
	}
	return o
}

func (o outline) equal(other outline) bool {
	return slices.Equal(o.reports, other.reports) && slices.Equal(o.actions, other.actions) &&
		slices.EqualFunc(o.outcomes, other.outcomes, slices.Equal)
}

// declare names the services, and then what is in them, so that those get the plainer names.
func (f *file) declare(services []*model.Service) {
	globals, fields := newScope(fixedNames), scope{}
	var outlines []outline
	for len(services) > 0 {
		var family []*model.Service
		family, services = cutFamily(services)
		members := make([]outline, len(family))
		for i, s := range family {
			members[i] = outlineOf(s)
		}
		alike := len(family) > 1 && !slices.ContainsFunc(members, func(o outline) bool { return !o.equal(members[0]) })
		for i, s := range family {
			if i == 0 || !alike {
				text := s.Name
				if alike {
					text = text[:strings.LastIndexByte(text, '[')]
				}
				f.Kinds = append(f.Kinds, &kind{name: name{text, globals.declare(text)}})
				outlines = append(outlines, members[i])
			}
			f.Services = append(f.Services, &service{name: name{s.Name, fields.declare(s.Name)}, Kind: f.Kinds[len(f.Kinds)-1]})
		}
	}
	for i, k := range f.Kinds {
		k.declare(globals, outlines[i])
	}
}

// cutFamily splits off the first services, which come from one declaration.
func cutFamily(services []*model.Service) (family, rest []*model.Service) {
	first, size := services[0], 1
	for size < len(services) && first.Span.File != nil && first.Span == services[size].Span && strings.Contains(first.Name, "[") {
		size++
	}
	return services[:size], services[size:]
}

func (k *kind) declare(globals scope, o outline) {
	k.StateType = globals.declare(k.Text, "state")
	for _, report := range o.reports {
		k.States = append(k.States, name{report, globals.declare(k.Text, strings.ReplaceAll(report, "=-", " minus "))})
	}
	names := newScope(standardMethods)
	for i, action := range o.actions {
		m := &method{name: name{action, names.declare(action)}}
		for _, report := range o.outcomes[i] {
			m.Outcomes = append(m.Outcomes, k.States[report].Go)
		}
		k.Methods = append(k.Methods, m)
	}
}
