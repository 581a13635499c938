package fold

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func spell(text string, groups []Group) (spelled string) {
	for _, g := range groups {
		if g.Body == nil {
			spelled += text[g.Start : g.Start+1]
		} else {
			spelled += fmt.Sprintf("%d(%s)", g.Times, spell(text, g.Body))
		}
	}
	return spelled
}

func TestRepeats(t *testing.T) {
	for text, want := range map[string]string{
		"":              "",
		"abc":           "abc",
		"aaaa":          "4(a)",
		"aabaabaabc":    "3(2(a)b)c",
		"xaybcabcabc":   "xaybc2(abc)",
		"abababcababab": "3(ab)c3(ab)",
	} {
		var tokens []int
		for _, r := range text {
			tokens = append(tokens, int(r))
		}
		if got := spell(text, Repeats(tokens)); got != want {
			t.Errorf("%s folds to %s, want %s", text, got, want)
		}
	}
}

func unfold(tokens []int, groups []Group) (all []int) {
	for _, g := range groups {
		if g.Body == nil {
			all = append(all, tokens[g.Start])
		} else {
			all = append(all, slices.Repeat(unfold(tokens, g.Body), g.Times)...)
		}
	}
	return all
}

func TestFoldingLosesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		tokens := make([]int, random.IntN(40))
		for i := range tokens {
			tokens[i] = random.IntN(2)
		}
		if got := unfold(tokens, Repeats(tokens)); !slices.Equal(got, tokens) {
			t.Fatalf("%v unfolds to %v", tokens, got)
		}
	}
}
