package lang_test

import (
	"testing"

	"example.com/compc/lang"
)

func TestPreviousProgramChangesNothing(t *testing.T) {
	const spec = `table t = "t.csv" service s { initial final state a { for j in t.job { j -> a } } } task t { require F cut }`
	var previous *lang.Program
	for i, step := range []struct {
		content string
		reused  bool
	}{
		{"job\ncut\nth\xe9", false}, {"job\ncut\nth\xe9", true}, {"job\ncut\nweld", false}, {"job\n\"cut", false}, {"job\ncut", false},
	} {
		options := lang.Options{ReadFile: func(string) ([]byte, error) { return []byte(step.content), nil }}
		want := lang.Load("a.comp", []byte(spec), options)
		options.Previous = previous
		got := lang.Load("a.comp", []byte(spec), options)
		equal(t, step.content, describe(got.Spec), describe(want.Spec))
		equal(t, step.content, codes(got.Diagnostics), codes(want.Diagnostics))
		equal(t, "reused", i > 0 && got.Files[1] == previous.Files[1], step.reused)
		previous = got
	}
}
