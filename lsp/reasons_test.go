package lsp_test

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"
)

// awaitRelated waits for one diagnostic with a text in its message, and related locations such as
// "a.comp:3:9", counted from 1.
func (e *editor) awaitRelated(name, text string, want ...string) {
	e.Helper()
	e.until(func() (any, bool) {
		list := e.diagnostics(name).Diagnostics
		if len(list) != 1 {
			return list, false
		}
		var got []string
		for _, related := range list[0].RelatedInformation {
			at := related.Location.Range.Start
			got = append(got, fmt.Sprintf("%s:%d:%d", path.Base(related.Location.URI), at.Line+1, at.Character+1))
		}
		return []any{list[0].Message, got}, strings.Contains(list[0].Message, text) && slices.Equal(got, want)
	})
}

// awaitHover asks again while the work is pending, since no message tells when it is done.
func (e *editor) awaitHover(name string, at position, want ...string) {
	e.Helper()
	var hover struct{ Contents struct{ Value string } }
	for hover.Contents.Value == "" || strings.Contains(hover.Contents.Value, "being worked out") || strings.Contains(hover.Contents.Value, "solving…") {
		e.call("textDocument/hover", object{"textDocument": object{"uri": e.uri(name)}, "position": at}, &hover)
	}
	for _, part := range want {
		if !strings.Contains(hover.Contents.Value, part) {
			e.Errorf("the hover lacks %q:\n%s", part, hover.Contents.Value)
		}
	}
}

const oven = "service oven {\ninitial final state cold { heat -> hot }\nstate hot { bake -> hot cool -> cold }\n}\n"

func TestReasonsFollowTheText(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("a.comp", "task t {\nrequire F bake\nrequire G !cool\nrequire at_most(2, bake)\n}\n"+oven)
	e.awaitRelated("a.comp", "end in final states", "a.comp:2:9", "a.comp:3:9", "a.comp:8:7")
	e.awaitHover("a.comp", position{0, 5}, "F bake\nG !cool\n", "2. oven.bake -> hot", "`oven` is left in `hot`")

	// The meaning is the same, so these reasons are the kept ones.
	e.write("lib.comp", oven)
	e.replace("a.comp", "import \"lib.comp\"\ntask t {\nrequire at_most(2, bake) & G !cool\nrequire existence(bake)\n}")
	e.awaitRelated("a.comp", "end in final states", "a.comp:3:28", "a.comp:4:9", "lib.comp:3:7")
	e.awaitHover("a.comp", position{1, 5}, "G !cool\nexistence(bake)\n")

	e.replace("a.comp", "task t { require init(bake) }\n"+oven)
	e.awaitRelated("a.comp", "not in that order", "a.comp:1:18", "a.comp:4:13")
}

func TestStoriesOfBadOutcomes(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("a.comp", "task t { require F go }\nservice s { initial final state a { go -> a | \"*`b\" } state \"*`b\" }")
	e.awaitRelated("a.comp", "can defeat", "a.comp:2:37")
	e.awaitHover("a.comp", position{0, 5}, "1. s.go -> \"*`b\" ← bad outcome", "``s.go -> \"*`b\"`` can put success out of reach")

	// A stochastic task has no warning, so its failed expect gets the reasons.
	e.replace("a.comp", "task t { require F go expect realizable }\nservice s { initial state a { go -> a: 75% | b: 25% } final state b }")
	e.awaitRelated("a.comp", "in a loop", "a.comp:2:31")
	e.awaitHover("a.comp", position{0, 5}, "2. s.go -> a (chance 0.75) ← bad outcome", "back at step 2")
}

func TestHoverTellsOfEndlessRetries(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("a.comp", "task t { require F go }\nservice cheap { initial final state a { try -> a: 50% | b: 50% } state b { go -> a } }\n"+
		"service dear { initial final state a { go -> a cost 9 } }")
	e.awaitHover("a.comp", position{0, 5}, "realizable", "may retry for ever; --worst-case")
}

func TestGainAndTheRiskThatWorthAccepts(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("a.comp", "task t { require go worth 10 }\nservice cheap { initial final state a { go -> a: 90% | b: 10% } state b }\n"+
		"service dear { initial final state a { go -> a cost 9 } }")
	e.awaitLabels("a.comp", "P = 0.9 · cost 1 · gain 8")
	e.awaitHover("a.comp", position{0, 5}, "gain 8", "accepts a risk")
}
