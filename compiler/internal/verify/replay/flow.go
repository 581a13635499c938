package replay

import (
	"maps"
	"slices"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/compiler/internal/verify/scc"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A request is an action of the service with an index, which is -1 if no service of the task is asked.
type request struct {
	service int32
	action  string
}

// A controlFlow is an orchestrator's nodes as a graph, whatever the services may report.
type controlFlow struct {
	requests []request
	// cells has the names of the cells, by their first node. They have the places after the services'.
	cells  []string
	places int
	// uses has the place that each node asks, recalls or stores, or -1.
	uses []int32
	// components lists each strongly connected component after those that it leads to.
	components [][]int32
	targets    []int32
	starts     []int
}

func newControlFlow(b *budget.Budget, task *model.Task, o *orchestrator.Orchestrator) *controlFlow {
	nodes := o.Nodes
	f := &controlFlow{requests: make([]request, len(nodes)), starts: make([]int, len(nodes)+1)}
	f.cells, f.places = cellsByUse(o), len(task.Services)+len(o.Memory)
	places, cellPlaces := map[string]int32{}, map[string]int32{}
	for i, cell := range f.cells {
		cellPlaces[cell] = int32(len(task.Services) + i)
	}
	for i, service := range task.Services {
		places[service.Name] = int32(i)
	}
	for i, node := range nodes {
		b.Reserve(40 + 8*len(node.Next))
		b.Tick(budget.Lookup)
		place, ok := places[norm.NFC.String(node.Service)]
		if !ok || node.End != "" || node.Cell() != "" {
			place = -1
		}
		f.requests[i] = request{place, norm.NFC.String(node.Action)}
		if cell, found := cellPlaces[node.Cell()]; found {
			place = cell
		}
		f.uses = append(f.uses, place)
		for _, next := range node.Next {
			f.targets = append(f.targets, int32(next))
		}
		f.starts[i+1] = len(f.targets)
		slices.Sort(f.successors(int32(i)))
	}
	f.components = scc.Find(b, len(nodes), f.successors)
	return f
}

// cellsByUse keeps the order of a run, so that what is said of the stations comes in that order too.
func cellsByUse(o *orchestrator.Orchestrator) []string {
	first := map[string]int{}
	for i, node := range slices.Backward(o.Nodes) {
		first[node.Cell()] = i
	}
	cells := slices.Sorted(maps.Keys(o.Memory))
	slices.SortStableFunc(cells, func(a, b string) int { return first[a] - first[b] })
	return cells
}

func (f *controlFlow) successors(node int32) []int32 {
	return f.targets[f.starts[node]:f.starts[node+1]]
}
