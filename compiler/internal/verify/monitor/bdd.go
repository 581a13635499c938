package monitor

import "example.com/compc/solver/budget"

// A bdd is a Boolean function of obligations, as a reduced ordered decision diagram. Equal
// functions are equal numbers.
type bdd int32

const (
	never bdd = iota
	always
)

// A decision is low where its obligation is unmet and high where it is met. Greater terms are
// nearer the root.
type decision struct {
	obligation termID
	low, high  bdd
}

type diagrams struct {
	budget    *budget.Budget
	decisions []decision
	// unmet is each function's value where no obligation is met.
	unmet  []bool
	unique map[decision]bdd
	chosen map[[3]bdd]bdd
}

func newDiagrams(b *budget.Budget) diagrams {
	return diagrams{
		budget:    b,
		decisions: []decision{{-1, never, never}, {-1, always, always}},
		unmet:     []bool{false, true},
		unique:    map[decision]bdd{},
		chosen:    map[[3]bdd]bdd{},
	}
}

func (d *diagrams) decide(obligation termID, low, high bdd) bdd {
	if low == high {
		return low
	}
	key := decision{obligation, low, high}
	f, ok := d.unique[key]
	if !ok {
		d.budget.Reserve(budget.MapEntry)
		d.budget.Tick(budget.Lookup)
		f = bdd(len(d.decisions))
		d.decisions, d.unmet, d.unique[key] = append(d.decisions, key), append(d.unmet, d.unmet[low]), f
	}
	return f
}

func (d *diagrams) oblige(t termID) bdd { return d.decide(t, never, always) }

// choose returns "if f then g else h".
func (d *diagrams) choose(f, g, h bdd) bdd {
	switch {
	case f == always || g == h:
		return g
	case f == never:
		return h
	case (g == always || g == f) && (h == never || h == f):
		return f
	}
	top := max(d.decisions[f].obligation, d.decisions[g].obligation, d.decisions[h].obligation)
	f0, f1 := d.split(f, top)
	g0, g1 := d.split(g, top)
	h0, h1 := d.split(h, top)
	if f0 <= always && f1 <= always {
		// Neither branch recurs, so there is nothing worth remembering.
		return d.decide(top, d.choose(f0, g0, h0), d.choose(f1, g1, h1))
	}
	key := [3]bdd{f, g, h}
	result, ok := d.chosen[key]
	if !ok {
		result = d.decide(top, d.choose(f0, g0, h0), d.choose(f1, g1, h1))
		budget.Put(d.budget, d.chosen, key, result)
	}
	return result
}

func (d *diagrams) split(f bdd, obligation termID) (low, high bdd) {
	if node := d.decisions[f]; node.obligation == obligation {
		return node.low, node.high
	}
	return f, f
}
