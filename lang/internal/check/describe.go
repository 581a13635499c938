package check

import (
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
)

// Describe sums up a service or a list for an editor, or returns nothing.
func (r *Result) Describe(o *resolve.Object) string {
	switch c := r.checker; {
	case o.Broken:
	case o.Kind == resolve.Constant && c.constants[o.Index].kind == setValue:
		members := c.constants[o.Index].ref.(*set)
		return report.Count(members.size, "member") + ": " + members.brief()
	case o.Kind == resolve.Service:
		return c.families[o.Index].describe()
	}
	return ""
}

func (f *family) describe() string {
	var names, parts []string
	states := 0
	for _, m := range f.members {
		names, states = append(names, m.name), states+len(m.machine.states)
	}
	if f.Decl.Service.IsFamily() {
		parts = append(parts, strings.TrimSuffix(report.Count(len(names), "member")+": "+report.Some(names), ": "))
	}
	if len(f.body.Variables) > 0 {
		parts = append(parts, "unfolds into "+report.Count(states, "state"))
	}
	return strings.Join(parts, "; ")
}

// Actions returns those that a service, or a family's members, may offer. Some may be repeated.
func (r *Result) Actions(service *resolve.Object) []string {
	var actions []string
	var last *machine
	for _, m := range r.checker.families[service.Index].members {
		if m.machine != last {
			actions, last = append(actions, m.machine.actions...), m.machine
		}
	}
	return actions
}
