package meaning

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

const (
	first  = "service a { initial final state s { x -> s: 0.25 | u: 0.75 cost 2 y -> s } state u { z -> s } }\n"
	second = "service b { initial final state s { w -> s } }\n"
	task   = "task t { ignore w require x U y require at_least(2, z) }\n"
	base   = first + second + task
)

func taskOf(t *testing.T, text string) *model.Task {
	program := lang.Load("a.comp", []byte(text), lang.Options{})
	if diag.HasErrors(program.Diagnostics) {
		t.Fatalf("%s: %v", text, program.Diagnostics[0].Message)
	}
	return program.Spec.Tasks[0]
}

func keyOf(t *testing.T, text string) Key { return NewHasher(t.Context()).Task(taskOf(t, text)).Key }

func TestKeyFollowsMeaning(t *testing.T) {
	edit := func(from, to string) string { return strings.Replace(base, from, to, 1) }
	want := keyOf(t, base)
	for _, same := range []string{
		"// A comment.\n" + task + second + first,
		base + "task other { require x }",
		edit("task t {", "task renamed { expect cost < 3"),
		edit("cost 2", "cost two") + "const two = 4 / 2",
		edit("s: 0.25 | u: 0.75", "s: 25% | u: 3/4"),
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
	keyOf := func(f *model.Formula) Key {
		return NewHasher(t.Context()).Task(&model.Task{Requirements: []model.Requirement{{Formula: f}}}).Key
	}
	if keyOf(f) == keyOf(f.Left) {
		t.Error("two formulas have one key")
	}
}

// The test builds a task that has each field of the model's types, and changes each in turn.
func TestEveryFieldCounts(t *testing.T) {
	task := &model.Task{}
	seen := map[Key]string{}
	changed := func(path string) {
		key := NewHasher(t.Context()).Task(task).Key
		other, known := seen[key]
		if irrelevant := path == ".Name" || strings.HasPrefix(path, ".Expectations") || strings.HasSuffix(path, "Span"); known != irrelevant {
			t.Errorf("after a change of %s, the key is that of %q", path, other)
		}
		seen[key] = path
	}
	changed("nothing")
	var fill func(v reflect.Value, path string, within []reflect.Type)
	fill = func(v reflect.Value, path string, within []reflect.Type) {
		switch {
		case v.Type() == spanType:
			v.Set(reflect.ValueOf(source.Span{File: source.NewFile("a.comp", "text"), End: 1}))
		case v.Type() == rationalType:
			v.Set(reflect.ValueOf(big.NewRat(1, 3)))
		case v.Kind() == reflect.Struct:
			for i := 0; i < v.NumField() && !slices.Contains(within, v.Type()); i++ {
				fill(v.Field(i), path+"."+v.Type().Field(i).Name, append(within, v.Type()))
			}
			return
		case v.Kind() == reflect.Pointer:
			v.Set(reflect.New(v.Type().Elem()))
			changed(path)
			fill(v.Elem(), path, within)
			return
		case v.Kind() == reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
			changed(path)
			fill(v.Index(0), path, within)
			return
		case v.Kind() == reflect.String:
			v.SetString("x")
		case v.Kind() == reflect.Bool:
			v.SetBool(true)
		default:
			v.Set(reflect.ValueOf(1).Convert(v.Type()))
		}
		changed(path)
	}
	fill(reflect.ValueOf(task).Elem(), "", nil)
}

func TestPlacesFollowTheirParts(t *testing.T) {
	before, after := taskOf(t, base), taskOf(t, "task u { require at_least(2, z) & x U y ignore w }\n"+second+first)
	spans := []source.Span{before.Requirements[0].Span, before.Services[0].States[1].Transitions[0].Span, {}}
	moved := NewHasher(t.Context()).Task(after)
	var got []string
	for _, place := range NewHasher(t.Context()).Task(before).Places(spans) {
		got = append(got, fmt.Sprint(moved.SpanAt(place).Position().Line, moved.SpanAt(place).Text()))
	}
	if want := []string{"1x U y", "3z -> s", "1u"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
