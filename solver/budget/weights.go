package budget

// How work and memory are weighed.
//
// A step of work is one word of a table read or written in order, which takes a few nanoseconds.
// A loop ticks the words that it reads, and one of the weights below for each dearer operation.
// Arithmetic on long numbers ticks the product of its operands' lengths in words. The weights need
// only be right within a small factor: they set how often the clock is read and how engines share
// their time, and no value depends on them.
//
// Slices are counted by [Make], [Grow] and [Append], and maps by [Put]. Only what their items point
// to is reserved by hand.
const (
	// Lookup is the work of a step in a hash table or a heap, or of a small allocation.
	Lookup = 32
	// Fraction is the work of an operation on a short big.Rat.
	Fraction = 128
	// MapEntry is the bytes that a map takes for an entry of a few words, with its spare room.
	MapEntry = 64
)
