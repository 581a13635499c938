package automaton

import (
	"math"
	"slices"

	"example.com/compc/solver/budget"
)

// Comparing runs may take work quadratic in a conjunct's states. So each conjunct has an allowance,
// in proportion to its table but bounded, after which whatever is not known yet counts as false.
const (
	minAllowance = 1 << 15
	maxAllowance = 1 << 19
)

// A pair is the states in which two runs of a conjunct are, with a place that a test may need.
type pair struct {
	x, y, place int32
}

// An invariant is a claim about pairs that holds of one if it passes a check and the claim holds of
// all those that follow it.
type invariant struct {
	// check calls follow with each pair that follows p.
	check func(p pair, follow func(pair)) bool
	known map[pair]bool
}

// comparisons is what is known about pairs of runs of a whole conjunct.
type comparisons struct {
	*Conjunct
	budget    *budget.Budget
	allowance int
	// leaving has, by state, the classes that do not lead back to it.
	leaving [][]int32
	// shortest has, by state, the length of a shortest accepted trace.
	shortest []int32
	// ordered tells that a state accepts all that those with a longer shortest trace do, as in a
	// sequence or a count.
	ordered   bool
	inclusion invariant
	// invariants has the others, by a text that describes them.
	invariants map[string]*invariant
}

func (c *Conjunct) compared(b *budget.Budget) *comparisons {
	if c.comparisons != nil {
		return c.comparisons
	}
	n := len(c.Accepting)
	m := &comparisons{
		Conjunct: c, budget: b, allowance: min(minAllowance+32*len(c.Next), maxAllowance),
		leaving: budget.Make[[]int32](b, n), shortest: budget.Make[int32](b, n),
	}
	b.Reserve(256)
	for s := range int32(n) {
		for class, t := range c.Row(s) {
			if t != s {
				m.leaving[s] = budget.Append(b, m.leaving[s], int32(class))
			}
		}
		if !c.Accepting[s] {
			m.shortest[s] = math.MaxInt32 - 1
		}
	}
	c.settle(b, func(s int32) bool {
		before := m.shortest[s]
		for _, class := range m.leaving[s] {
			if t := c.Row(s)[class]; t != Dead {
				m.shortest[s] = min(m.shortest[s], m.shortest[t]+1)
			}
		}
		return m.shortest[s] < before
	})
	m.ordered = m.isOrdered()
	m.inclusion.check = func(p pair, follow func(pair)) bool {
		m.together(p, nil, func(next pair) {
			if next.x != next.y {
				follow(next)
			}
		})
		return m.noFurther(p.y, p.x)
	}
	c.comparisons = m
	return m
}

// isOrdered checks that the lengths differ, and that no class turns the order of two neighbours.
func (m *comparisons) isOrdered() bool {
	byLength := slices.Repeat([]int32{Dead}, len(m.shortest))
	for s, length := range m.shortest {
		if int(length) >= len(byLength) || byLength[length] != Dead {
			return false
		}
		byLength[length] = int32(s)
	}
	for i := 1; i < len(byLength); i++ {
		nearer, further := byLength[i-1], byLength[i]
		for _, class := range slices.Concat(m.leaving[nearer], m.leaving[further]) {
			if !m.noFurther(m.after(nearer, class), m.after(further, class)) {
				return false
			}
		}
	}
	return true
}

// noFurther reports whether y has an accepted trace that is as short as any of x.
func (m *comparisons) noFurther(y, x int32) bool {
	return x == Dead || y != Dead && m.shortest[y] <= m.shortest[x]
}

// invariant returns the one with a description, which check must be the same for.
func (m *comparisons) invariant(description string, check func(p pair, follow func(pair)) bool) *invariant {
	if m.invariants == nil {
		m.invariants = map[string]*invariant{}
	}
	if m.invariants[description] == nil {
		m.budget.Reserve(2*budget.MapEntry + len(description))
		m.invariants[description] = &invariant{check: check}
	}
	return m.invariants[description]
}

// after is the successor of a state that may be Dead.
func (m *comparisons) after(state, class int32) int32 {
	if state == Dead {
		return Dead
	}
	return m.Row(state)[class]
}

// together follows the pairs in which both runs have read one more class, other than the excluded
// ones, and the first run is alive.
func (m *comparisons) together(p pair, excluded []int32, follow func(pair)) {
	for _, s := range []int32{p.y, p.x} {
		if s == Dead {
			continue
		}
		m.allowance -= len(m.leaving[s]) / 4
		m.budget.Tick(4 * len(m.leaving[s]))
		for _, class := range m.leaving[s] {
			next := pair{m.after(p.x, class), m.after(p.y, class), p.place}
			// Every claim that holds of p holds when the second run accepts more.
			implied := m.ordered && next.x == p.x && m.noFurther(next.y, p.y)
			if next.x != Dead && !implied && !isListed(excluded, class) {
				follow(next)
			}
		}
	}
}

// holds reports true only if an invariant holds of a pair.
func (m *comparisons) holds(claim *invariant, start pair) bool {
	if result, known := claim.known[start]; known || m.allowance <= 0 {
		return result
	}
	if claim.known == nil {
		claim.known = map[pair]bool{}
	}
	// Pairs count as true while they are explored, and stay so if none fails.
	var assumed, stack []pair
	ok := true
	follow := func(p pair) {
		m.budget.Tick(budget.Lookup)
		result, known := claim.known[p]
		if known {
			ok = ok && result
			return
		}
		m.budget.Reserve(budget.MapEntry)
		m.allowance--
		claim.known[p], assumed, stack = true, append(assumed, p), append(stack, p)
	}
	follow(start)
	for ok && len(stack) > 0 {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		passed := claim.check(p, follow)
		ok = ok && passed && m.allowance > 0
	}
	if !ok {
		for _, p := range assumed[1:] {
			delete(claim.known, p)
		}
		m.budget.Release(budget.MapEntry * len(assumed[1:]))
		claim.known[start] = false
	}
	return ok
}

// includes reports true only if every trace that is accepted from x is accepted from y.
func (m *comparisons) includes(x, y int32) bool {
	return m.noFurther(y, x) && (x == Dead || x == y || m.ordered || m.holds(&m.inclusion, pair{x: x, y: y}))
}

// acceptsToo reports whether the second run of a pair may end if the first one may.
func (m *comparisons) acceptsToo(p pair) bool {
	return !m.Accepting[p.x] || p.y != Dead && m.Accepting[p.y]
}

// classesWithin lists the classes of a conjunct that have none but some distinct letters.
func (a *Automaton) classesWithin(conjunct int32, letters []int32) (classes []int32) {
	count := map[int32]int{}
	for _, letter := range letters {
		a.budget.Tick(budget.Lookup)
		class := a.class(conjunct, letter)
		count[class]++
		if class != 0 && count[class] == len(a.Conjuncts[conjunct].Classes[class]) {
			classes = append(classes, class)
		}
	}
	slices.Sort(classes)
	return classes
}
