// Package linear solves the equations of an absorbing Markov chain, in floats and exactly.
package linear

import (
	"unsafe"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/queue"
)

// An Entry is the weight of a step to another unknown.
type Entry[T any] struct {
	Column int32
	Weight T
}

// A System is, for each i, (Exit[i] + Σ Weight) x[i] = b[i] + Σ Weight x[Column], with the sums
// over Row(i). No entry is on the diagonal. Writing the diagonal as a sum means that elimination
// never subtracts, which keeps floats accurate however slowly the chain is absorbed.
type System[T any] struct {
	Entries []Entry[T]
	Ends    []int32
	Exit    []T
}

// Row returns the entries of equation i. A column may repeat.
func (s *System[T]) Row(i int) []Entry[T] {
	if i == 0 {
		return s.Entries[:s.Ends[0]]
	}
	return s.Entries[s.Ends[i-1]:s.Ends[i]]
}

// Reset empties the system and keeps its room.
func (s *System[T]) Reset() { s.Entries, s.Ends, s.Exit = s.Entries[:0], s.Ends[:0], s.Exit[:0] }

// Add puts an entry in the equation that is being written.
func (s *System[T]) Add(b *budget.Budget, column int32, weight T) {
	s.Entries = budget.Append(b, s.Entries, Entry[T]{column, weight})
}

// End finishes an equation.
func (s *System[T]) End(b *budget.Budget, exit T) {
	s.Ends, s.Exit = budget.Append(b, s.Ends, int32(len(s.Entries))), budget.Append(b, s.Exit, exit)
}

// A field is the arithmetic of T. It does not change its operands.
type field[T any] interface {
	add(x, y T) T
	mul(x, y T) T
	// inverse fails for 0.
	inverse(x T) (T, bool)
}

type floats struct{}

func (floats) add(x, y float64) float64          { return x + y }
func (floats) mul(x, y float64) float64          { return x * y }
func (floats) inverse(x float64) (float64, bool) { return 1 / x, x > 0 }

type pivot[T any] struct {
	index      int32
	scale      T
	users, row []Entry[T]
}

// Factors solve one system for any right-hand side.
type Factors[T any] struct {
	field  field[T]
	pivots []pivot[T]
	size   int
}

// Factor eliminates the unknowns of s. It returns nil if that takes more than maxWork steps or
// the chain is not absorbing.
func Factor(b *budget.Budget, s *System[float64], maxWork int) *Factors[float64] {
	return factor(b, floats{}, s, maxWork)
}

// Solve replaces a right-hand side by the solution.
func (f *Factors[T]) Solve(b *budget.Budget, x []T) {
	b.Tick(2 * f.size)
	for i := range f.pivots {
		p := &f.pivots[i]
		x[p.index] = f.field.mul(x[p.index], p.scale)
		for _, e := range p.users {
			x[e.Column] = f.field.add(x[e.Column], f.field.mul(e.Weight, x[p.index]))
		}
	}
	for i := len(f.pivots) - 1; i >= 0; i-- {
		p := &f.pivots[i]
		for _, e := range p.row {
			x[p.index] = f.field.add(x[p.index], f.field.mul(e.Weight, x[e.Column]))
		}
	}
}

type elimination[T any] struct {
	budget *budget.Budget
	field  field[T]
	rows   [][]Entry[T]
	exit   []T
	users  [][]int32 // the rows with an entry in each column, eliminated ones included
	degree []int     // how many of those are left
	gone   []bool
	place  []int32 // scratch: 1 + the position of each column in one row
	work   int
}

// factor takes first the unknown whose elimination adds the fewest entries (Markowitz's rule).
func factor[T any](b *budget.Budget, f field[T], s *System[T], maxWork int) *Factors[T] {
	n := len(s.Exit)
	b.Reserve(200 * n)
	e := &elimination[T]{
		budget: b, field: f, rows: make([][]Entry[T], n), exit: append([]T(nil), s.Exit...),
		users: make([][]int32, n), degree: make([]int, n), gone: make([]bool, n), place: make([]int32, n),
	}
	for i := range n {
		e.merge(int32(i), s.Row(i), func(weight T) T { return weight })
	}
	waiting := queue.New(b, func(x, y *candidate) bool { return x.fill < y.fill })
	for i := range int32(n) {
		waiting.Push(candidate{e.fill(i), i})
	}
	factors := &Factors[T]{field: f, pivots: make([]pivot[T], 0, n)}
	for waiting.Len() > 0 {
		next := waiting.Pop()
		if fill := e.fill(next.index); fill > next.fill {
			waiting.Push(candidate{fill, next.index})
			continue
		}
		p, ok := e.eliminate(next.index)
		if !ok || e.work > maxWork {
			return nil
		}
		factors.pivots, factors.size = append(factors.pivots, p), factors.size+1+len(p.users)+len(p.row)
	}
	return factors
}

func (e *elimination[T]) fill(i int32) int { return e.degree[i] * len(e.rows[i]) }

func (e *elimination[T]) eliminate(k int32) (p pivot[T], ok bool) {
	p.index, p.row, e.gone[k] = k, e.rows[k], true
	diagonal := e.exit[k]
	for _, entry := range p.row {
		diagonal = e.field.add(diagonal, entry.Weight)
		e.degree[entry.Column]--
	}
	p.scale, ok = e.field.inverse(diagonal)
	if !ok {
		return p, false
	}
	exit := e.field.mul(e.exit[k], p.scale)
	for i := range p.row {
		p.row[i].Weight = e.field.mul(p.row[i].Weight, p.scale)
	}
	for _, i := range e.users[k] {
		if e.gone[i] {
			continue
		}
		row, at := e.rows[i], 0
		for row[at].Column != k {
			at++
		}
		weight := row[at].Weight
		row[at] = row[len(row)-1]
		e.rows[i], e.exit[i] = row[:len(row)-1], e.field.add(e.exit[i], e.field.mul(weight, exit))
		e.merge(i, p.row, func(w T) T { return e.field.mul(weight, w) })
		p.users = append(p.users, Entry[T]{i, weight})
	}
	e.users[k] = nil
	return p, true
}

// merge adds scaled entries to row i, but for one on the diagonal.
func (e *elimination[T]) merge(i int32, entries []Entry[T], scale func(T) T) {
	row := e.rows[i]
	for at, entry := range row {
		e.place[entry.Column] = int32(at + 1)
	}
	for _, entry := range entries {
		switch j, at := entry.Column, e.place[entry.Column]; {
		case j == i:
		case at > 0:
			row[at-1].Weight = e.field.add(row[at-1].Weight, scale(entry.Weight))
		default:
			row = append(row, Entry[T]{j, scale(entry.Weight)})
			e.place[j], e.users[j] = int32(len(row)), append(e.users[j], i)
			e.degree[j]++
		}
	}
	for _, entry := range row {
		e.place[entry.Column] = 0
	}
	e.budget.Reserve((len(row) - len(e.rows[i])) * 2 * int(unsafe.Sizeof(Entry[T]{})))
	e.budget.Tick(4 * (len(row) + len(entries)))
	e.rows[i], e.work = row, e.work+len(row)+len(entries)
}

type candidate struct {
	fill  int
	index int32
}
