package position

import (
	"math/rand/v2"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"example.com/compc/lang/source"
)

func TestApply(t *testing.T) {
	const text = "a😀é\r\nb\rc\n"
	for _, c := range []struct {
		encoding                           Encoding
		fromLine, fromColumn, line, column uint32
		want                               string
	}{
		{UTF16, 0, 1, 0, 3, "a_é\r\nb\rc\n"},
		{UTF8, 0, 5, 0, 7, "a😀_\r\nb\rc\n"},
		{UTF32, 0, 1, 0, 2, "a_é\r\nb\rc\n"},
		{UTF16, 0, 2, 0, 2, "a_😀é\r\nb\rc\n"},
		{UTF16, 0, 99, 2, 0, "a😀é_c\n"},
		{UTF16, 2, 1, 1 << 31, 1 << 31, "a😀é\r\nb\rc_"},
		{UTF16, 1, 1, 1, 0, "a😀é\r\n_\rc\n"},
	} {
		r := protocol.Range{Start: protocol.Position{Line: c.fromLine, Character: c.fromColumn}, End: protocol.Position{Line: c.line, Character: c.column}}
		if got := c.encoding.Apply(text, &protocol.TextDocumentContentChangePartial{Range: r, Text: "_"}); got != c.want {
			t.Errorf("%+v gives %q", c, got)
		}
	}
}

func TestRoundTripInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pieces := []string{"a", "é", "€", "😀", " \n", "\r\n", "\r"}
	var text strings.Builder
	var offsets []int
	for range 200 {
		offsets = append(offsets, text.Len())
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	file := source.NewFile("", text.String())
	for _, encoding := range []Encoding{UTF8, UTF16, UTF32} {
		m, at := Mapper{Encoding: encoding}, 0
		for range 2000 {
			at = (at + len(offsets) + random.IntN(7) - 2) % len(offsets)
			if p := m.Position(file, offsets[at]); encoding.Offset(file, p) != offsets[at] {
				t.Fatalf("%s: offset %d is at %v", encoding, offsets[at], p)
			}
		}
	}
}
