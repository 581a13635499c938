package meaning

import (
	"strings"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

const (
	first  = "service a { initial final state s { x -> s: 0.25 | u: 0.75 cost 2 y -> s } state u { z -> s } }\n"
	second = "service b { initial final state s { w -> s } }\n"
	task   = "task t { ignore w require x U y require at_least(2, z) }\n"
	base   = first + second + task
)

func keyOf(t *testing.T, text string) Key {
	program := lang.Load("a.comp", []byte(text), lang.Options{})
	if diag.HasErrors(program.Diagnostics) {
		t.Fatalf("%s: %v", text, program.Diagnostics[0].Message)
	}
	return NewHasher().Task(program.Spec.Tasks[0])
}

func TestKeyFollowsMeaning(t *testing.T) {
	edit := func(from, to string) string { return strings.Replace(base, from, to, 1) }
	want := keyOf(t, base)
	for _, same := range []string{
		"// A comment.\n" + task + second + first,
		base + "task other { require x }",
		edit("task t {", "task renamed { expect cost < 3"),
		edit("cost 2", "cost two") + "const two = 4 / 2",
		edit("s: 0.25 | u: 0.75", "u: 3/4 | s: 25%"),
		edit("x U y require at_least(2, z)", "at_least(2, z) & f") + "formula f = x U y",
	} {
		if keyOf(t, same) != want {
			t.Errorf("another key for\n%s", same)
		}
	}
	for _, other := range []string{
		edit("cost 2", "cost 2.0000000000000000001"),
		edit("s: 0.25 | u: 0.75", "s: 0.75 | u: 0.25"),
		edit("s: 0.25 | u: 0.75", "s | u"),
		edit("state u", "final state u"),
		strings.Replace(edit("initial final", "final"), "state u", "initial state u", 1),
		edit("z -> s", "z -> u"),
		edit("ignore w", ""),
		edit("task t", "task t using a"),
		edit("service b", "service b[2]"),
		edit("x U y", "y U x"),
		edit("x U y", "x W y"),
		edit("at_least(2", "at_least(3"),
	} {
		if keyOf(t, other) == want {
			t.Errorf("the same key for\n%s", other)
		}
	}
}

// Walked as a tree, this formula would take for ever.
func TestSharedFormulasAreHashedOnce(t *testing.T) {
	f := &model.Formula{Op: model.Last}
	for range 200 {
		f = &model.Formula{Op: model.Until, Left: f, Right: f}
	}
	if h := NewHasher(); h.Formula(f) == h.Formula(f.Left) {
		t.Error("two formulas have one key")
	}
}
