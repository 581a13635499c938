package check

import (
	"math"
	"math/bits"
	"slices"

	"example.com/compc/lang/model"
)

// A vectorSet numbers vectors of one width, in the order in which they come. It is a hash table with
// linear probing, since a map would need a string for each.
type vectorSet struct {
	width int
	// size counts the vectors, and room is the size at which the set grows.
	size, room int
	// data has the vectors one after the other.
	data []int32
	// slots has a vector's hash in the high half and its number plus 1 in the low half, or is 0. Its
	// length is a power of two. With the hash at hand, neither a collision nor growing has to read data.
	slots []uint64
	// ranges may bound each element. Once the vectors fill enough of that box, cells takes the place of
	// slots: it has a number plus 1, or 0, for every vector in the box, and is far kinder to the cache.
	ranges []model.Variable
	cells  []int32
}

// cell returns the index in cells of a vector.
func (s *vectorSet) cell(vector []int32) (index int) {
	for i, v := range vector {
		r := &s.ranges[i]
		index = index*(r.High-r.Low+1) + int(v) - r.Low
	}
	return index
}

// volume returns the size of the box, or 0 if there is none or it is larger than most.
func (s *vectorSet) volume(most int) int {
	volume := min(len(s.ranges), 1)
	for _, r := range s.ranges {
		volume *= r.High - r.Low + 1
		if volume > most {
			return 0
		}
	}
	return volume
}

func newVectorSet(width int) *vectorSet {
	s := &vectorSet{width: width}
	s.reserve(4)
	return s
}

func (s *vectorSet) at(i int) []int32 { return s.data[i*s.width : (i+1)*s.width] }

func hashOf(vector []int32) uint64 {
	const multiplier = 0x9e3779b97f4a7c15
	var hash uint64
	for _, v := range vector {
		hash = (bits.RotateLeft64(hash, 29) ^ uint64(uint32(v))) * multiplier
	}
	return hash &^ math.MaxUint32
}

// home returns the first slot to try for a hash.
func (s *vectorSet) home(hash uint64) int {
	return int(hash >> bits.LeadingZeros64(uint64(len(s.slots)-1)))
}

// find returns the number of a vector, or -1, and the slot or cell that has it or would.
func (s *vectorSet) find(vector []int32) (number, slot int) {
	if s.cells != nil {
		slot = s.cell(vector)
		return int(s.cells[slot]) - 1, slot
	}
	hash := hashOf(vector)
	for slot = s.home(hash); ; slot = (slot + 1) & (len(s.slots) - 1) {
		entry := s.slots[slot]
		number = int(uint32(entry)) - 1
		if number < 0 || entry&^math.MaxUint32 == hash && slices.Equal(s.at(number), vector) {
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
	s.data = append(s.data, vector...)
	if s.cells != nil {
		s.cells[slot] = int32(s.size)
	} else {
		s.slots[slot] = hashOf(vector) | uint64(s.size)
	}
	if s.size == s.room {
		s.reserve(2 * s.size)
	}
	return s.size - 1
}

// reserve makes room for so many vectors in all, which must be more than it has.
func (s *vectorSet) reserve(size int) {
	const cellsPerVector, mostCells = 64, 1 << 23
	s.data, s.room = append(make([]int32, 0, size*s.width), s.data...), size
	switch volume := s.volume(min(cellsPerVector*size, mostCells)); {
	case s.cells != nil:
	case volume > 0:
		s.cells, s.slots = make([]int32, volume), nil
		for i := range s.size {
			s.cells[s.cell(s.at(i))] = int32(i + 1)
		}
	default:
		s.rehash(size)
	}
}

func (s *vectorSet) rehash(size int) {
	old := s.slots
	s.slots = make([]uint64, 1<<bits.Len(uint(2*size-1)))
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		slot := s.home(entry)
		for s.slots[slot] != 0 {
			slot = (slot + 1) & (len(s.slots) - 1)
		}
		s.slots[slot] = entry
	}
}
