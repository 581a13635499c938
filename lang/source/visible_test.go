package source_test

import (
	"testing"

	"example.com/compc/lang/source"
)

func TestVisible(t *testing.T) {
	for text, want := range map[string]string{
		"café 日本 'שלום'":           "café 日本 'שלום'",
		"a\tb\n\x1b[2J\x7f":        `a\tb\n\x1b[2J\x7f`,
		"\u009b\u202e\u2066\u2028": `\u009b\u202e\u2066\u2028`,
		"\uffff\x9b":               `\uffff` + "\ufffd",
	} {
		if got := source.Visible(text); got != want {
			t.Errorf("%q shows as %q, want %q", text, got, want)
		}
	}
}

func TestVisibleJSON(t *testing.T) {
	got := source.VisibleJSON([]byte("{\n\"é\u009b\": \"\x7f\u202e\U0001fffe.\"}"))
	if want := "{\n" + `"é\u009b": "\u007f\u202e\ud83f\udffe."}`; string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
