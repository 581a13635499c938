package product

import (
	"hash/maphash"

	"example.com/compc/solver/internal/graph"
)

// A Census counts the different values that each part of a key has in a sample of live states.
type Census struct {
	// Services, Task and Limits count the values of those parts as a whole.
	Services, Task, Limits int
	Units, Conjuncts       []int
}

// Census looks at about as many states as it can in a few milliseconds. It counts no work, since it
// is for after the budget has run out.
func (sp *Space) Census() Census {
	const most, words = 1 << 12, 1 << 18
	conjuncts := sp.Automaton.Conjuncts
	sample := max(16, min(most, words/(len(sp.units)+len(conjuncts)+1)))
	c := Census{Units: make([]int, len(sp.units)), Conjuncts: make([]int, len(conjuncts))}
	type sighting struct {
		count *int
		value uint64
	}
	seen := map[sighting]bool{}
	note := func(count *int, value uint64) {
		if !seen[sighting{count, value}] {
			seen[sighting{count, value}] = true
			*count++
		}
	}
	seed := maphash.MakeSeed()
	mix := func(sum uint64, value int32) uint64 { return maphash.Comparable(seed, [2]uint64{sum, uint64(value)}) }
	states := sp.Len() - graph.First
	for i := range min(sample, states) {
		key := sp.Key(int32(graph.First + int64(i)*int64(states)/int64(min(sample, states))))
		if sp.viewOf(key).isLost {
			continue
		}
		var services, limits uint64
		for u := range sp.units {
			var own uint64
			for _, field := range sp.units[u].fields {
				own, services = mix(own, field.Get(key)), mix(services, field.Get(key))
			}
			note(&c.Units[u], own)
		}
		for _, l := range sp.limits {
			for _, field := range l.fields {
				limits = mix(limits, field.Get(key))
			}
		}
		for k := range conjuncts {
			note(&c.Conjuncts[k], uint64(sp.Automaton.Part(sp.Task(key), k)))
		}
		note(&c.Services, services)
		note(&c.Task, uint64(sp.Task(key)))
		note(&c.Limits, limits)
	}
	return c
}
