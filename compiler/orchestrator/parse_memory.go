package orchestrator

import (
	"maps"
	"slices"
)

func (p *parser) readMemory(root int) {
	var at int
	p.fields(root, []string{"memory"}, &at)
	if !p.require(root, at, "memory", '{', "an object") {
		return
	}
	p.memory = map[string]string{}
	for m := range p.members(at) {
		if _, twice := p.memory[m.key]; twice {
			p.fail(m.at, `"memory" lists the cell %s twice`, quote(m.key))
		}
		if m.key == "" {
			p.fail(m.at, "a cell needs a name")
		}
		p.memory[m.key] = p.name(at, m.value, m.key)
	}
}

// readMemoryNode reads a node if it is one that recalls or stores.
func (p *parser) readMemoryNode(at int) (Node, bool) {
	if p.memory == nil {
		return Node{}, false
	}
	var recall, next, store, value, then, service, end int
	p.fields(at, []string{"recall", "next", "store", "value", "then", "service", "end"}, &recall, &next, &store, &value, &then, &service, &end)
	switch {
	case recall == absent && store == absent:
		return Node{}, false
	case service != absent || end != absent || recall != absent && store != absent:
		p.fail(at, `it takes only one of "service", "end", "recall" and "store"`)
	case recall != absent:
		node := Node{Recall: p.cell(at, recall, "recall"), Next: p.readNext(at, next)}
		if _, ok := node.Next[Otherwise]; !ok && p.err == nil {
			p.fail(next, `"next" lacks %q, which stands for the values that it does not list`, Otherwise)
		}
		return node, true
	case then == absent:
		p.fail(at, `"then" is missing`)
	default:
		return Node{Store: p.cell(at, store, "store"), Next: map[string]int{p.name(at, value, "value"): p.index(then, "then")}}, true
	}
	return Node{}, true
}

func (p *parser) cell(node, at int, key string) string {
	name := p.name(node, at, key)
	if _, ok := p.memory[name]; !ok {
		p.fail(at, `"memory" has no cell %s`, quote(name))
	}
	return name
}

// refuseMemoryLoop fails if a run could recall and store for ever without making a request.
func (p *parser) refuseMemoryLoop(o *Orchestrator, offsets []int) {
	const unseen, open, closed = 0, 1, 2
	marks := make([]uint8, len(o.Nodes))
	for root := range o.Nodes {
		for stack := []int{root}; len(stack) > 0; {
			at := stack[len(stack)-1]
			if marks[at] != unseen || o.Nodes[at].Cell() == "" {
				marks[at], stack = closed, stack[:len(stack)-1]
				continue
			}
			marks[at] = open
			for _, next := range slices.Sorted(maps.Values(o.Nodes[at].Next)) {
				if marks[next] == open {
					p.node = at
					p.fail(offsets[at], "it is in a loop that only recalls and stores, and never asks a service")
					return
				}
				stack = append(stack, next)
			}
		}
	}
}
