package scan

import (
	"strings"
	"unicode"

	"example.com/compc/lang/internal/report"
)

func isDigit(text string, i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }

// literalLength returns the length of the literal that text starts with, without a percent sign.
func literalLength(text string) int {
	n := 0
	digits := func() {
		for isDigit(text, n) {
			n++
		}
	}
	digits()
	if n == 0 {
		return 0
	}
	if strings.HasPrefix(text[n:], ".") && isDigit(text, n+1) {
		n++
		digits()
	}
	if n < len(text) && text[n]|0x20 == 'e' {
		exponent := n + 1
		if exponent < len(text) && (text[exponent] == '+' || text[exponent] == '-') {
			exponent++
		}
		if isDigit(text, exponent) {
			n = exponent
			digits()
		}
	}
	return n
}

func isLiteral(text string) bool {
	text = strings.TrimSuffix(text, "%")
	return text != "" && literalLength(text) == len(text)
}

func (s *scanner) number() {
	s.pos += literalLength(s.text[s.pos:])
	end := s.pos
	s.skipWhile(func(r rune) bool { return r == '.' && !strings.HasPrefix(s.text[s.pos:], "..") || continuesName(r) })
	if s.pos > end {
		s.badNumber()
		return
	}
	s.skipWhile(func(r rune) bool { return unicode.Is(unicode.Zs, r) })
	switch {
	case !strings.HasPrefix(s.text[s.pos:], "%"):
		s.pos = end
	case s.pos > end:
		s.pos++
		s.errorf(report.InvalidNumber, "`%%` follows its number with no space").Replace(s.text[s.start:end] + "%")
		s.emit(BadNumber)
		return
	default:
		s.pos++
	}
	s.emit(Number)
}

func (s *scanner) badNumber() {
	if strings.HasPrefix(s.text[s.pos:], "%") {
		s.pos++
	}
	text := s.text[s.start:s.pos]
	shown, kind := report.Show(text), BadNumber
	noPoint, noGroups := strings.Replace(text, ".", "", 1), strings.ReplaceAll(text, "_", "")
	switch {
	case text[0] == '.' && isLiteral("0"+text):
		s.errorf(report.InvalidNumber, "a number needs a digit before its point: write %s", report.Show("0"+text)).
			Replace("0" + text)
	case strings.HasSuffix(strings.TrimSuffix(text, "%"), ".") && isLiteral(noPoint):
		s.errorf(report.InvalidNumber, "%s needs a digit after its point, or no point", shown).Replace(noPoint)
	case isLiteral(noGroups):
		s.errorf(report.InvalidNumber, "a number has no separators: write %s", report.Show(noGroups)).Replace(noGroups)
	case IsWord("_" + text):
		s.errorf(report.InvalidName, "%s is not a number, and a name that starts with a digit needs double quotes", shown).
			Replace(InQuotes(text))
		kind = Invalid
	default:
		s.errorf(report.InvalidNumber, "%s is not a number; numbers look like `3`, `0.25`, `1e-3` or `5%%`", shown)
	}
	s.emit(kind)
}
