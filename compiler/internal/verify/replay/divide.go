package replay

import (
	"slices"

	"example.com/compc/compiler/orchestrator"
)

// driver stands for the part of the services that belong to no cell. Cells' parts count from 1.
const driver = 0

// A division is the parts that an orchestrator's own nodes show. A visit to a part starts where
// its cell is recalled, asks the part's services alone, and fails or ends where the cell is stored.
type division struct {
	parts int32
	// partOf is by place.
	partOf []int32
	// exits has the node that follows each visit, by the node that starts it.
	exits map[int32]int32
	// holdsAt and holdsAfter have the nodes of visits at and after which the goal may hold of the driver.
	holdsAt, holdsAfter map[int32]bool
}

// divide returns nil unless all memory is used in such visits, each with one node to follow it,
// and no formula observes a service of a part.
func (e *explorer) divide() *division {
	const unknown = -1
	services := len(e.task.Services)
	d := &division{int32(1 + len(e.flow.cells)), slices.Repeat([]int32{unknown}, e.flow.places), map[int32]int32{}, map[int32]bool{}, map[int32]bool{}}
	claim := func(place, part int32) bool {
		if place >= 0 && d.partOf[place] == unknown {
			d.partOf[place] = part
		}
		return place >= 0 && d.partOf[place] == part
	}
	for _, service := range e.watched {
		claim(int32(service), driver)
	}
	sound := true
	walk(int32(e.orchestrator.Start), func(at int32) []int32 {
		e.budget.Tick(32)
		switch node := &e.nodes[at]; {
		case node.Store != "":
			sound = false
		case node.Recall != "":
			part := e.flow.uses[at] - int32(services) + 1
			exit, ok := e.exitOf(at, func(place int32) bool { return claim(place, part) })
			d.exits[at], sound = exit, sound && ok
			return []int32{exit}
		case node.End == "":
			sound = sound && claim(e.flow.uses[at], driver)
		}
		return e.flow.successors(at)
	})
	if !sound {
		return nil
	}
	for place, part := range d.partOf {
		d.partOf[place] = max(part, driver)
	}
	return d
}

// exitOf returns the node that follows a visit, if there is just one and claim accepts all places.
func (e *explorer) exitOf(recall int32, claim func(place int32) bool) (exit int32, ok bool) {
	exit, ok = recall, true
	walk(recall, func(at int32) []int32 {
		e.budget.Tick(32)
		node := &e.nodes[at]
		if node.End != "" {
			ok = ok && node.End == orchestrator.Failure
			return nil
		}
		next := e.flow.successors(at)
		ok = ok && claim(e.flow.uses[at]) && !slices.Contains(next, recall) && (node.Recall == "" || at == recall)
		if node.Store != "" {
			ok = ok && e.flow.uses[at] == e.flow.uses[recall] && (exit == recall || exit == next[0])
			exit = next[0]
			return nil
		}
		if !ok {
			return nil
		}
		return next
	})
	return exit, ok && exit != recall
}

// walk calls expand once for each item that it leads to from start.
func walk[T comparable](start T, expand func(T) []T) {
	seen := map[T]bool{start: true}
	for queue := []T{start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range expand(queue[0]) {
			if !seen[next] {
				seen[next] = true
				queue = append(queue, next)
			}
		}
	}
}
