package conflict

import "slices"

// An outcome is what a probe found out about a task.
type outcome int

const (
	undecided outcome = iota
	feasible
	infeasible
)

// A shrinker drops what it can from a set of restrictions that cannot be met together. It tries to
// drop a whole block, and halves the block if that fails, so k of n restrictions take O(k·log(n/k))
// probes. Whenever it stops, the rest is still infeasible.
type shrinker[T comparable] struct {
	probe func([]T) outcome
	// learn, if set, is given a feasible subset of the rest, and returns members of the rest that it
	// can prove to be needed.
	learn func(subset, rest []T) []T
}

// shrink takes a set whose first member is the prime suspect. It returns the rest, and whether each
// of its members is proven to be needed. A probe that takes much memory is put off until the cheap
// ones have made the set smaller.
func (s shrinker[T]) shrink(p *prober, set []T) (rest []T, minimal bool) {
	needed := map[T]bool{}
	open := func(list []T) []T {
		return slices.DeleteFunc(slices.Clone(list), func(member T) bool { return needed[member] })
	}
	for _, p.memory = range p.allowances() {
		// What is learnt from the prime suspect, or from a large block, may settle many small ones.
		for queue := [][]T{set[:min(1, len(set))], set}; len(queue) > 0 && !p.exhausted(); queue = queue[1:] {
			block := open(queue[0])
			if len(block) == 0 {
				continue
			}
			subset := except(set, block)
			switch s.probe(subset) {
			case infeasible:
				set = subset
				continue
			case feasible:
				needed[block[0]] = len(block) == 1
				for _, member := range s.lessons(subset, set, len(open(set))) {
					needed[member] = true
				}
			case undecided:
			}
			if half := len(block) / 2; half > 0 {
				queue = append(queue, block[half:], block[:half])
			}
		}
	}
	return set, len(open(set)) == 0
}

func (s shrinker[T]) lessons(subset, rest []T, open int) []T {
	// A few members are settled sooner by probing each.
	const few = 3
	if s.learn == nil || open < few {
		return nil
	}
	return s.learn(subset, rest)
}

// shortestPrefix returns a prefix of an infeasible list that is infeasible too, and the shortest if
// every probe is decided. The probes start small, since small ones are cheap.
func shortestPrefix[T any](list []T, probe func([]T) outcome) []T {
	low, high := 0, len(list)
	for step := 1; low+1 < high; step *= 4 {
		middle := low + min(step, (high-low)/2)
		step = min(step, high)
		if probe(list[:middle]) == infeasible {
			high = middle
		} else {
			low = middle
		}
	}
	return list[:high]
}
