package intern

import (
	"cmp"
	"iter"
	"slices"

	"example.com/compc/solver/budget"
)

const (
	// maxFlat is the width up to which a vector is stored in one piece.
	maxFlat = 32
	// A node of a tree has arity words, or children.
	arityBits = 3
	arity     = 1 << arityBits
)

// Vectors numbers keys as a Table does, but keys that differ little share their memory.
//
// A wide key is a tree whose nodes are stored once each (tree compression). So to derive one key
// from another, or to compare two, takes time in proportion to what differs.
type Vectors struct {
	budget *budget.Budget
	width  int
	// levels has the leaves first. The last has the roots, whose numbers are those of the keys.
	levels []*Table
	staged []change
}

// A change replaces some bits of a word.
type change struct {
	word       int32
	mask, bits uint64
}

// NewVectors returns an empty set of keys of width words.
func NewVectors(b *budget.Budget, width int) *Vectors {
	v := &Vectors{budget: b, width: width}
	if width > maxFlat {
		for ; width > arity; width = (width + arity - 1) / arity {
			v.levels = append(v.levels, New(b, arity))
		}
	}
	v.levels = append(v.levels, New(b, width))
	return v
}

// Len returns the number of keys.
func (v *Vectors) Len() int { return v.levels[len(v.levels)-1].Len() }

// Add returns the number of key, and whether it is new.
func (v *Vectors) Add(key []uint64) (id int32, added bool) {
	v.budget.Tick(budget.Lookup + 4*len(key))
	top := len(v.levels) - 1
	for _, level := range v.levels[:top] {
		var parents []uint64
		for words := range slices.Chunk(key, arity) {
			var node [arity]uint64
			copy(node[:], words)
			id, _ := level.Add(node[:])
			parents = append(parents, uint64(id))
		}
		key = parents
	}
	return v.levels[top].Add(key)
}

// Stage notes a value of a field for the next call of Derive.
func (v *Vectors) Stage(f Field, value int32) {
	v.staged = append(v.staged, change{f.Word, uint64(f.mask) << f.Shift, uint64(value) << f.Shift})
}

// StageWord is Stage for a whole word.
func (v *Vectors) StageWord(word int32, value uint64) {
	v.staged = append(v.staged, change{word, ^uint64(0), value})
}

// Unstage forgets what was staged.
func (v *Vectors) Unstage() { v.staged = v.staged[:0] }

// Derive returns the number of a key with the staged changes made to it, and whether it is new.
func (v *Vectors) Derive(from int32) (id int32, added bool) {
	changes := v.staged
	if len(changes) == 0 {
		return from, false
	}
	v.Unstage()
	if len(v.levels) > 1 {
		slices.SortStableFunc(changes, func(x, y change) int { return cmp.Compare(x.word, y.word) })
	}
	return v.derive(len(v.levels)-1, from, changes)
}

func (v *Vectors) derive(level int, from int32, changes []change) (id int32, added bool) {
	var buffer [maxFlat]uint64
	node := append(buffer[:0], v.levels[level].Key(from)...)
	v.budget.Tick(budget.Lookup + len(node))
	for len(changes) > 0 {
		at, count := v.branch(level, changes[0].word), 1
		if level == 0 {
			node[at] = node[at]&^changes[0].mask | changes[0].bits
		} else {
			for count < len(changes) && v.branch(level, changes[count].word) == at {
				count++
			}
			child, _ := v.derive(level-1, int32(node[at]), changes[:count])
			node[at] = uint64(child)
		}
		changes = changes[count:]
	}
	return v.levels[level].Add(node)
}

// branch returns where a word lies within its node at a level.
func (v *Vectors) branch(level int, word int32) int32 {
	if len(v.levels) == 1 {
		return word
	}
	return word >> (arityBits * level) % arity
}

// Word returns one word of a key.
func (v *Vectors) Word(id, word int32) uint64 {
	for level := len(v.levels) - 1; level > 0; level-- {
		id = int32(v.levels[level].Key(id)[word>>(arityBits*level)%arity])
	}
	return v.levels[0].Key(id)[v.branch(0, word)]
}

// Get reads a field of a key.
func (v *Vectors) Get(id int32, f Field) int32 { return f.in(v.Word(id, f.Word)) }

// Differences yields, in order, each word in which two keys differ, with the bits that do.
func (v *Vectors) Differences(x, y int32) iter.Seq2[int32, uint64] {
	return func(yield func(int32, uint64) bool) { v.differences(len(v.levels)-1, 0, x, y, yield) }
}

func (v *Vectors) differences(level int, first, x, y int32, yield func(int32, uint64) bool) bool {
	others := v.levels[level].Key(y)
	for i, word := range v.levels[level].Key(x) {
		at := first + int32(i)<<(arityBits*level)
		switch {
		case word == others[i]:
		case level == 0 && !yield(at, word^others[i]):
			return false
		case level > 0 && !v.differences(level-1, at, int32(word), int32(others[i]), yield):
			return false
		}
	}
	return true
}

// A Vector is one key of some Vectors, which is quick to read if it is narrow.
type Vector struct {
	flat    []uint64
	vectors *Vectors
	// ID is the key's number.
	ID int32
}

// Vector returns the key with a number.
func (v *Vectors) Vector(id int32) Vector {
	if len(v.levels) > 1 {
		return Vector{vectors: v, ID: id}
	}
	return Vector{flat: v.levels[0].Key(id), ID: id}
}

// Word returns one word of the key.
func (v *Vector) Word(word int32) uint64 {
	if v.vectors == nil {
		return v.flat[word]
	}
	return v.vectors.Word(v.ID, word)
}
