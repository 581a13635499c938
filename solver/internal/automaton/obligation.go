package automaton

import "slices"

// An obligation is what the rest of a trace must meet: a monotone Boolean function of temporal
// terms, kept as a reduced ordered decision diagram. Equal functions are one obligation, so a
// formula has finitely many.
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
	entries   int
	unfolded  int
}

func newObligations(t *terms) *obligations {
	return &obligations{
		terms: t, nodes: make([]decision, 2), unique: map[decision]obligation{},
		combined: map[combination]obligation{}, promised: map[term]obligation{},
		termAfter: map[reading]obligation{}, nodeAfter: map[reading]obligation{},
	}
}

// remember charges the budget for one more map entry.
func (o *obligations) remember() {
	o.entries++
	o.budget.Reserve(entryBytes)
	o.budget.Tick(32)
}

func (o *obligations) node(d decision) obligation {
	if d.low == d.high {
		return d.low
	}
	id, ok := o.unique[d]
	if !ok {
		o.remember()
		id = obligation(len(o.nodes))
		o.nodes, o.unique[d] = append(o.nodes, d), id
	}
	return id
}

// combine returns f & g, or f | g.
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
	x, y := o.nodes[f], o.nodes[g]
	if x.test < y.test {
		y = decision{x.test, g, g}
	} else if y.test < x.test {
		x = decision{y.test, f, f}
	}
	result = o.node(decision{x.test, o.combine(and, x.low, y.low), o.combine(and, x.high, y.high)})
	o.remember()
	o.combined[combination{f, g, and}] = result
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
		o.remember()
		o.promised[f] = result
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
		result = o.combine(and, result, part)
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

// after returns what is left of f after a step that meets some atoms.
func (o *obligations) after(f obligation, step atomSet) obligation {
	if f <= always {
		return f
	}
	d := o.nodes[f]
	if d.low == never && d.high == always {
		return o.progress(d.test, step)
	}
	result, ok := o.nodeAfter[reading{int32(f), step}]
	if !ok {
		result = o.progress(d.test, step)
		if result != never {
			result = o.combine(true, result, o.after(d.high, step))
		}
		if result != always {
			result = o.combine(false, result, o.after(d.low, step))
		}
		o.remember()
		o.nodeAfter[reading{int32(f), step}] = result
	}
	return result
}

// progress returns what the rest of a trace must meet for f to hold at a step that meets some atoms.
func (o *obligations) progress(f term, step atomSet) obligation {
	s := o.shapes[f]
	switch s.kind {
	case constant:
		return obligation(f)
	case is, isNot:
		return obligation(truth(o.alphabet.has(step, s.n) == (s.kind == is)))
	default:
	}
	// A conjunction that a literal refutes is the usual case in a long sequence.
	if first := o.shapes[s.left]; s.kind == both && first.kind == is && !o.alphabet.has(step, first.n) {
		return never
	}
	result, ok := o.termAfter[reading{int32(f), step}]
	if !ok {
		before := o.unfolded
		o.unfolded++
		o.budget.Tick(16)
		result = o.unfold(f, step)
		if o.unfolded-before > cheapUnfolding {
			o.remember()
			o.termAfter[reading{int32(f), step}] = result
		}
	}
	return result
}

// cheapUnfolding is the number of terms up to which unfolding again beats storing the result.
const cheapUnfolding = 2

// ensures reports whether f plainly implies the eventuality g.
func (o *obligations) ensures(f, g term, depth int) bool {
	switch s := o.shapes[f]; {
	case f == g || depth == 0:
		return f == g
	case s.kind == both:
		return o.ensures(s.right, g, depth-1) || o.ensures(s.left, g, depth-1)
	case s.kind == until:
		return o.ensures(s.right, g, depth-1)
	default:
		return s.kind == next && o.ensures(s.left, g, depth-1)
	}
}

// absorbs reports whether now is a lone eventuality that f implies, so that now | f is now. This
// keeps the state of F(a & F(b & …)) to one term, instead of one for each step made.
func (o *obligations) absorbs(now obligation, f term) bool {
	d := o.nodes[now]
	s := o.shapes[d.test]
	return d.low == never && d.high == always && s.kind == until && s.left == trueTerm && o.ensures(f, d.test, 6)
}

// unfold is the expansion law of each operator. Duals differ in swapping & and |.
func (o *obligations) unfold(f term, step atomSet) obligation {
	s := o.shapes[f]
	strong := s.kind == both || s.kind == next || s.kind == until || s.kind == atLeast
	switch s.kind {
	case both, either:
		parts := o.operands(f)
		results := make([]obligation, len(parts))
		for i, part := range slices.Backward(parts) {
			results[i] = o.progress(part, step)
			if results[i] == obligation(truth(!strong)) {
				return results[i]
			}
		}
		return o.fold(strong, results)
	case next, weakNext:
		if o.nullable[s.left] != strong {
			return o.promise(s.left)
		}
		boundary := shape{kind: release} // G false: the trace has ended
		if strong {
			boundary = shape{kind: until, left: trueTerm, right: trueTerm}
		}
		return o.combine(strong, o.promise(s.left), o.promise(o.make(boundary)))
	case until, release:
		now := o.progress(s.right, step)
		if strong && o.absorbs(now, f) {
			return now
		}
		return o.combine(!strong, now, o.combine(strong, o.progress(s.left, step), o.promise(f)))
	case within, outside:
		result := never
		for i, condition := range []term{s.right, s.steady, s.left} {
			if now := o.progress(condition, step); now != never {
				then := s
				then.n += int32(i) - 1
				result = o.combine(false, result, o.combine(true, now, o.promise(o.make(then))))
			}
		}
		return result
	default:
		now := o.progress(s.left, step)
		s.n--
		if now == obligation(truth(strong)) {
			return o.promise(o.make(s))
		}
		return o.combine(!strong, o.combine(strong, now, o.promise(o.make(s))), o.promise(f))
	}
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
	o.budget.Reserve(entryBytes + 4*len(cubes))
	o.budget.Tick(len(cubes))
	known[f] = cubes
	return cubes
}
