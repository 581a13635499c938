package graph

import (
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// sweepPatience is how many times over Saturate reads the rows before it indexes them.
const sweepPatience = 12

// Saturate calls try on the pending states until it accepts no more of them, and returns the rest
// in the same slice. Whether try accepts a state may change only when it accepts a successor.
//
// A few sweeps usually suffice and need no memory. Where they do not, a list of predecessors
// keeps the work from growing with the length of the longest path.
func (g *Graph) Saturate(b *budget.Budget, pending []int32, try func(s int32) bool) []int32 {
	for allowance := 0; len(pending) > 0; {
		work, rest := 0, pending[:0]
		for _, s := range pending {
			work += len(g.Rows[s]) + 1
			b.Tick(len(g.Rows[s])/2 + 1)
			if !try(s) {
				rest = append(rest, s)
			}
		}
		if len(rest) == len(pending) {
			break
		}
		// Sweeps alternate in direction, as nothing says which way the states are numbered.
		pending = rest
		slices.Reverse(pending)
		if allowance == 0 {
			allowance = sweepPatience*work + len(g.Rows)
		}
		allowance -= work
		if allowance <= 0 {
			return g.propagate(b, pending, try)
		}
	}
	return pending
}

func (g *Graph) propagate(b *budget.Budget, pending []int32, try func(s int32) bool) []int32 {
	b = b.Scope()
	defer b.Close()
	before := g.Predecessors(b, pending)
	accepted := budget.Make[bool](b, len(g.Rows))
	queue := budget.Make[int32](b, len(pending))[:0]
	visit := func(s int32) {
		if !accepted[s] {
			b.Tick(len(g.Rows[s]))
			accepted[s] = try(s)
			if accepted[s] {
				queue = append(queue, s)
			}
		}
	}
	for _, s := range pending {
		visit(s)
	}
	for i := 0; i < len(queue); i++ {
		for _, use := range before.Of(queue[i]) {
			visit(use.State)
		}
	}
	return slices.DeleteFunc(pending, func(s int32) bool { return accepted[s] })
}

// A Use is a choice, by its state and its offset in that state's row.
type Use struct {
	State, Offset int32
}

// Predecessors lists the choices that may lead to each state.
type Predecessors struct {
	start []int
	uses  []Use
}

// Of returns the choices that may lead to t.
func (p *Predecessors) Of(t int32) []Use { return p.uses[p.start[t]:p.start[t+1]] }

// Predecessors indexes the choices of the given states. Fail gets no list.
func (g *Graph) Predecessors(b *budget.Budget, states []int32) *Predecessors {
	start := budget.Make[int](b, len(g.Rows)+2)
	for _, s := range states {
		b.Tick(len(g.Rows[s]))
		for _, t := range g.Rows[s] {
			if t > Fail {
				start[t+2]++
			}
		}
	}
	for t := range g.Rows {
		start[t+2] += start[t+1]
	}
	uses := budget.Make[Use](b, start[len(start)-1])
	for _, s := range states {
		b.Tick(2 * len(g.Rows[s]))
		offset := 0
		for i, t := range g.Rows[s] {
			if t < 0 {
				offset = i
			} else if t > Fail {
				uses[start[t+1]] = Use{s, int32(offset)}
				start[t+1]++
			}
		}
	}
	return &Predecessors{start, uses}
}

// attract returns the least set that holds Goal and every state of within, if that is given,
// with a choice that passes the test.
func (g *Graph) attract(b *budget.Budget, within []bool, test func(c Choice, set []bool) bool) []bool {
	set := budget.Make[bool](b, len(g.Rows))
	set[Goal] = true
	pending := g.Select(b, func(s int32) bool { return within == nil || within[s] })
	defer budget.Free(b, pending)
	g.Saturate(b, pending, func(s int32) bool {
		for _, c := range g.Choices(s) {
			if test(c, set) {
				set[s] = true
				break
			}
		}
		return set[s]
	})
	return set
}

// Confine shrinks set until each of its states that has choices has one that stays within it and
// passes the test.
func (g *Graph) Confine(b *budget.Budget, set []bool, test func(s int32, c Choice) bool) {
	pending := g.Select(b, func(s int32) bool { return set[s] })
	defer budget.Free(b, pending)
	g.Saturate(b, pending, func(s int32) bool {
		for _, c := range g.Choices(s) {
			if c.Within(set) && test(s, c) {
				return false
			}
		}
		set[s] = false
		return true
	})
}

// Possible returns the states from which some run reaches Goal.
func (g *Graph) Possible(b *budget.Budget) []bool { return g.attract(b, nil, Choice.Meets) }

// AlmostSure returns the states from which Goal can be reached with probability 1: the greatest
// set within which it stays possible.
func (g *Graph) AlmostSure(b *budget.Budget, possible []bool) []bool {
	safe := budget.Append(b, nil, possible...)
	for {
		g.Confine(b, safe, func(int32, Choice) bool { return true })
		next := g.attract(b, safe, func(c Choice, set []bool) bool { return c.Meets(set) && c.Within(safe) })
		stable := slices.Equal(next, safe)
		budget.Free(b, safe)
		safe = next
		if stable {
			return safe
		}
	}
}

// Regions are the states from which Goal can be reached on some run, and almost surely.
type Regions struct {
	Possible, AlmostSure []bool
	// Safe tells that no choice can lead to a state from which Goal is out of reach.
	Safe bool
}

// Regions analyses the graph.
func (g *Graph) Regions(b *budget.Budget) Regions {
	possible := g.Possible(b)
	fails := func(row []int32) bool {
		b.Tick(len(row) / 4)
		return slices.Contains(row, Fail)
	}
	if !slices.Contains(possible[Goal:], false) && !slices.ContainsFunc(g.Rows, fails) {
		return Regions{possible, possible, true}
	}
	return Regions{possible, g.AlmostSure(b, possible), false}
}

// Verdict returns the verdict of a state, but AlmostSure where it is Realizable.
func (r Regions) Verdict(s int32) model.Verdict {
	switch {
	case r.AlmostSure[s]:
		return model.AlmostSure
	case r.Possible[s]:
		return model.Possible
	}
	return model.Impossible
}

// Realizable returns the states from which Goal can be reached whatever the outcomes.
func (g *Graph) Realizable(b *budget.Budget, r Regions) []bool {
	return g.attract(b, r.AlmostSure, Choice.Within)
}

// Verdict returns the verdict of a state.
func (g *Graph) Verdict(b *budget.Budget, r Regions, s int32) model.Verdict {
	b = b.Scope()
	defer b.Close()
	if r.AlmostSure[s] && g.Realizable(b, r)[s] {
		return model.Realizable
	}
	return r.Verdict(s)
}
