package conflict

import "slices"

// An outcome is what a probe found out about a task.
type outcome int

const (
	undecided outcome = iota
	feasible
	infeasible
)

// shrink drops what it can from a set of restrictions that cannot be met together. It tries to drop
// a whole block, and halves the block if that fails, so k of n restrictions take O(k·log(n/k))
// probes. Whenever it stops, the rest is still infeasible.
//
// A probe that takes much memory is put off until the cheap ones have made the set smaller. The
// result is minimal if each of its members was proven to be needed.
func shrink[T any](p *prober, set []T, probe func([]T) outcome) (rest []T, minimal bool) {
	s := &shrinker[T]{prober: p, set: set, probe: probe, fates: make([]outcome, len(set))}
	for _, memory := range p.allowances() {
		p.memory = memory
		var open []int
		for i, fate := range s.fates {
			if fate == undecided {
				open = append(open, i)
			}
		}
		s.drop(open, undecided)
	}
	return s.without(nil), !slices.Contains(s.fates, undecided)
}

type shrinker[T any] struct {
	prober *prober
	set    []T
	probe  func([]T) outcome
	// fates tells what the set was without each member: infeasible means that it is dropped.
	fates []outcome
}

// without returns the members that are neither dropped nor in a block, which is sorted.
func (s *shrinker[T]) without(block []int) []T {
	rest := make([]T, 0, len(s.set))
	for i, member := range s.set {
		if len(block) > 0 && block[0] == i {
			block = block[1:]
		} else if s.fates[i] != infeasible {
			rest = append(rest, member)
		}
	}
	return rest
}

// drop reports whether the whole block went. It takes what is known of the set without the block.
func (s *shrinker[T]) drop(block []int, known outcome) bool {
	if len(block) == 0 || s.prober.ctx.Err() != nil {
		return false
	}
	if known == undecided {
		known = s.probe(s.without(block))
	}
	if known == infeasible || len(block) == 1 {
		for _, i := range block {
			s.fates[i] = known
		}
		return known == infeasible
	}
	// The later half goes first, so that the conflict is found among the earliest members.
	early, late := block[:len(block)/2], block[len(block)/2:]
	if !s.drop(late, undecided) {
		s.drop(early, undecided)
		return false
	}
	return s.drop(early, known)
}
