package source

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// Invisible reports whether a character acts on the display and does not show: it could move the
// cursor, restyle or reorder text, or is one that XML forbids.
func Invisible(r rune) bool {
	if r < unicode.MaxASCII {
		return r < ' '
	}
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point)
}

// Visible spells out each [Invisible] character as Go would, such as \n, \x1b or \u202e, and
// replaces bytes that are not UTF-8. Whatever a user wrote goes through it before it is shown.
func Visible(text string) string {
	var shown strings.Builder
	shown.Grow(len(text))
	for _, r := range text {
		if Invisible(r) {
			shown.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			shown.WriteRune(r)
		}
	}
	return shown.String()
}

// VisibleJSON returns the same JSON values with each [Invisible] character as an escape. JSON itself
// asks that only of those below U+0020, and a terminal obeys others too, such as U+009B.
func VisibleJSON(text []byte) []byte {
	raw := func(r rune) bool { return r >= ' ' && Invisible(r) }
	var shown []byte
	for at := bytes.IndexFunc(text, raw); at >= 0; at = bytes.IndexFunc(text, raw) {
		r, size := utf8.DecodeRune(text[at:])
		shown = append(shown, text[:at]...)
		for _, unit := range utf16.AppendRune(nil, r) {
			shown = fmt.Appendf(shown, `\u%04x`, unit)
		}
		text = text[at+size:]
	}
	if shown == nil {
		return text
	}
	return append(shown, text...)
}
