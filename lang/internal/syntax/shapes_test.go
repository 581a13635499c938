package syntax

import (
	"testing"

	"github.com/alecthomas/participle/v2"
	"github.com/google/go-cmp/cmp"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/source"
)

// sameAsParsed checks that the second of two statements comes out the same with the first remembered.
func sameAsParsed[T any](t *testing.T, rule *participle.Parser[T], first, second string) {
	p := newParser(source.NewFile("", first+"\n"+second), &report.List{})
	end := len(p.Tokens) - 1
	if _, _, err := applyCached(p, rule, end/2); err != nil {
		t.Fatal(err)
	}
	p.pos = end / 2
	got, _, _ := applyCached(p, rule, end)
	want, _, _ := apply(rule, p.File, p.pos, end)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-parsed +copied):\n%s", second, diff)
	}
}

func TestShapes(t *testing.T) {
	sameAsParsed(t, constRule, "const a = -(1 - b) / 2", `const "c d" = -(5% - e) / .5`)
	sameAsParsed(t, formulaRule, "formula f(a, b) = F a & g(b, last)", "formula h(x, y) = ◇ y && k(x, last)")
	sameAsParsed(t, serviceRule, "service s[2] = m(a, 1)", "service t[3] = n(b, 4)")
	sameAsParsed(t, serviceRule, "service s", "service t")
	sameAsParsed(t, stateRule, "final initial state a", "final initial state b")
	sameAsParsed(t, transitionRule, "a -> b: 1 | c cost 2", "d -> e: 3 | f cost 4")
	sameAsParsed(t, taskRule, "task a using b, c", "task d using e, f")
	sameAsParsed(t, templateRule, "template a(b: action)", "template c(d: number)")
	sameAsParsed(t, clauseRule, "ignore a, b", "ignore c, d")
	sameAsParsed(t, clauseRule, "expect possible", "expect impossible")
	sameAsParsed(t, clauseRule, "require exactly(1, a)", "require at_most(2, b)")
	sameAsParsed(t, clauseRule, "require exactly(1, a)", "require response(2, b)")
}
