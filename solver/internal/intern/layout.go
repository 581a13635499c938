package intern

import (
	"iter"
	"math/bits"
	"slices"
)

// A Field is a run of bits within one word of a key.
type Field struct {
	Word  int32
	Shift uint8
	mask  uint32
}

// Packed returns the i-th field of a key that has only fields of one width, a power of 2.
func Packed(i, width int32) Field {
	return Field{i / (64 / width), uint8(i % (64 / width) * width), 1<<width - 1}
}

// Get reads the field.
func (f Field) Get(key []uint64) int32 { return f.in(key[f.Word]) }

func (f Field) in(word uint64) int32 { return int32(uint32(word>>(f.Shift&63)) & f.mask) }

// Set writes the field.
func (f Field) Set(key []uint64, value int32) { f.Add(key, value-f.Get(key)) }

// Add changes the field by delta, which must keep it in range.
func (f Field) Add(key []uint64, delta int32) { key[f.Word] += uint64(delta) << (f.Shift & 63) }

// A Layout packs fields into words. The zero value is an empty layout of one word.
type Layout struct {
	word, used int
	ends       []int // the bit after each field
}

// Field adds a field for the values from 0 to most.
func (l *Layout) Field(most int) Field {
	width := bits.Len(uint(most))
	if l.used+width > 64 {
		l.word, l.used = l.word+1, 0
	}
	f := Field{int32(l.word), uint8(l.used), 1<<width - 1}
	l.used += width
	l.ends = append(l.ends, 64*l.word+l.used)
	return f
}

// Width returns the number of words in a key.
func (l *Layout) Width() int { return l.word + 1 }

// Differing yields the indexes of the fields, in the order in which they were added, whose values
// differ in two keys.
func (l *Layout) Differing(x, y []uint64) iter.Seq[int] {
	return l.Fields(func(yield func(int32, uint64) bool) {
		for word := range x {
			if x[word] != y[word] && !yield(int32(word), x[word]^y[word]) {
				return
			}
		}
	})
}

// Fields yields the indexes of the fields that have any of the given bits of the given words.
func (l *Layout) Fields(words iter.Seq2[int32, uint64]) iter.Seq[int] {
	return func(yield func(int) bool) {
		for word, set := range words {
			for first := 64 * int(word); set != 0; {
				i, _ := slices.BinarySearch(l.ends, first+bits.TrailingZeros64(set)+1)
				if !yield(i) {
					return
				}
				set &= ^uint64(0) << (l.ends[i] - first)
			}
		}
	}
}
