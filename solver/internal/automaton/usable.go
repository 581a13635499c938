package automaton

import "slices"

// A pending set of several letters may be lost though no conjunct forbids all of it: each letter
// can be forbidden by another conjunct, or imply a set that is lost in turn.

// choicesOpen reports false if a pending set has no letter that may yet occur.
func (l *Landmarks) choicesOpen() bool {
	clear(l.examined)
	return !slices.ContainsFunc(l.pending, func(set int32) bool { return len(l.Sets[set]) > 1 && l.lost(set) })
}

func (l *Landmarks) lost(set int32) bool { return !slices.ContainsFunc(l.Sets[set], l.usable) }

// usable reports false only if the letter is in no accepted trace from the visited state. A letter
// counts as usable while its own implications are followed, which errs on the safe side.
func (l *Landmarks) usable(letter int32) bool {
	if !l.examined[letter] {
		mentions := l.automaton.mentions[letter]
		l.automaton.budget.Tick(2 * len(mentions))
		l.examined[letter], l.ruledOut[letter] = true, false
		l.ruledOut[letter] = slices.ContainsFunc(mentions, l.bars) || slices.ContainsFunc(mentions, l.impliesLost)
	}
	return !l.ruledOut[letter]
}

func (l *Landmarks) bars(m mention) bool {
	d := &l.tables[m.conjunct]
	return d.small && l.rules[d.firstRule+m.class].barred
}

func (l *Landmarks) impliesLost(m mention) bool {
	d := &l.tables[m.conjunct]
	return d.small && slices.ContainsFunc(l.rules[d.firstRule+m.class].implied, l.lost)
}
