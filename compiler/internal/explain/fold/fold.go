// Package fold finds the stretches of a run that repeat back to back.
package fold

// maxPeriods bounds the periods that are tried at each place.
const maxPeriods = 64

// A Group is a single token, or a stretch that stands several times in a row.
type Group struct {
	// The group covers Times × Period tokens from Start. A single token has 1 for both.
	Start, Period, Times int
	// Body folds the first time through. It is nil for a single token.
	Body []Group
}

// Repeats folds a sequence greedily from its start, taking at each place the repeat that covers the
// most. The groups cover the sequence in order.
func Repeats(tokens []int) []Group {
	f := folder{tokens: tokens, next: make([]int, len(tokens)), first: map[int]int{}}
	for i := len(tokens) - 1; i >= 0; i-- {
		f.next[i] = len(tokens)
		if later, ok := f.first[tokens[i]]; ok {
			f.next[i] = later
		}
		f.first[tokens[i]] = i
	}
	return f.fold(0, len(tokens))
}

type folder struct {
	tokens []int
	// next has the next place of the token at each place, and first the first place of each token.
	next  []int
	first map[int]int
}

func (f *folder) fold(start, end int) []Group {
	var groups []Group
	// matched tells, by period, up to where each token is known to equal the one a period later.
	matched := map[int]int{}
	for at := start; at < end; {
		best := Group{Start: at, Period: 1, Times: 1}
		for later, tried := f.next[at], 0; 2*later-at <= end && tried < maxPeriods; later, tried = f.next[later], tried+1 {
			period := later - at
			until := max(at, matched[period])
			for until+period < end && f.tokens[until] == f.tokens[until+period] {
				until++
			}
			matched[period] = until
			if times := (until-at)/period + 1; times > 1 && times*period > best.Times*best.Period {
				best.Period, best.Times = period, times
			}
		}
		if best.Times > 1 {
			best.Start = f.align(at, (matched[best.Period]-at)%best.Period)
			best.Body = f.fold(best.Start, best.Start+best.Period)
			groups = append(groups, f.fold(at, best.Start)...)
		}
		groups = append(groups, best)
		at = best.Start + best.Times*best.Period
	}
	return groups
}

// align picks the start of a repeat that may slide by so much: the token that the sequence has
// earliest, since that is where a round begins.
func (f *folder) align(start, slack int) int {
	best := start
	for at := start + 1; at <= start+slack; at++ {
		if f.first[f.tokens[at]] < f.first[f.tokens[best]] {
			best = at
		}
	}
	return best
}
