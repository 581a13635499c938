package problem

import (
	"math"
	"slices"

	"example.com/compc/lang/model"
)

// Source returns the requirement that a conjunct most likely comes from: the one that mentions its
// letters and the fewest others, and of those the longest. Conjuncts are split and joined, so there
// need not be a true one. It counts no work.
func (p *Problem) Source(conjunct int, requirements []model.Requirement) (source *model.Requirement) {
	const perMissing = 1 << 16
	c := p.Automaton.Conjuncts[conjunct]
	letters, least := slices.Concat(c.Classes...), math.MaxInt
	for i := range requirements {
		r := &requirements[i]
		if r.Ensured != c.Ensured {
			continue
		}
		mentioned := p.alphabet.Mentioned(r.Formula)
		distance := len(mentioned)
		for _, letter := range letters {
			if _, found := slices.BinarySearch(mentioned, letter); !found {
				distance += perMissing
			}
		}
		if distance < least || distance == least && len(r.Span.Text()) > len(source.Span.Text()) {
			source, least = r, distance
		}
	}
	return source
}
