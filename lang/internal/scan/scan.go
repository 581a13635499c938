// Package scan splits source text into tokens.
//
// Where text is wrong but its intent is clear, as with curly quotes or =>, the scanner reports it
// with a fix and yields the token that was meant, so that no further error follows from it.
package scan

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/source"
)

// A Result is the tokens of a file.
type Result struct {
	// Tokens ends with an EOF.
	Tokens   []Token
	Comments []Token
	// Faults has the offsets of the errors, in order.
	Faults []int32
	// Truncated is set if the tokens stop short of the end of the text.
	Truncated bool
}

type scanner struct {
	Result
	file *source.File
	text string
	list *report.List
	// start and pos bound the token being scanned.
	start, pos int
	breaks     uint8
	startsLine bool
	// run counts the tokens since the last one that may start a statement.
	run int
}

// Scan splits a file into tokens.
func Scan(file *source.File, list *report.List) Result {
	s := scanner{file: file, text: file.Text, list: list, startsLine: true}
	const bytesPerToken = 4
	s.Tokens = make([]Token, 0, min(len(s.text)/bytesPerToken, limit.StatementTokens)+1)
	for s.skipSpace(); s.pos < len(s.text); s.skipSpace() {
		// The parser reports a statement that is too long, and needs no more of it than this.
		if s.run > limit.StatementTokens || list.Full() {
			s.Truncated = true
			break
		}
		s.token()
	}
	s.emit(EOF)
	return s.Result
}

var colourCode = regexp.MustCompile(`\A\x1b\[[0-9;]{0,40}m`)

func (s *scanner) token() {
	rest := s.text[s.pos:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case startsName(r):
		s.word()
	case isDigit(rest, 0) || r == '.' && isDigit(rest, 1):
		s.number()
	case strings.HasPrefix(rest, "//"):
		s.lineComment()
	case strings.HasPrefix(rest, "/*"):
		s.blockComment()
	case r == '#':
		s.pos++
		s.errorf(report.Misspelling, "a comment starts with `//`, not `#`").Replace("//")
		s.lineComment()
	case r == ';':
		s.pos++
		entry := s.errorf(report.Misspelling, "semicolons are not used; white space is enough")
		entry.Replace(SetApart(entry.Span, ""))
	case r == '\x1b' && colourCode.MatchString(rest):
		s.pos += len(colourCode.FindString(rest))
		entry := s.errorf(report.InvalidCharacter, "this is a terminal's colour code, which was copied with the text")
		entry.Fix("Remove the colour code", diag.Edit{Span: entry.Span, Text: SetApart(entry.Span, "")})
	case closingQuotes(r) != "":
		s.quoted(r, size)
	default:
		s.symbol(r, size)
	}
}

func (s *scanner) emit(kind Kind) {
	token := Token{Kind: kind, Breaks: s.breaks, StartsLine: s.startsLine, Start: int32(s.start), End: int32(s.pos)}
	s.breaks = 0
	if kind == Comment {
		s.Comments = append(s.Comments, token)
		return
	}
	s.run++
	if n := len(s.Tokens); kind.Separates() || kind == Name && n > 0 && s.Tokens[n-1].Kind.EndsOperand() {
		s.run = 0
	}
	s.Tokens = append(s.Tokens, token)
	s.startsLine = false
}

// errorf reports an error at the token being scanned.
func (s *scanner) errorf(code report.Code, format string, args ...any) *report.Entry {
	s.Faults = append(s.Faults, int32(s.start))
	return s.list.Errorf(code, source.Span{File: s.file, Start: s.start, End: s.pos}, format, args...)
}

// invisible reports whether r takes no room: a zero-width space, a mark of direction or of byte
// order, a soft hyphen, or the end-of-file mark of DOS.
func invisible(r rune) bool { return r == '\x1a' || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) }

func (s *scanner) skipSpace() {
	for s.pos < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.pos:])
		if r == '\n' || r == '\r' && !strings.HasPrefix(s.text[s.pos+1:], "\n") {
			s.breaks, s.startsLine = min(s.breaks+1, 2), true
		} else if !unicode.IsSpace(r) && !invisible(r) {
			break
		}
		s.pos += size
	}
	s.start = s.pos
}

func (s *scanner) skipWhile(match func(rune) bool) {
	for s.pos < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.pos:])
		if !match(r) {
			return
		}
		s.pos += size
	}
}

func (s *scanner) word() {
	s.skipWhile(continuesName)
	if s.hiddenGap() {
		s.emit(Invalid)
		return
	}
	kind, reserved := keywords[s.text[s.start:s.pos]]
	if !reserved || s.touchesDot() {
		kind = Name
	} else if strings.HasPrefix(s.text[s.start:], StrongNext) {
		s.pos = s.start + len(StrongNext)
	}
	s.emit(kind)
}

// touchesDot reports whether the token comes right after a dot, where only a name can stand. Tables
// often have a column such as cost or task.
func (s *scanner) touchesDot() bool {
	n := len(s.Tokens)
	return n > 0 && s.Tokens[n-1].Kind == Dot && int(s.Tokens[n-1].End) == s.start
}

// hiddenGap reports a word that goes on after invisible characters, and takes the rest of it.
func (s *scanner) hiddenGap() bool {
	end := s.pos
	s.skipWhile(invisible)
	if next, _ := utf8.DecodeRuneInString(s.text[s.pos:]); s.pos == end || !continuesName(next) {
		s.pos = end
		return false
	}
	hidden, _ := utf8.DecodeRuneInString(s.text[end:])
	s.skipWhile(func(r rune) bool { return invisible(r) || continuesName(r) })
	visible := strings.Join(strings.FieldsFunc(s.text[s.start:s.pos], invisible), "")
	s.errorf(report.InvalidCharacter, "this name holds the invisible character %U", hidden).Replace(visible)
	return true
}

func (s *scanner) lineComment() {
	s.skipWhile(func(r rune) bool { return r != '\n' && r != '\r' })
	s.emit(Comment)
}

func (s *scanner) blockComment() {
	s.pos += len("/*")
	if length := strings.Index(s.text[s.pos:], "*/"); length >= 0 {
		s.pos += length + len("*/")
	} else {
		s.errorf(report.Unclosed, "this comment is never closed with `*/`")
		s.pos, s.Truncated = len(s.text), true
	}
	s.emit(Comment)
	s.startsLine = s.startsLine || strings.ContainsAny(s.text[s.start:s.pos], "\r\n")
}

func (s *scanner) quoted(open rune, size int) {
	s.pos += size
	closed, badEscape := s.skipQuoted(open)
	if !closed && open != '"' {
		s.pos = s.start
		s.symbol(open, size)
		return
	}
	text := s.text[s.start:s.pos]
	last, _ := utf8.DecodeLastRuneInString(text)
	switch {
	case !closed:
		entry := s.errorf(report.Unclosed, "this quote is not closed on its line")
		if i := strings.IndexAny(text, "”“"); i >= 0 {
			s.pos = s.start + i + len("”")
			entry.Span.End, entry.Message = s.pos, "a name takes straight quotes, not curly ones"
			entry.Replace(text[:i] + `"`)
		}
		s.emit(Invalid)
		return
	case open != '"':
		s.errorf(report.Misspelling, "a name takes straight double quotes, not %s %c…%c", quoteStyle(open), open, last).
			Replace(InQuotes(Unquote(text)))
	case badEscape:
		s.errorf(report.InvalidName, "in quotes, a backslash is written `\\\\`; the only other escape is `\\\"`").
			Replace(InQuotes(Unquote(text)))
	}
	if Unquote(text) == "" {
		s.emit(Empty)
		return
	}
	s.emit(Name)
}

func quoteStyle(open rune) string {
	if strings.ContainsRune("“”„‘’‚", open) {
		return "the curly quotes"
	}
	return "the quotes"
}

// skipQuoted moves past the closing quote, or else to the end of the line.
func (s *scanner) skipQuoted(open rune) (closed, badEscape bool) {
	closers := closingQuotes(open)
	for s.pos < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.pos:])
		if r == '\n' || r == '\r' {
			break
		}
		s.pos += size
		switch rest := s.text[s.pos:]; {
		case strings.ContainsRune(closers, r):
			return true, badEscape
		case r == '\\' && (strings.HasPrefix(rest, `\`) || strings.HasPrefix(rest, `"`)):
			s.pos++
		case r == '\\':
			badEscape = true
		}
	}
	return false, badEscape
}

func (s *scanner) symbol(r rune, size int) {
	for _, symbol := range symbols[s.text[s.pos]] {
		if !strings.HasPrefix(s.text[s.pos:], symbol.text) {
			continue
		}
		s.pos += len(symbol.text)
		// Between two operands, <> is a spreadsheet's "not equal".
		if n := len(s.Tokens); symbol.text == "<>" && n > 0 && s.Tokens[n-1].Kind.EndsOperand() &&
			s.text[s.Tokens[n-1].Start:s.Tokens[n-1].End] != "ensure" {
			symbol.kind = NotEqual
		}
		if symbol.nearMiss {
			s.nearMiss(symbol)
		}
		s.emit(symbol.kind)
		return
	}
	s.pos += size
	s.skipWhile(func(next rune) bool { return next == r })
	if r == '%' {
		s.errorf(report.InvalidCharacter, "`%%` can only end a number, as in `5%%`; a remainder is `a - b * floor(a / b)`")
	} else {
		s.errorf(report.InvalidCharacter, "%s is not part of the language; a name that holds it needs double quotes",
			describe(r))
	}
	s.emit(Invalid)
}

func (s *scanner) nearMiss(symbol symbol) {
	right, wrong := symbol.kind.String(), report.Show(symbol.text)
	if r, size := utf8.DecodeRuneInString(symbol.text); size > 1 && size == len(symbol.text) {
		wrong = describe(r)
	}
	if symbol.kind == Minus {
		wrong = "the Unicode minus or dash " + wrong
	}
	entry := s.errorf(report.Misspelling, "write `%s` instead of %s", right, wrong)
	entry.Replace(SetApart(entry.Span, right))
}

func describe(r rune) string {
	switch {
	case !unicode.IsGraphic(r):
		return fmt.Sprintf("the character %U", r)
	case r < utf8.RuneSelf:
		return report.Show(string(r))
	}
	return fmt.Sprintf("%s (%U)", report.Show(string(r)), r)
}
