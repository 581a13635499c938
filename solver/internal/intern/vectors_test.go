package intern

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/compc/solver/budget"
)

func TestVectorsNumberKeysAsATableDoes(t *testing.T) {
	for _, count := range []int{1, 40, 700, 1500, 12000} {
		rng, b := rand.New(rand.NewPCG(uint64(count), 0)), budget.New(t.Context(), 0)
		var layout Layout
		fields := make([]Field, count)
		for i := range fields {
			fields[i] = layout.Field(5)
		}
		table, vectors := New(b, layout.Width()), NewVectors(b, layout.Width())
		table.Add(make([]uint64, layout.Width()))
		vectors.Add(table.Key(0))
		for range 500 {
			from, other := rng.Int32N(int32(table.Len())), rng.Int32N(int32(table.Len()))
			key := slices.Clone(table.Key(from))
			for range rng.IntN(4) {
				// Few fields change, so that keys come up again.
				f, value := fields[(count-1)*rng.IntN(8)/7], rng.Int32N(2)*5
				f.Set(key, value)
				vectors.Stage(f, value)
			}
			want, isNew := table.Add(key)
			got, added := vectors.Derive(from)
			whole, _ := vectors.Add(key)
			if got != want || added != isNew || whole != want {
				t.Fatalf("%d fields: derived %d (new: %t) and added %d, want %d (new: %t)", count, got, added, whole, want, isNew)
			}
			differing := slices.Collect(layout.Fields(vectors.Differences(got, other)))
			if want := slices.Collect(layout.Differing(key, table.Key(other))); !slices.Equal(differing, want) {
				t.Fatalf("%d fields: %v differ, want %v", count, differing, want)
			}
			for _, i := range differing {
				vector := vectors.Vector(got)
				if f := fields[i]; vectors.Get(got, f) != f.Get(key) || vector.Word(f.Word) != key[f.Word] {
					t.Fatalf("%d fields: field %d is %d, want %d", count, i, vectors.Get(got, f), f.Get(key))
				}
			}
		}
	}
}
