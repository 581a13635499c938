package automaton

import "slices"

// A pending set of several letters may be lost though no conjunct forbids all of it: each letter
// can be forbidden by another conjunct, or imply a set that is lost in turn.

// choicesOpen reports false if a pending set has no letter that may yet occur.
func (l *Landmarks) choicesOpen() bool {
	l.visits++
	for _, set := range l.pending {
		if len(l.Sets[set]) > 1 && !l.open(set) {
			return false
		}
	}
	return true
}

func (l *Landmarks) open(set int32) bool { return slices.ContainsFunc(l.Sets[set], l.usable) }

// usable reports false only if the letter is in no accepted trace from the visited state. A letter
// counts as usable while its own implications are followed, which errs on the safe side.
func (l *Landmarks) usable(letter int32) bool {
	known := &l.usability[letter]
	if known.visit == l.visits {
		return known.usable
	}
	known.visit, known.usable = l.visits, true
	a := l.automaton
	a.budget.Tick(2 * len(a.mentions[letter]))
	for _, m := range a.mentions[letter] {
		if d := &l.tables[m.conjunct]; d.small && l.rules[d.firstRule+m.class].barred {
			known.usable = false
			return false
		}
	}
	for _, m := range a.mentions[letter] {
		if d := &l.tables[m.conjunct]; d.small {
			for _, set := range l.rules[d.firstRule+m.class].implied {
				if !l.open(set) {
					known.usable = false
					return false
				}
			}
		}
	}
	return true
}

// A usability is what a visit has found out about a letter.
type usability struct {
	visit  int64
	usable bool
}
