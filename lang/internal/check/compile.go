package check

import (
	"math"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// Guards and updates that are tried often are compiled to functions on machine integers, in which all
// that no variable changes is already evaluated. Those report nothing. On a fraction, an error or a
// term that they do not know they give up, and the site evaluates the whole expression as usual.

// A test is a compiled condition. It gives up with undecided.
type test func(values []int32) truth

// An operand is a compiled number. It gives up with undefined, and is otherwise at most twice the
// limit on variables in size, so that no product overflows.
type operand struct {
	// Unless compute is set, it is the constant, plus the variable if that is not -1.
	compute  func(values []int32) int64
	variable int
	constant int64
}

const undefined = math.MinInt64

var giveUp = operand{variable: -1, constant: undefined}

func (o *operand) of(values []int32) int64 {
	if o.compute != nil {
		return o.compute(values)
	}
	if o.variable < 0 {
		return o.constant
	}
	return int64(values[o.variable]) + o.constant
}

func (o *operand) isConstant() bool {
	return o.compute == nil && o.variable < 0 && o.constant != undefined
}

func isSmall(n int64) bool { return -limit.Variable <= n && n <= limit.Variable }

// A compiledRule has a rule's guard, and the updates of each outcome.
type compiledRule struct {
	guard   test
	updates [][]compiledUpdate
}

// A compiledUpdate gives a variable a value, which must be from low to high.
type compiledUpdate struct {
	variable  int
	low, high int64
	value     operand
}

// A compiler compiles a rule at a quiet site.
type compiler struct {
	*site
	// room counts the terms that it may still compile.
	room int
}

// compile returns nil for a rule that is too long, or that updates an unknown variable.
func (u *unfolding) compile(r *rule) *compiledRule {
	const longest, most = 2000, 200_000
	if r.Last-r.First > longest || u.compiledTerms > most {
		return nil
	}
	c, compiled := compiler{u.quiet(), longest}, &compiledRule{updates: make([][]compiledUpdate, len(r.Outcomes))}
	if r.Guard.Term != nil {
		compiled.guard = c.test(r.Guard.Term)
	}
	for i, outcome := range r.Outcomes {
		for _, update := range outcome.Updates {
			o := u.file.Of(update.Variable)
			if o == nil {
				return nil
			}
			v := u.machine.variables[o.Index]
			compiled.updates[i] = append(compiled.updates[i],
				compiledUpdate{o.Index, int64(v.Low), int64(v.High), c.operand(update.Value.Term)})
		}
	}
	u.compiledTerms += longest - c.room
	return compiled
}

// isFixed reports whether a term can be evaluated ahead: it reads no variable, and has no `in`, whose
// rounds would count against a limit even if a guard kept it from being reached.
func (c *compiler) isFixed(t *syntax.Term) bool {
	return !c.file.Mentions(t.Range, func(o *resolve.Object) bool {
		return o.Kind == resolve.Variable || o.Kind == resolve.Bound && o.Token >= t.First
	})
}

func (c *compiler) operand(t *syntax.Term) operand {
	t = t.Unwrapped()
	c.room--
	switch {
	case c.room < 0:
	case c.isFixed(t):
		c.failed = false
		if v := c.number(t); v.kind == wholeValue && !c.failed {
			return operand{variable: -1, constant: v.whole}
		}
	case t.IsName():
		if o := c.file.Of(t.Name()); o.Parent == c.owner {
			return operand{variable: o.Index}
		}
	case t.Op == scan.Minus:
		return combine(operand{variable: -1}, c.operand(t.Args[0]), subtract)
	case t.Op == scan.Plus:
		return c.sum(t.Args)
	case t.Op == scan.Star:
		return c.product(t.Args)
	case t.Op == scan.Name && t.Call != nil && t.Call.Over == nil:
		return c.call(t)
	}
	return giveUp
}

func (c *compiler) sum(args []*syntax.Term) operand {
	total := c.operand(args[0])
	for _, arg := range args[1:] {
		next, op := c.operand(arg), add
		if arg.Inverse {
			op = subtract
		}
		if total.compute == nil && total.constant != undefined && next.isConstant() && isSmall(op(total.constant, next.constant)) {
			total.constant = op(total.constant, next.constant)
		} else {
			total = combine(total, next, op)
		}
	}
	return total
}

func (c *compiler) product(args []*syntax.Term) operand {
	total := c.operand(args[0])
	for _, arg := range args[1:] {
		op := multiply
		if arg.Inverse {
			op = divideExactly
		}
		total = combine(total, c.operand(arg), op)
	}
	return total
}

func (c *compiler) call(t *syntax.Term) operand {
	switch name := c.builtin(t); name {
	case resolve.Min, resolve.Max:
		op := func(a, b int64) int64 { return min(a, b) }
		if name == resolve.Max {
			op = func(a, b int64) int64 { return max(a, b) }
		}
		best := c.operand(t.Args[0])
		for _, arg := range t.Args[1:] {
			best = combine(best, c.operand(arg), op)
		}
		return best
	case resolve.Abs:
		return combine(c.operand(t.Args[0]), operand{variable: -1}, func(a, _ int64) int64 { return max(a, -a) })
	case resolve.Floor:
		arg := t.Args[0].Unwrapped()
		if last := len(arg.Args) - 1; arg.Op == scan.Star && arg.Args[last].Inverse {
			return combine(c.product(arg.Args[:last]), c.operand(arg.Args[last]), divideDown)
		}
		return c.operand(arg)
	case resolve.If:
		holds, then, otherwise := c.test(t.Args[0]), c.operand(t.Args[1]), c.operand(t.Args[2])
		return operand{compute: func(values []int32) int64 {
			switch holds(values) {
			case yes:
				return then.of(values)
			case no:
				return otherwise.of(values)
			}
			return undefined
		}}
	}
	return giveUp
}

func combine(left, right operand, op func(a, b int64) int64) operand {
	return operand{compute: func(values []int32) int64 {
		a, b := left.of(values), right.of(values)
		if a == undefined || b == undefined {
			return undefined
		}
		if result := op(a, b); isSmall(result) {
			return result
		}
		return undefined
	}}
}

func add(a, b int64) int64      { return a + b }
func subtract(a, b int64) int64 { return a - b }
func multiply(a, b int64) int64 { return a * b }

func divideExactly(a, b int64) int64 {
	if b == 0 || a%b != 0 {
		return undefined
	}
	return a / b
}

func divideDown(a, b int64) int64 {
	switch {
	case b == 0:
		return undefined
	case a%b != 0 && (a < 0) != (b < 0):
		return a/b - 1
	}
	return a / b
}
