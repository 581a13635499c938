package source

import (
	"strconv"
	"strings"
	"unicode"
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
