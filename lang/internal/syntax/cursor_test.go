package syntax

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/alecthomas/participle/v2"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/source"
)

var vocabulary = strings.Fields(`a at_least 1 action number realizable almost_sure possible impossible probability
	import const formula template service task initial final state require ignore expect cost using
	true F U ! & | -> <-> + - * = < <= == >= > : , , ( ( ) ) [ ]`)

// agree grows statements at random, and checks at each token that the cursor takes what the rule does.
func agree[T any](t *testing.T, rule *participle.Parser[T], kind scan.Kind, start string) {
	rng := rand.New(rand.NewPCG(uint64(kind), 0))
	for range 12 {
		text := start
		for range 150 {
			longer := text + " " + vocabulary[rng.IntN(len(vocabulary))]
			file := newParser(source.NewFile("", longer), &report.List{}).File
			end := len(file.Tokens) - 1
			_, stop, err := apply(rule, file, 0, end)
			c := CursorBefore(file, kind, 0, end-1)
			fits := c.Step(end - 1)
			if fits != (stop == end) || fits && c.Complete() != (err == nil) {
				t.Fatalf("%s: the cursor has fits=%t, complete=%t; the rule stops at %d: %v", longer, fits, c.Complete(), stop, err)
			}
			if fits {
				text = longer
			}
		}
	}
}

func TestCursorFollowsGrammar(t *testing.T) {
	agree(t, importRule, scan.Import, "import")
	agree(t, constRule, scan.Const, "const")
	agree(t, formulaRule, scan.Formula, "formula")
	agree(t, templateRule, scan.Template, "template")
	agree(t, templateRule, scan.Template, "template m(a: action")
	agree(t, serviceRule, scan.Service, "service")
	agree(t, serviceRule, scan.Service, "service s = m(")
	agree(t, stateRule, scan.State, "")
	agree(t, transitionRule, scan.Arrow, "")
	agree(t, taskRule, scan.Task, "task")
	agree(t, clauseRule, scan.Require, "require")
	agree(t, clauseRule, scan.Require, "require at_least(")
	agree(t, clauseRule, scan.Ignore, "ignore")
	agree(t, clauseRule, scan.Expect, "expect")
}
