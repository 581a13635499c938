package budget

import "unsafe"

// Make is make([]T, n), counted.
func Make[T any](b *Budget, n int) []T {
	var item T
	bytes := n * int(unsafe.Sizeof(item))
	b.Reserve(bytes)
	s := make([]T, n)
	adviseHugePages(unsafe.Pointer(unsafe.SliceData(s)), bytes)
	return s
}

// Free releases a slice from Make, Grow or Append.
func Free[T any](b *Budget, s []T) {
	var item T
	b.Release(cap(s) * int(unsafe.Sizeof(item)))
}

// Grow returns s with room for n more items, counted.
func Grow[T any](b *Budget, s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	grown := Make[T](b, max(len(s)+n, cap(s)+cap(s)/2+8))[:len(s)]
	copy(grown, s)
	Free(b, s)
	return grown
}

// Append is append, counted.
func Append[T any](b *Budget, s []T, items ...T) []T {
	return append(Grow(b, s, len(items)), items...)
}

// Put is m[key] = value for a new key, counted.
func Put[K comparable, V any](b *Budget, m map[K]V, key K, value V) {
	b.Tick(Lookup)
	b.Reserve(max(MapEntry, 2*int(unsafe.Sizeof(key)+unsafe.Sizeof(value))))
	m[key] = value
}
