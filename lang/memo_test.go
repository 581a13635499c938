package lang_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang"
)

func summary(p *lang.Program) string {
	var text strings.Builder
	for _, d := range p.Diagnostics {
		fmt.Fprintln(&text, d.Span.Start, d.Span.End, d.Message)
	}
	for _, service := range p.Spec.Services {
		fmt.Fprintln(&text, serviceText(service))
	}
	for _, token := range p.Tokens(p.Files[0]) {
		fmt.Fprint(&text, token.Kind, token.Symbol != nil, " ")
	}
	return text.String()
}

func TestEarlierParsesChangeNothing(t *testing.T) {
	original := split(read(t, "testdata/plant.comp") + grid(3))
	rng := rand.New(rand.NewPCG(1, 0))
	var previous *lang.Program
	for range 100 {
		tokens := slices.Clone(original)
		tokens[rng.IntN(len(tokens))] = tokens[rng.IntN(len(tokens))]
		content := []byte(respace(rng, tokens, []string{" ", "\n"}, 0))
		previous = lang.Load("a.comp", content, lang.Options{Previous: previous})
		equal(t, string(content), summary(previous), summary(lang.Load("a.comp", content, lang.Options{})))
	}
}
