// Package intern numbers keys of a fixed number of words, in the order of their first appearance.
package intern

import (
	"math"
	"math/bits"
	"slices"

	"example.com/compc/solver/budget"
)

// Missing is the number of a key that was never added.
const Missing = -1

// A Table is an open-addressing hash table with no pointers. Reading it concurrently is safe.
type Table struct {
	budget *budget.Budget
	width  int
	keys   []uint64
	slots  []slot
	shift  uint
}

// A slot's print is the key itself if that is one word, which saves a second cache miss.
type slot struct {
	low, high uint32
	next      int32 // the number plus 1, so that 0 is an empty slot
}

func (s slot) print() uint64 { return uint64(s.high)<<32 | uint64(s.low) }

const golden = 0x9e3779b97f4a7c15

// New returns an empty table for keys of width words.
func New(b *budget.Budget, width int) *Table {
	return &Table{budget: b, width: width, slots: budget.Make[slot](b, 8), shift: 64 - 3}
}

// Len returns the number of keys.
func (t *Table) Len() int { return len(t.keys) / t.width }

// Key returns the key with a number. The caller must not change it.
func (t *Table) Key(id int32) []uint64 { return t.keys[int(id)*t.width:][:t.width] }

func fingerprint(key []uint64) uint64 {
	sum := key[0]
	for _, word := range key[1:] {
		high, low := bits.Mul64(sum^golden, 0xbf58476d1ce4e5b9)
		sum = (high ^ low) + word
	}
	return sum
}

func (t *Table) home(sum uint64) int {
	high, low := bits.Mul64(sum, golden)
	return int((high ^ low) * golden >> (t.shift & 63))
}

// probe returns the slot that holds key, or else the empty one where it belongs.
func (t *Table) probe(key []uint64, sum uint64) *slot {
	for i := t.home(sum); ; i = (i + 1) & (len(t.slots) - 1) {
		s := &t.slots[i]
		if s.next == 0 || s.print() == sum && (t.width == 1 || slices.Equal(t.Key(s.next-1), key)) {
			return s
		}
	}
}

// FindAll sets ids[i] to the number of the i-th of keys, which lie end to end, or to Missing.
func (t *Table) FindAll(keys []uint64, ids []int32) {
	const run = 64
	var sums [run]uint64
	var homes [run]slot
	for len(ids) > 0 {
		n := min(run, len(ids))
		// No branch here depends on what is read, so the cache misses overlap.
		for i := range n {
			sums[i] = fingerprint(keys[i*t.width:][:t.width])
			homes[i] = t.slots[t.home(sums[i])]
		}
		for i, s := range homes[:n] {
			if t.width > 1 || s.print() != sums[i] {
				s = *t.probe(keys[i*t.width:][:t.width], sums[i])
			}
			ids[i] = s.next - 1
		}
		keys, ids = keys[n*t.width:], ids[n:]
	}
}

// Reorder gives the number i to the key that had order[i]. After it the table only serves Key.
func (t *Table) Reorder(order []int32) {
	budget.Free(t.budget, t.slots)
	t.slots = nil
	keys := budget.Make[uint64](t.budget, len(t.keys))[:0]
	for _, id := range order {
		keys = append(keys, t.Key(id)...)
	}
	budget.Free(t.budget, t.keys)
	t.keys = keys
}

// Add returns the number of key, and whether it is new.
func (t *Table) Add(key []uint64) (id int32, added bool) {
	sum := fingerprint(key)
	s := t.probe(key, sum)
	if s.next != 0 {
		return s.next - 1, false
	}
	n := t.Len()
	if n >= math.MaxInt32-8 {
		budget.Stop(budget.ErrMemory)
	}
	t.keys = budget.Append(t.budget, t.keys, key...)
	*s = slot{uint32(sum), uint32(sum >> 32), int32(n + 1)}
	if n*8 >= len(t.slots)*5 {
		t.grow()
	}
	return int32(n), true
}

func (t *Table) grow() {
	old := t.slots
	t.slots = budget.Make[slot](t.budget, 2*len(old))
	t.shift--
	for n, s := range old {
		if n&0xfffff == 0 {
			t.budget.Check()
		}
		if s.next != 0 {
			i := t.home(s.print())
			for t.slots[i].next != 0 {
				i = (i + 1) & (len(t.slots) - 1)
			}
			t.slots[i] = s
		}
	}
	budget.Free(t.budget, old)
}
