package gogen

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"example.com/compc/compiler/orchestrator"
)

// tabulate fills in the plan, with the requests and states that it refers to.
func (f *file) tabulate(o *orchestrator.Orchestrator) error {
	services := map[string]*service{}
	for _, s := range f.Services {
		services[s.Text] = s
	}
	// A cell's values are only compared, so the plan has their numbers alone. Otherwise is 0.
	cellNames, valueNames := slices.Sorted(maps.Keys(o.Memory)), []string{orchestrator.Otherwise}
	requests, states, values := map[[2]string]int{}, numbering{}, numbering{orchestrator.Otherwise: 0}
	f.Start = strconv.Itoa(o.Start)
	for _, cell := range cellNames {
		f.Start += " " + strconv.Itoa(values.of(&valueNames, o.Memory[cell]))
	}
	var plan []byte
	for i, node := range o.Nodes {
		number, err := f.number(node, services, requests)
		if err != nil {
			return fmt.Errorf("node %d %w", i, err)
		}
		plan = fmt.Append(plan, number)
		keys, list := states, &f.States
		if node.Cell() != "" {
			cell, _ := slices.BinarySearch(cellNames, node.Cell())
			plan = fmt.Appendf(plan, " %d", cell)
			keys, list = values, &valueNames
		}
		for _, key := range slices.Sorted(maps.Keys(node.Next)) {
			plan = fmt.Appendf(plan, " %d %d", keys.of(list, key), node.Next[key])
		}
		plan = append(plan, '\n')
	}
	f.Plan = string(plan)
	return nil
}

// number returns the index of a node's request, which it adds if it is new, or what stands for it.
func (f *file) number(node orchestrator.Node, services map[string]*service, requests map[[2]string]int) (int, error) {
	switch {
	case node.End == orchestrator.Success:
		return successRequest, nil
	case node.End != "":
		return failureRequest, nil
	case node.Recall != "":
		return recallRequest, nil
	case node.Store != "":
		return storeRequest, nil
	}
	key := [2]string{node.Service, node.Action}
	if _, known := requests[key]; !known {
		r, ok := services[node.Service].request(node.Action)
		if !ok {
			return 0, fmt.Errorf("asks %q for %q, which the task does not offer", node.Service, node.Action)
		}
		r.Service.Asked = true
		requests[key] = len(f.Requests)
		f.Requests = append(f.Requests, r)
	}
	return requests[key], nil
}

// request finds an action. The service may be nil.
func (s *service) request(action string) (request, bool) {
	if s != nil {
		if i := slices.IndexFunc(s.Kind.Methods, func(m *method) bool { return m.Text == action }); i >= 0 {
			return request{s, s.Kind.Methods[i]}, true
		}
	}
	return request{}, false
}
