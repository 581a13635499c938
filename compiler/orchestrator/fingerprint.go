package orchestrator

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
)

// Fingerprint identifies an orchestrator whatever its file's layout. Journals hold it, so it must
// never change.
func (o *Orchestrator) Fingerprint() string {
	var data []byte
	name := func(text string) { data = fmt.Appendf(data, "%d:%s", len(text), text) }
	number := func(n int) { data = fmt.Appendf(data, "%d;", n) }
	name(o.Task)
	number(o.Start)
	for _, cell := range slices.Sorted(maps.Keys(o.Memory)) {
		name(cell)
		name(o.Memory[cell])
	}
	for _, node := range o.Nodes {
		if o.version() == memoryVersion {
			name(node.Recall)
			name(node.Store)
		}
		name(node.End)
		name(node.Service)
		name(node.Action)
		number(len(node.Next))
		for _, state := range slices.Sorted(maps.Keys(node.Next)) {
			name(state)
			number(node.Next[state])
		}
	}
	return fmt.Sprintf("sha256:%x", sha256.Sum256(data))
}
