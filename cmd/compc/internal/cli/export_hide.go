package cli

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// planOptions reads the flags about a plan's picture, given the actions that there are.
func (c *exportCommand) planOptions(maxNodes int, actions iter.Seq[string]) (compiler.PlanOptions, error) {
	options := compiler.PlanOptions{MaxNodes: maxNodes, Unfolded: c.Unfolded}
	if c.Hide == nil {
		return options, nil
	}
	known := map[string]bool{}
	for action := range actions {
		known[action] = true
	}
	all := slices.Sorted(maps.Keys(known))
	for _, list := range c.Hide {
		list = norm.NFC.String(list)
		// A name may itself have a comma.
		if found := actionsNamed(all, list); found != nil {
			options.Hide = append(options.Hide, found...)
			continue
		}
		for name := range strings.SplitSeq(list, ",") {
			name = strings.TrimSpace(name)
			found := actionsNamed(all, name)
			if found == nil {
				return options, usagef("--hide: there is no action %s%s", lang.Quote(name), suggestion(name, all))
			}
			options.Hide = append(options.Hide, found...)
		}
	}
	return options, nil
}

// actionsNamed takes a name as it is or as the source spells it, and with any index or none.
func actionsNamed(all []string, name string) (found []string) {
	for _, action := range all {
		if action == name || lang.Quote(action) == name || strings.HasPrefix(action, name+"[") {
			found = append(found, action)
		}
	}
	return found
}

func offeredActions(services []*model.Service) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, service := range services {
			for _, state := range service.States {
				for _, t := range state.Transitions {
					if !yield(t.Action) {
						return
					}
				}
			}
		}
	}
}
