package automaton

import (
	"slices"

	"example.com/compc/solver/budget"
)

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
			result = o.connect(true, result, o.after(d.high, step))
		}
		if result != always {
			result = o.connect(false, result, o.after(d.low, step))
		}
		remember(o, o.nodeAfter, reading{int32(f), step}, result)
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
		o.budget.Tick(budget.Lookup)
		result = o.unfold(f, step)
		if o.unfolded-before > cheapUnfolding {
			remember(o, o.termAfter, reading{int32(f), step}, result)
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
	case deferred:
		c := o.postponed[s.n]
		first := o.after(c.f, step)
		if first == obligation(truth(!c.and)) {
			return first
		}
		return o.connect(c.and, first, o.after(c.g, step))
	case next, weakNext:
		if o.nullable[s.left] != strong {
			return o.promise(s.left)
		}
		boundary := shape{kind: release} // G false: the trace has ended
		if strong {
			boundary = shape{kind: until, left: trueTerm, right: trueTerm}
		}
		return o.connect(strong, o.promise(s.left), o.promise(o.make(boundary)))
	case until, release:
		now := o.progress(s.right, step)
		if strong && o.absorbs(now, f) {
			return now
		}
		return o.connect(!strong, now, o.connect(strong, o.progress(s.left, step), o.promise(f)))
	case within, outside:
		result := never
		for i, condition := range []term{s.right, s.steady, s.left} {
			if now := o.progress(condition, step); now != never {
				then := s
				then.n += int32(i) - 1
				result = o.connect(false, result, o.connect(true, now, o.promise(o.make(then))))
			}
		}
		return result
	default:
		now := o.progress(s.left, step)
		s.n--
		if now == obligation(truth(strong)) {
			return o.promise(o.make(s))
		}
		return o.connect(!strong, o.connect(strong, now, o.promise(o.make(s))), o.promise(f))
	}
}
