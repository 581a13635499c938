package graph

import (
	"encoding/binary"
	"slices"

	"example.com/compc/solver/budget"
)

// A Quotient is a graph in which no policy can circle for ever on free choices.
//
// An end component is a set of states with free choices that stay inside it and connect it. All
// its states have the same value, since each can reach the others for nothing. So one of them, the
// leader, gets every choice that may leave, and the others get a Link to the leader.
type Quotient struct {
	*Graph
	original *Graph
	inner    *Graph  // the free choices that stay inside their end component
	members  []int32 // the states of all end components
	leader   []int32
	isFree   []bool // by label
}

// Collapse returns the quotient of g by the maximal end components of its free choices.
func Collapse(b *budget.Budget, g *Graph) *Quotient {
	isFree := make([]bool, len(g.Labels))
	q := &Quotient{Graph: g, original: g, isFree: isFree}
	for i := range g.Labels {
		isFree[i] = g.Labels[i].Free()
	}
	if !slices.Contains(isFree[Link+1:], true) {
		return q
	}
	q.findEndComponents(b)
	if len(q.members) == 0 {
		return q
	}
	q.Graph = g.Clone(b)
	links := budget.Make[int32](b, 2*len(q.members))[:0]
	for _, s := range q.members {
		q.Rows[s] = nil
		if q.leader[s] != s {
			links = append(links, ^Link, q.leader[s])
			q.Rows[s] = links[len(links)-2:]
		}
	}
	for _, s := range slices.Backward(q.members) {
		b.Tick(len(g.Rows[s]))
		for _, c := range g.Choices(s) {
			if leader := q.leader[s]; !q.stays(s, c) {
				q.Rows[leader] = budget.Append(b, q.Rows[leader], c...)
			}
		}
	}
	return q
}

// Leader returns the state that has the choices of s.
func (q *Quotient) Leader(s int32) int32 {
	if q.leader == nil {
		return s
	}
	return q.leader[s]
}

func (q *Quotient) stays(s int32, c Choice) bool {
	return !slices.ContainsFunc(c.Targets(), func(t int32) bool { return q.leader[t] != q.leader[s] })
}

// findEndComponents drops free choices that leave their strongly connected component until none does.
func (q *Quotient) findEndComponents(b *budget.Budget) {
	inner, n := q.original, len(q.Rows)
	inside := budget.Make[bool](b, n)
	defer budget.Free(b, inside)
	for s, row := range inner.Rows {
		inside[s] = len(row) > 0
	}
	// Most graphs have no state that free choices can keep from stopping, which is quick to find.
	keep := func(_ int32, c Choice) bool { return q.isFree[c.Label()] }
	inner.Confine(b, inside, keep)
	if !slices.Contains(inside, true) {
		return
	}
	confined := func(s int32, c Choice) bool { return inside[s] && c.Within(inside) && keep(s, c) }
	hasChoices := func(int32) bool { return true }
	q.leader = budget.Make[int32](b, n)
	previous := b.Scope()
	for size := 0; ; {
		round := b.Scope()
		inner = inner.Filter(round, confined)
		previous.Close()
		previous = round
		if inner.Size() == size {
			q.inner, q.members = inner.Extract(b, confined), inner.Select(b, hasChoices)
			round.Close()
			return
		}
		size = inner.Size()
		for s := range q.leader {
			q.leader[s] = int32(s)
		}
		for component := range FindComponents(round, n, inner.Select(round, hasChoices), inner.Row).All() {
			for _, s := range component {
				q.leader[s] = component[len(component)-1]
			}
		}
		keep = q.stays
		inner.Confine(round, inside, keep)
	}
}

// Expand turns some of the quotient's choices into the choices of the original graph that make
// them: the same ones, and the free moves within an end component.
func (q *Quotient) Expand(b *budget.Budget, part *Graph) *Graph {
	if len(q.members) == 0 {
		return part
	}
	scratch := b.Scope()
	defer scratch.Close()
	exits := map[string]bool{}
	for _, s := range q.members {
		for _, c := range part.Choices(s) {
			scratch.Reserve(4 * len(c))
			budget.Put(scratch, exits, exitKey(s, c), true)
		}
	}
	expanded := part.Clone(b)
	for _, s := range q.members {
		expanded.Rows[s] = nil
		if len(part.Rows[q.leader[s]]) == 0 {
			continue
		}
		for _, c := range q.original.Choices(s) {
			b.Tick(budget.Lookup)
			if q.isFree[c.Label()] && q.stays(s, c) || exits[exitKey(q.leader[s], c)] {
				expanded.Rows[s] = budget.Append(b, expanded.Rows[s], c...)
			}
		}
	}
	return expanded
}

func exitKey(leader int32, c Choice) string {
	key := binary.LittleEndian.AppendUint32(nil, uint32(leader))
	for _, word := range c {
		key = binary.LittleEndian.AppendUint32(key, uint32(word))
	}
	return string(key)
}

// Lift turns a policy of the quotient into one of the original graph. Within an end component it
// makes for the state that owns the leader's choice.
func (q *Quotient) Lift(b *budget.Budget, policy Policy) Policy {
	if len(q.members) == 0 {
		return policy
	}
	lifted := budget.Make[Choice](b, len(q.Rows))
	settled := budget.Make[bool](b, len(q.Rows))
	var pending []int32
	for _, s := range q.members {
		exit := policy(q.leader[s])
		if exit == nil {
			continue
		}
		if q.original.Find(s, func(c Choice) bool { return slices.Equal(c, exit) }) >= 0 {
			lifted[s], settled[s] = exit, true
		} else {
			pending = budget.Append(b, pending, s)
		}
	}
	q.inner.Saturate(b, pending, func(s int32) bool {
		if offset := q.inner.Find(s, func(c Choice) bool { return c.Meets(settled) }); offset >= 0 {
			lifted[s], settled[s] = q.inner.At(s, offset), true
		}
		return settled[s]
	})
	return func(s int32) Choice {
		if len(q.inner.Rows[s]) > 0 {
			return lifted[s]
		}
		return policy(s)
	}
}
