package automaton

import (
	"math"
	"slices"

	"example.com/compc/solver/budget"
)

// An obligation is what the rest of a trace must meet: a monotone Boolean function of temporal
// terms, kept as a reduced ordered decision diagram. Equal functions are one obligation, so a
// formula has finitely many. See deferred.go for the diagrams that would be too large.
type obligation int32

const (
	never obligation = iota
	always
)

// A decision is low | test & high. Inner terms are tested first, so that a step into a nested
// formula adds one node on top of the diagram that it had.
type decision struct {
	test      term
	low, high obligation
}

type combination struct {
	f, g obligation
	and  bool
}

type reading struct {
	of   int32
	step atomSet
}

type obligations struct {
	*terms
	nodes     []decision
	unique    map[decision]obligation
	combined  map[combination]obligation
	promised  map[term]obligation
	termAfter map[reading]obligation
	nodeAfter map[reading]obligation
	deferrals
	// The entries of the maps and the terms that were unfolded measure the work so far.
	entries, unfolded int
}

func newObligations(t *terms) *obligations {
	return &obligations{
		terms: t, nodes: make([]decision, 2), unique: map[decision]obligation{},
		combined: map[combination]obligation{}, promised: map[term]obligation{},
		termAfter: map[reading]obligation{}, nodeAfter: map[reading]obligation{},
		deferrals: deferrals{depths: make([]uint8, 2), stopAt: math.MaxInt},
	}
}

// remember adds an entry to one of the maps.
func remember[K comparable, V any](o *obligations, m map[K]V, key K, value V) {
	o.entries++
	budget.Put(o.budget, m, key, value)
}

func (o *obligations) node(d decision) obligation {
	if d.low == d.high {
		return d.low
	}
	id, ok := o.unique[d]
	if !ok {
		id = obligation(len(o.nodes))
		remember(o, o.unique, d, id)
		o.nodes = append(o.nodes, d)
		o.depths = append(o.depths, max(o.depths[d.low], o.depths[d.high], o.depthOf(d.test)))
	}
	return id
}

// combine returns f & g, or f | g, as a diagram over their terms. It returns tooLarge once there
// are stopAt entries.
func (o *obligations) combine(and bool, f, g obligation) obligation {
	f, g = min(f, g), max(f, g)
	if f == g || f <= always && and == (f == always) {
		return g
	}
	if f <= always {
		return f
	}
	result, ok := o.combined[combination{f, g, and}]
	if ok {
		return result
	}
	if o.entries >= o.stopAt {
		return tooLarge
	}
	x, y := o.nodes[f], o.nodes[g]
	if x.test < y.test {
		y = decision{x.test, g, g}
	} else if y.test < x.test {
		x = decision{y.test, f, f}
	}
	low, high := o.combine(and, x.low, y.low), o.combine(and, x.high, y.high)
	if low == tooLarge || high == tooLarge {
		return tooLarge
	}
	result = o.node(decision{x.test, low, high})
	remember(o, o.combined, combination{f, g, and}, result)
	return result
}

// promise returns the obligation to meet f.
func (o *obligations) promise(f term) obligation {
	if f <= trueTerm {
		return obligation(f)
	}
	s := o.shapes[f]
	if s.kind != both && s.kind != either {
		return o.node(decision{f, never, always})
	}
	result, ok := o.promised[f]
	if !ok {
		parts := o.operands(f)
		results := make([]obligation, len(parts))
		for i, part := range parts {
			results[i] = o.promise(part)
		}
		result = o.fold(s.kind == both, results)
		remember(o, o.promised, f, result)
	}
	return result
}

// operands flattens the chain of one operator down the left of f.
func (o *obligations) operands(f term) []term {
	var parts []term
	for k := o.shapes[f].kind; o.shapes[f].kind == k; f = o.shapes[f].left {
		parts = append(parts, o.shapes[f].right)
	}
	o.budget.Tick(len(parts))
	return append(parts, f)
}

// fold combines the operands of a chain. They come last first, so each adds to the diagram's top.
func (o *obligations) fold(and bool, parts []obligation) obligation {
	result := parts[0]
	for _, part := range parts[1:] {
		result = o.connect(and, result, part)
	}
	return result
}

// accepts reports whether the empty trace meets f.
func (o *obligations) accepts(f obligation) bool {
	for f > always {
		if d := o.nodes[f]; o.nullable[d.test] {
			f = d.high
		} else {
			f = d.low
		}
	}
	return f == always
}

// alternatives returns the minimal conjunctions of terms that imply f: the states of the NFA.
func (o *obligations) alternatives(f obligation, known map[obligation][]obligation) []obligation {
	if f == never {
		return nil
	}
	if f == always {
		return []obligation{always}
	}
	if cubes, ok := known[f]; ok {
		return cubes
	}
	d := o.nodes[f]
	cubes := slices.Clone(o.alternatives(d.low, known))
	for _, cube := range o.alternatives(d.high, known) {
		if o.combine(false, cube, d.low) != d.low {
			cubes = append(cubes, o.node(decision{d.test, never, cube}))
		}
	}
	o.budget.Reserve(4 * len(cubes))
	o.budget.Tick(len(cubes))
	budget.Put(o.budget, known, f, cubes)
	return cubes
}
