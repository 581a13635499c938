package lagrange

import (
	"fmt"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem"
)

// This file finds chains. Each is proven of some conjuncts or of one service, and so holds of every
// successful run.

// A finder keeps, for each job, how often it is known to be demanded.
type finder struct {
	*chains
	budget    *budget.Budget
	automaton *automaton.Automaton
	offerers  [][]*problem.Unit // by letter
	counts    []*count
	countOf   map[string]*count
	// raised lists the counts whose consequences are yet to be drawn.
	raised []*count
}

type count struct {
	letters []int32
	// demanded is what is known, and chained is the most that one chain has.
	demanded, chained int
}

// maxConsequences bounds how often each count is followed up, since counts that raise each other
// in a circle would go on for ever.
const maxConsequences = 4

// findChains needs all the units, or none.
func findChains(b *budget.Budget, a *automaton.Automaton, landmarks *automaton.Landmarks, units []*problem.Unit) *chains {
	f := &finder{chains: &chains{places: make([][]place, a.Letters)}, budget: b, automaton: a, countOf: map[string]*count{}}
	f.offerers = make([][]*problem.Unit, a.Letters)
	for _, unit := range units {
		for _, letter := range unit.Letters {
			f.offerers[letter] = append(f.offerers[letter], unit)
		}
	}
	landmarks.Visit(a.Start)
	for set, urgency := range landmarks.Urgency {
		if urgency > 0 {
			f.raise(landmarks.Sets[set], 1)
		}
	}
	ordered := make([]bool, len(a.Conjuncts))
	for _, group := range f.orderings() {
		if forced := f.addOrder(f.language(group)); forced {
			for _, c := range group {
				ordered[c] = true
			}
		}
	}
	for i, c := range a.Conjuncts {
		if c.Whole() && !ordered[i] && !c.Accepting[0] {
			l := f.language([]int{i})
			if forced := f.addOrder(l); !forced {
				f.addCounts(l)
			}
		}
	}
	for i := 0; i < len(f.raised) && i < maxConsequences*len(f.counts); i++ {
		f.follow(f.raised[i])
	}
	slices.SortStableFunc(f.counts, func(x, y *count) int { return len(x.letters) - len(y.letters) })
	for _, c := range f.counts {
		if c.demanded > c.chained && c.demanded > f.implied(b, c.letters) {
			f.add(b, slices.Repeat([][]int32{c.letters}, c.demanded))
		}
	}
	return f.chains
}

func (f *finder) count(letters []int32) *count {
	f.budget.Tick(64 * len(letters))
	key := fmt.Sprint(letters)
	if f.countOf[key] == nil {
		f.countOf[key] = &count{letters: letters}
		f.counts = append(f.counts, f.countOf[key])
	}
	return f.countOf[key]
}

func (f *finder) raise(letters []int32, demanded int) {
	if c := f.count(letters); demanded > c.demanded {
		c.demanded = demanded
		if demanded > 1 {
			f.raised = append(f.raised, c)
		}
	}
}

func (f *finder) language(conjuncts []int, more ...*automaton.DFA) *language {
	for _, c := range conjuncts {
		more = append(more, f.automaton.Conjuncts[c].DFA)
	}
	return newLanguage(f.budget, more, f.automaton.Letters)
}

// orderings returns the connected sets of several conjuncts that speak only of demanded jobs.
// Together those may fix an order that none fixes alone, as a list of precedences does.
func (f *finder) orderings() (groups [][]int) {
	conjuncts := f.automaton.Conjuncts
	demanded := make([]bool, f.automaton.Letters)
	for _, c := range f.counts {
		for _, letter := range c.letters {
			demanded[letter] = true
		}
	}
	open := make([]bool, len(conjuncts))
	for i, c := range conjuncts {
		open[i] = c.Whole()
		for class := 1; open[i] && class < len(c.Classes); class++ {
			open[i] = demanded[c.Classes[class][0]] || inert(c.DFA, class)
		}
	}
	for first := range conjuncts {
		if !open[first] {
			continue
		}
		group := []int{first}
		open[first] = false
		for i := 0; i < len(group); i++ {
			for _, letter := range slices.Concat(conjuncts[group[i]].Classes...) {
				if !demanded[letter] {
					continue
				}
				demanded[letter] = false
				for _, c := range f.automaton.Naming([]int32{letter}) {
					if open[c] {
						open[c], group = false, append(group, c)
					}
				}
			}
		}
		if len(group) > 1 {
			groups = append(groups, group)
		}
	}
	return groups
}

// inert reports whether a class of letters never changes a DFA's state.
func inert(d *automaton.DFA, class int) bool {
	for s := range int32(len(d.Accepting)) {
		if d.Row(s)[class] != s {
			return false
		}
	}
	return true
}

// addOrder reports whether a shortest trace of a language, which may be nil, is a chain. It adds
// the chain if that has several jobs, and more of some job than any chain before.
func (f *finder) addOrder(l *language) bool {
	if l == nil {
		return false
	}
	jobs := l.shortest()
	if len(jobs) < 2 || l.forced(jobs) < len(jobs) {
		return false
	}
	occurrences, informative := map[*count]int{}, false
	for _, letters := range jobs {
		occurrences[f.count(letters)]++
	}
	for _, letters := range jobs {
		c := f.count(letters)
		informative = informative || occurrences[c] > c.chained
		c.chained = max(c.chained, occurrences[c])
		f.raise(letters, occurrences[c])
	}
	if informative {
		f.add(f.budget, jobs)
	}
	return true
}

// addCounts notes how often a language, which may be nil, demands each job of a shortest trace.
func (f *finder) addCounts(l *language) {
	if l == nil {
		return
	}
	if letters := l.opening(); letters != nil {
		f.raise(letters, 1)
	}
	jobs := l.shortest()
	seen := map[*count]bool{}
	for _, letters := range jobs {
		if c := f.count(letters); !seen[c] {
			seen[c] = true
			f.raise(letters, l.forced(slices.Repeat([][]int32{letters}, len(jobs))))
		}
	}
}

// follow draws what a count implies through each conjunct that names its letters, as twenty parts
// out of a line mean twenty parts into it, and through the one service that offers them, if one does.
func (f *finder) follow(c *count) {
	var units []*problem.Unit
	for _, letter := range c.letters {
		units = append(units, f.offerers[letter]...)
	}
	if units := slices.Compact(units); len(units) == 1 {
		f.addCounts(unitLanguage(f.budget, units[0], c.letters, c.demanded))
	}
	for _, conjunct := range f.automaton.Naming(c.letters) {
		if len(f.automaton.Conjuncts[conjunct].Classes) > 2 {
			f.addCounts(f.language([]int{conjunct}, counter(c.letters, c.demanded)))
		}
	}
}
