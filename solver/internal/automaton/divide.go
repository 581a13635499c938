package automaton

import (
	"encoding/binary"
	"slices"

	"example.com/compc/solver/budget"
)

const (
	// distributeDepth bounds the copying that moving conjunctions outward can cause.
	distributeDepth = 3
	// joinStates bounds the product of conjuncts that are joined again.
	joinStates = 64
)

// divide returns deterministic automata for the conjunction of roots.
func divide(o *obligations, roots []term) []*Conjunct {
	var parts []part
	for _, f := range o.conjuncts(roots, distributeDepth) {
		if c := newLazy(o, f).complete(); !c.Whole() || !c.Universal() {
			letters := slices.DeleteFunc(slices.Concat(c.Classes...), func(letter int32) bool { return letter == Hidden })
			parts = append(parts, part{c, f, letters})
		}
	}
	parts = joinAlike(o, parts)
	joinChained(o, parts)
	var conjuncts []*Conjunct
	for _, p := range parts {
		if p.Conjunct != nil {
			conjuncts = append(conjuncts, p.Conjunct)
		}
	}
	return conjuncts
}

type part struct {
	*Conjunct
	term    term
	letters []int32
}

// joinAlike conjoins small conjuncts that name the same letters, as the parts of one template do.
// Apart they allow what none of the task's traces has, and so hide which moves commute.
func joinAlike(o *obligations, parts []part) (joined []part) {
	hostOf := map[string]int{}
	var key []byte
	for _, p := range parts {
		if !p.Whole() || len(p.letters) < 2 {
			joined = append(joined, p)
			continue
		}
		key = key[:0]
		for _, letter := range slices.Sorted(slices.Values(p.letters)) {
			key = binary.AppendUvarint(key, uint64(letter))
		}
		o.budget.Tick(budget.Lookup + 4*len(p.letters))
		if at, found := hostOf[string(key)]; found && joined[at].canTake(p) {
			host := &joined[at]
			whole := newWhole(o.budget, intersect(o.budget, host.DFA, p.DFA))
			whole.ownIgnored = p.ownIgnored
			host.Conjunct, host.term = whole, o.join(both, host.term, p.term)
			continue
		}
		hostOf[string(key)], joined = len(joined), append(joined, p)
	}
	return joined
}

// canTake reports whether the product of two whole parts is small, and Hidden means the same in both.
func (p part) canTake(guest part) bool {
	states := len(p.Accepting) * len(guest.Accepting)
	return 0 < states && states <= joinStates && slices.Equal(p.ownIgnored, guest.ownIgnored)
}

// joinChained conjoins each small conjunct that speaks of the next step with the others of that
// kind that name no further letters. Apart they hide what they imply: only !b and G(X b -> a)
// together say that b needs a.
func joinChained(o *obligations, parts []part) {
	var hosts []int
	naming := map[int32][]int{}
	for i, p := range parts {
		if p.Whole() && p.readsUnnamed && len(p.letters) > 0 && len(p.Accepting) < joinStates {
			hosts, naming[p.letters[0]] = append(hosts, i), append(naming[p.letters[0]], i)
		}
	}
	slices.SortStableFunc(hosts, func(i, j int) int { return len(parts[j].letters) - len(parts[i].letters) })
	original := slices.Clone(parts)
	for _, i := range hosts {
		host := &parts[i]
		if host.Conjunct == nil {
			continue
		}
		var guests []int
		joined, states := host.term, len(host.Accepting)
		foreign := func(letter int32) bool { return !slices.Contains(host.letters, letter) }
		for _, letter := range host.letters {
			o.budget.Tick(len(naming[letter]) * len(host.letters))
			for _, j := range naming[letter] {
				// A guest gives up its own place, so it must not be a host that has taken in others.
				guest := original[j]
				if j != i && parts[j].term == guest.term && states*len(guest.Accepting) <= joinStates && !slices.ContainsFunc(guest.letters, foreign) {
					joined, states, guests = o.join(both, joined, guest.term), states*len(guest.Accepting), append(guests, j)
				}
			}
		}
		if guests != nil {
			host.Conjunct, host.term = newLazy(o, joined).complete(), joined
		}
		for _, j := range guests {
			parts[j].Conjunct = nil
		}
	}
}

// conjuncts splits the conjunction of roots into distinct terms. It also moves a conjunction out
// of up to depth operators that distribute over it, so that G(f & g) makes two small automata.
func (t *terms) conjuncts(roots []term, depth int) []term {
	var parts []term
	seen := map[term]bool{trueTerm: true}
	var visit func(term)
	visit = func(f term) {
		if seen[f] {
			return
		}
		seen[f] = true
		t.budget.Tick(budget.Lookup)
		if s := t.shapes[f]; s.kind == both {
			visit(s.left)
			visit(s.right)
		} else {
			parts = append(parts, t.distribute(f, depth)...)
		}
	}
	for _, root := range roots {
		visit(root)
	}
	return parts
}

func (t *terms) distribute(f term, depth int) []term {
	s := t.shapes[f]
	literal := func(g term) bool { return t.shapes[g].kind == is || t.shapes[g].kind == isNot }
	var operand *term
	switch {
	case depth == 0:
	case s.kind == release, s.kind == either && literal(s.left):
		operand = &s.right
	case s.kind == next, s.kind == weakNext, s.kind == until, s.kind == either && literal(s.right):
		operand = &s.left
	}
	if operand == nil {
		return []term{f}
	}
	parts := t.conjuncts([]term{*operand}, depth-1)
	if len(parts) < 2 {
		return []term{f}
	}
	for i, part := range parts {
		*operand = part
		parts[i] = t.make(s)
	}
	return parts
}
