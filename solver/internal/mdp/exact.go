package mdp

import (
	"encoding/binary"
	"math/big"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

// A number is a fraction in a pool. Equal fractions are one number.
type number int32

const (
	unknown number = iota
	zero
	one
)

// A pool stores each fraction once. A product repeats the same few probabilities in most of its
// states, so most backups are then found in a table and most ties by comparing two integers.
type pool struct {
	budget *budget.Budget
	values []*big.Rat
	ids    map[string]number
	key    []byte
}

func newPool(b *budget.Budget) *pool {
	p := &pool{budget: b, values: []*big.Rat{nil}, ids: map[string]number{}}
	p.add(new(big.Rat))
	p.add(big.NewRat(1, 1))
	return p
}

func (p *pool) add(x *big.Rat) number {
	p.key = binary.AppendUvarint(p.key[:0], uint64(len(x.Num().Bits())))
	for _, part := range []*big.Int{x.Num(), x.Denom()} {
		for _, word := range part.Bits() {
			p.key = binary.LittleEndian.AppendUint64(p.key, uint64(word))
		}
	}
	id, ok := p.ids[string(p.key)]
	if !ok {
		p.budget.Reserve(224 + 3*len(p.key))
		id = number(len(p.values))
		p.values, p.ids[string(p.key)] = append(p.values, x), id
	}
	return id
}

// An exact is a problem's solution in fractions, worked out for the states that are asked for.
type exact struct {
	workspace
	pool     *pool
	maximize bool
	weight   func(s int32) number
	x        []number
	backups  map[string]number
	key      []byte
}

func newExact(b *budget.Budget, p problem, numbers *pool, weight func(int32) number) *exact {
	e := &exact{
		workspace: newWorkspace(b, p.graph), pool: numbers, maximize: p.maximize, weight: weight,
		x: budget.Make[number](b, len(p.graph.Rows)), backups: map[string]number{},
	}
	for s, row := range p.graph.Rows {
		if p.one != nil && p.one[s] {
			e.x[s] = one
		} else if len(row) == 0 {
			e.x[s] = zero
		}
	}
	return e
}

// solve works out the states that the roots lead to.
func (e *exact) solve(roots []int32) {
	scratch := e.budget.Scope()
	defer scratch.Close()
	unsolved := func(s int32) []int32 {
		if e.x[s] != unknown {
			return nil
		}
		return e.graph.Rows[s]
	}
	for members := range graph.FindComponents(scratch, len(e.x), roots, unsolved).All() {
		if s := members[0]; len(members) > 1 {
			e.component(members)
		} else if e.x[s] == unknown {
			e.x[s], e.offset[s] = e.best(s, unknown)
		}
	}
}

// component is Howard's policy iteration.
func (e *exact) component(members []int32) {
	e.enter(members)
	e.makeProper()
	for changed := true; changed; {
		e.evaluate()
		changed = false
		for _, s := range members {
			if q, offset := e.best(s, e.x[s]); q != e.x[s] {
				e.offset[s], changed = offset, true
			}
		}
	}
}

// best returns the first of the best choices of s if it beats held, and else held.
func (e *exact) best(s int32, held number) (value number, offset int32) {
	value = held
	for at, c := range e.graph.Choices(s) {
		q := e.backup(s, c, func(t int32) int32 { return t })
		if q == unknown || q == value {
			continue
		}
		linear.Charge(e.budget, e.pool.values[q])
		if value == unknown || e.maximize == (e.pool.values[q].Cmp(e.pool.values[value]) > 0) {
			value, offset = q, at
		}
	}
	return value, offset
}

// backup returns the value of taking c for as long as that stays in s, or unknown if it always
// does. Each target counts as the state that rename gives for it.
func (e *exact) backup(s int32, c graph.Choice, rename func(int32) int32) number {
	e.key = binary.AppendUvarint(e.key[:0], uint64(c.Label()))
	e.key = binary.AppendUvarint(e.key, uint64(e.weight(s)))
	for _, t := range c.Targets() {
		value := unknown
		if t = rename(t); t != s {
			value = e.x[t]
		}
		e.key = binary.AppendUvarint(e.key, uint64(value))
	}
	e.budget.Tick(32)
	result, ok := e.backups[string(e.key)]
	if !ok {
		sum, leaving := e.gather(s, c, func(t int32) *big.Rat {
			if t = rename(t); t == s {
				return nil
			}
			return e.pool.values[e.x[t]]
		})
		if leaving.Sign() != 0 {
			if !leaving.IsInt() {
				sum.Quo(sum, leaving)
			}
			result = e.pool.add(sum)
		}
		e.budget.Reserve(64 + len(e.key))
		e.backups[string(e.key)] = result
	}
	return result
}

// gather returns the cost of c plus its outcomes' share of the values that are not nil, and the
// probability of those outcomes.
func (e *exact) gather(s int32, c graph.Choice, value func(t int32) *big.Rat) (sum, mass *big.Rat) {
	label := &e.graph.Labels[c.Label()]
	sum, mass = new(big.Rat).Mul(label.ExactCost, e.pool.values[e.weight(s)]), new(big.Rat)
	var term big.Rat
	for i, t := range c.Targets() {
		if x := value(t); x != nil {
			sum.Add(sum, term.Mul(label.ExactProb[i], x))
			mass.Add(mass, label.ExactProb[i])
			linear.Charge(e.budget, sum)
		}
	}
	return sum, mass
}

// evaluate sets x to the value of the policy in the component.
func (e *exact) evaluate() {
	scratch := e.budget.Scope()
	defer scratch.Close()
	var system linear.System[*big.Rat]
	rhs := budget.Make[*big.Rat](scratch, len(e.members))
	for i, s := range e.members {
		c := e.choice(s)
		for k, t := range c.Targets() {
			if t != s && e.local[t] != outside {
				system.Add(scratch, e.local[t], e.graph.Labels[c.Label()].ExactProb[k])
			}
		}
		sum, exit := e.gather(s, c, func(t int32) *big.Rat {
			if e.local[t] != outside {
				return nil
			}
			return e.pool.values[e.x[t]]
		})
		scratch.Reserve(256)
		system.End(scratch, exit)
		rhs[i] = sum
	}
	for i, x := range linear.SolveExact(scratch, &system, rhs) {
		e.x[e.members[i]] = e.pool.add(x)
	}
}
