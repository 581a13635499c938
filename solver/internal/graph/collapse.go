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
	q.findEndComponents(b, g.Filter(b, func(_ int32, c Choice) bool { return isFree[c.Label()] }))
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

// findEndComponents drops choices that leave their strongly connected component until none does.
func (q *Quotient) findEndComponents(b *budget.Budget, inner *Graph) {
	n := len(inner.Rows)
	q.leader = budget.Make[int32](b, n)
	inside := budget.Make[bool](b, n)
	hasChoices := func(int32) bool { return true }
	var previous *budget.Budget
	for size := inner.Size(); ; {
		round, scratch := b.Scope(), b.Scope()
		for s := range q.leader {
			q.leader[s], inside[s] = int32(s), len(inner.Rows[s]) > 0
		}
		for component := range FindComponents(scratch, n, inner.Select(scratch, hasChoices), inner.Row).All() {
			for _, s := range component {
				q.leader[s] = component[len(component)-1]
			}
		}
		inner.Confine(scratch, inside, q.stays)
		inner = inner.Filter(round, func(s int32, c Choice) bool { return inside[s] && c.Within(inside) && q.stays(s, c) })
		scratch.Close()
		if previous != nil {
			previous.Close()
		}
		previous = round
		last := size
		size = inner.Size()
		if size == last {
			b.Adopt(round)
			q.inner, q.members = inner, inner.Select(b, hasChoices)
			return
		}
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
			scratch.Tick(budget.Lookup)
			scratch.Reserve(budget.MapEntry + 4*len(c))
			exits[exitKey(s, c)] = true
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
