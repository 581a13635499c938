package scan

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang/source"
)

// A Kind is a class of tokens. All the spellings of an operator have one Kind.
type Kind uint8

// The kinds. Those from Import to Release are the reserved words.
const (
	EOF Kind = iota
	// Invalid is text that no rule of the grammar takes. It has been reported.
	Invalid
	Comment
	Name
	Number
	// BadNumber is a malformed literal. It has been reported, and has no value.
	BadNumber
	// Empty is "", the empty cell.
	Empty

	// These are scanned as names, since they are keywords only where no name could stand.
	Is
	Table

	Import
	Const
	Formula
	Template
	Service
	Task
	Initial
	Final
	State
	Require
	Ignore
	Expect
	Cost
	Using
	True
	False
	Last
	Next
	WeakNext
	Eventually
	Always
	Until
	WeakUntil
	Release

	Not
	And
	Or
	Arrow
	Iff
	Plus
	Minus
	Star
	Slash
	Assign
	Less
	LessEqual
	Equal
	NotEqual
	GreaterEqual
	Greater
	Through
	Dot
	Colon
	Comma
	LParen
	RParen
	LBracket
	RBracket
	LBrace
	RBrace

	// KindCount is one more than the last Kind.
	KindCount
)

var spellings = [KindCount]string{
	Is: "is", Table: "table", NotEqual: "!=", Through: "..", Dot: ".",
	Import: "import", Const: "const", Formula: "formula", Template: "template", Service: "service", Task: "task",
	Initial: "initial", Final: "final", State: "state", Require: "require", Ignore: "ignore", Expect: "expect",
	Cost: "cost", Using: "using", True: "true", False: "false", Last: "last",
	Next: "X", WeakNext: "WX", Eventually: "F", Always: "G", Until: "U", WeakUntil: "W", Release: "R",
	Not: "!", And: "&", Or: "|", Arrow: "->", Iff: "<->", Plus: "+", Minus: "-", Star: "*", Slash: "/",
	Assign: "=", Less: "<", LessEqual: "<=", Equal: "==", GreaterEqual: ">=", Greater: ">", Colon: ":", Comma: ",",
	LParen: "(", RParen: ")", LBracket: "[", RBracket: "]", LBrace: "{", RBrace: "}",
}

var keywords = func() map[string]Kind {
	words := map[string]Kind{}
	for kind := Import; kind <= Release; kind++ {
		words[kind.String()] = kind
	}
	return words
}()

// StrongNext is how Spot and Lydia spell X.
const StrongNext = "X[!]"

// String returns the usual spelling of a keyword or symbol, and nothing for another kind.
func (k Kind) String() string { return spellings[k] }

// Keyword returns the kind of a reserved word.
func Keyword(word string) (Kind, bool) {
	kind, ok := keywords[word]
	return kind, ok
}

// Separates reports whether k ends the statement before it: a brace, or a reserved word that
// starts a statement.
func (k Kind) Separates() bool {
	return Import <= k && k <= Expect || k == LBrace || k == RBrace || k == EOF
}

// IsComparison reports whether k is one of < <= == != >= >.
func (k Kind) IsComparison() bool { return Less <= k && k <= Greater }

// IsTemporalPrefix reports whether k is one of X, WX, F and G.
func (k Kind) IsTemporalPrefix() bool { return Next <= k && k <= Always }

// IsAtom reports whether a token of kind k is an operand by itself.
func (k Kind) IsAtom() bool { return Name <= k && k <= Empty || True <= k && k <= Last }

// EndsOperand reports whether an operand may end with a token of kind k.
func (k Kind) EndsOperand() bool { return k.IsAtom() || k == RParen || k == RBracket }

// A Token is a word, symbol or comment.
type Token struct {
	Kind Kind
	// Breaks counts the line ends since the token or comment before, up to 2.
	Breaks uint8
	// StartsLine is set if no token stands before this one on its line, though a comment may.
	StartsLine bool
	// Flags is for the parser to set.
	Flags Flags
	// Start and End are byte offsets.
	Start, End int32
}

// Flags tell what the parser made of a token.
type Flags uint8

// The flags.
const (
	// Missing marks an empty token that the parser put in, to complete a statement.
	Missing Flags = 1 << iota
	// Skipped marks a token that is no part of the tree.
	Skipped
	// Damaged marks the tokens of a statement that could not be read.
	Damaged
	// StartsStatement marks the first token of a statement, and a brace.
	StartsStatement
	// Contextual marks a name that is a keyword in its place.
	Contextual
	// Infix marks an operator between two operands.
	Infix
	// StartsOperand marks the first token of an operand, after any prefix operators.
	StartsOperand
)

// Has reports whether the token has any of some flags.
func (t Token) Has(flags Flags) bool { return t.Flags&flags != 0 }

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// continuesName takes marks too, which decomposed accents and many scripts need.
func continuesName(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9'
	}
	return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
}

// IsWord reports whether text has the form of an unquoted name or a reserved word.
func IsWord(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return startsName(first) && !strings.ContainsFunc(text, func(r rune) bool { return !continuesName(r) })
}

// SetApart returns the text that is to replace a span, with the spaces that keep words from running
// together.
func SetApart(span source.Span, text string) string {
	before, _ := utf8.DecodeLastRuneInString(span.File.Text[:span.Start])
	after, _ := utf8.DecodeRuneInString(span.File.Text[span.End:])
	if text == "" && continuesName(before) && continuesName(after) {
		return " "
	}
	if !IsWord(text) {
		return text
	}
	if continuesName(before) {
		text = " " + text
	}
	if continuesName(after) {
		text += " "
	}
	return text
}

var (
	escaper   = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	unescaper = strings.NewReplacer(`\\`, `\`, `\"`, `"`)
)

// Quote returns a name as source text, in quotes only if it needs them.
func Quote(name string) string {
	if _, reserved := keywords[name]; IsWord(name) && !reserved {
		return name
	}
	return InQuotes(name)
}

// InQuotes returns text in double quotes.
func InQuotes(text string) string { return `"` + escaper.Replace(text) + `"` }

// Unquote returns what the text of a Name token stands for, without normalising it.
func Unquote(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	closers := closingQuotes(first)
	if closers == "" {
		return text
	}
	text = text[size:]
	if last, size := utf8.DecodeLastRuneInString(text); strings.ContainsRune(closers, last) {
		text = text[:len(text)-size]
	}
	if strings.Contains(text, `\`) {
		return unescaper.Replace(text)
	}
	return text
}

// NameOf returns the name that the text of a Name token stands for, in NFC.
func NameOf(text string) string { return norm.NFC.String(Unquote(text)) }

// closingQuotes returns the characters that may close an opening quote, or nothing if r is not one.
// Only " is right, but word processors and habit bring the others.
func closingQuotes(r rune) string {
	switch r {
	case '"':
		return `"`
	case '“', '”', '„':
		return `”“"`
	case '\'', '‘', '’', '‚':
		return "'’‘"
	case '«', '»':
		return "»«"
	case '`':
		return "`"
	}
	return ""
}
