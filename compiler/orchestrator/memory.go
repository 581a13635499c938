package orchestrator

import (
	"maps"
	"slices"
)

// Otherwise is the key, in the Next of a node that recalls, for all the values that it does not list.
const Otherwise = "*"

// Cell returns the name of the cell that a node recalls or stores, or "" if it does neither. No
// loop consists of such nodes alone.
func (n *Node) Cell() string {
	if n.Recall != "" {
		return n.Recall
	}
	return n.Store
}

// Stored returns the value that a node stores, and the node that follows.
func (n *Node) Stored() (value string, then int) {
	for value, then = range n.Next {
		break
	}
	return value, then
}

// Recalled returns the node that follows if the recalled cell has a value.
func (n *Node) Recalled(value string) int {
	if next, ok := n.Next[value]; ok {
		return next
	}
	return n.Next[Otherwise]
}

// moveTo goes to a node, and on to the first that asks or ends.
func (r *Run) moveTo(at int) {
	for node := &r.nodes[at]; node.Cell() != ""; node = &r.nodes[at] {
		if node.Recall != "" {
			at = node.Recalled(r.memory[node.Recall])
		} else {
			r.memory[node.Store], at = node.Stored()
		}
	}
	r.at = at
}

func (o *Orchestrator) version() int {
	if len(o.Memory) > 0 {
		return memoryVersion
	}
	return plainVersion
}

func (o *Orchestrator) appendMemory(out []byte) []byte {
	if len(o.Memory) == 0 {
		return out
	}
	out = append(out, ",\n  \"memory\": {"...)
	for i, cell := range slices.Sorted(maps.Keys(o.Memory)) {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendString(append(out, "\n    "...), cell)
		out = appendString(append(out, ": "...), o.Memory[cell])
	}
	return append(out, "\n  }"...)
}
