package lsp_test

import (
	"strings"
	"testing"
)

func TestCompletionAfterTriggers(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.write("lib/x.comp", "")
	const service = `const c = 1 service s { initial final state s { "a b" -> s } } `
	// The cursor is at ^, and the value is the text after taking the first choice, if there is one.
	for typed, want := range map[string]string{
		`import "^"`:                        `import "lib/$0"`,
		`import "lib/^"`:                    `import "lib/x.comp"`,
		`import "lib/^`:                     `import "lib/x.comp"`,
		service + `task t { require "^" }`:  service + `task t { require "a b" }`,
		service + `task t { require "a b"^`: "",
		service + `const d = 1 /^`:          "",
	} {
		before, after, _ := strings.Cut(typed, "^")
		e.open("a.comp", before+after)
		params := e.about("a.comp")
		params["position"], params["context"] = position{0, len(before)}, object{"triggerKind": 2, "triggerCharacter": before[len(before)-1:]}
		var list struct{ Items []struct{ TextEdit textEdit } }
		e.call("textDocument/completion", params, &list)
		got := ""
		if len(list.Items) > 0 {
			edit := list.Items[0].TextEdit
			got = (before + after)[:edit.Range.Start.Character] + edit.NewText + (before + after)[edit.Range.End.Character:]
		}
		if got != want {
			t.Errorf("%s gives %s, want %s", typed, got, want)
		}
	}
}
