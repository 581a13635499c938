package lang_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"example.com/compc/lang"
)

func format(t *testing.T, text string) string {
	t.Helper()
	formatted, list := lang.Format("test.comp", []byte(text))
	if formatted == nil {
		t.Fatalf("%s\n%v", text, list)
	}
	return string(formatted)
}

func TestLayout(t *testing.T) {
	tidy, plant := read(t, "testdata/tidy.comp"), read(t, "testdata/plant.comp")
	line := read(t, "testdata/line.comp")
	for text, want := range map[string]string{
		read(t, "testdata/untidy.comp"): tidy, tidy: tidy, plant: plant, line: line, "": "", " \n": "", "// a": "// a\n",
	} {
		equal(t, "layout", format(t, text), want)
	}
}

func TestFormatRefusesSyntaxErrors(t *testing.T) {
	for _, text := range []string{"const a =", "const a = 1;", "task t {", "Task t {}", "/*"} {
		if formatted, list := lang.Format("test.comp", []byte(text)); formatted != nil || len(list) != 1 {
			t.Errorf("%s: got %q and %v", text, formatted, list)
		}
	}
}

// content returns a text without its white space. Formatting must keep all of that.
func content(text string) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' {
			return -1
		}
		return r
	}, text)
}

// split returns the tokens of a plain text, without its comments.
func split(text string) []string {
	bare := regexp.MustCompile(`//.*|/\*.*\*/`).ReplaceAllString(text, "")
	return regexp.MustCompile(`"[^"]*"|\d+\.\d+|[\w%]+|\.\.|->|[<>=!]=|\S`).FindAllString(bare, -1)
}

// respace joins tokens with random white space and, at the given rate, comments.
func respace(rng *rand.Rand, tokens []string, spaces []string, rate float64) string {
	var text strings.Builder
	for i, token := range append(tokens, "") {
		text.WriteString(spaces[rng.IntN(len(spaces))])
		for n := 0; n < 3 && rng.Float64() < rate; n++ {
			fmt.Fprintf(&text, []string{"// %d\n", "/* %d */", "/* %d\n  more */"}[rng.IntN(3)], i)
			text.WriteString(spaces[rng.IntN(len(spaces))])
		}
		text.WriteString(token)
	}
	return text.String()
}

func TestFormatRoundTrips(t *testing.T) {
	plant := read(t, "testdata/plant.comp") + read(t, "testdata/line.comp") +
		"task long { require " + nest(30, "F(turn | stamp) & ", "turn", "") + " }"
	tokens := split(plant)
	meaning, canonical := describe(requireSound(t, load(plant)).Spec), format(t, strings.Join(tokens, " "))
	for seed := range uint64(45) {
		rng := rand.New(rand.NewPCG(seed, 0))
		equal(t, "one layout", format(t, respace(rng, tokens, []string{" ", "\t ", "\n"}, 0)), canonical)

		text := respace(rng, tokens, []string{" ", " ", "\n", "\n\n\n"}, []float64{0.02, 0.3, 1}[seed%3])
		once := format(t, text)
		equal(t, "tokens and comments", content(once), content(text))
		equal(t, "meaning", describe(load(once).Spec), meaning)
		equal(t, "second pass", format(t, once), once)
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}
