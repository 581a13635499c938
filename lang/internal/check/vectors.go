package check

import (
	"math/bits"
	"slices"
)

// A vectorSet numbers vectors of one width, in the order in which they come. It is a hash table with
// linear probing, which takes a third of the time and memory of a map with strings as keys.
type vectorSet struct {
	width int
	size  int
	// data has the vectors one after the other.
	data []int32
	// slots has a vector's number plus 1, or 0. Its length is a power of two.
	slots []int32
}

func newVectorSet(width int) *vectorSet { return &vectorSet{width: width, slots: make([]int32, 8)} }

func (s *vectorSet) at(i int) []int32 { return s.data[i*s.width : (i+1)*s.width] }

// find returns the number of a vector, or -1, and the slot that has it or would.
func (s *vectorSet) find(vector []int32) (number, slot int) {
	const multiplier = 0x9e3779b97f4a7c15
	var hash uint64
	for _, v := range vector {
		hash = (bits.RotateLeft64(hash, 29) ^ uint64(uint32(v))) * multiplier
	}
	mask := len(s.slots) - 1
	for slot = int(hash >> bits.LeadingZeros64(uint64(mask))); ; slot = (slot + 1) & mask {
		number = int(s.slots[slot]) - 1
		if number < 0 || slices.Equal(s.at(number), vector) {
			return number, slot
		}
	}
}

// add returns the number of a vector, which is the old size if it is new.
func (s *vectorSet) add(vector []int32) int {
	number, slot := s.find(vector)
	if number >= 0 {
		return number
	}
	s.size++
	s.data, s.slots[slot] = append(s.data, vector...), int32(s.size)
	if 2*s.size > len(s.slots) {
		s.reserve(len(s.slots))
	}
	return s.size - 1
}

// reserve makes room for so many vectors in all.
func (s *vectorSet) reserve(size int) {
	s.data = append(make([]int32, 0, (size+1)*s.width), s.data...)
	s.slots = make([]int32, 1<<bits.Len(uint(2*size-1)))
	for i := range s.size {
		_, slot := s.find(s.at(i))
		s.slots[slot] = int32(i + 1)
	}
}
