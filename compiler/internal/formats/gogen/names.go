package gogen

import (
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// fixedNames are those that the template exports.
var fixedNames = []string{"ErrFailure", "Node", "Run", "Services", "Start", "Step", "Task", "UnexpectedStateError"}

// standardMethods are the names for which go vet demands a signature other than ours.
var standardMethods = []string{
	"GobDecode", "GobEncode", "MarshalJSON", "MarshalXML", "ReadByte", "ReadRune",
	"UnmarshalJSON", "UnmarshalXML", "UnreadByte", "UnreadRune", "WriteByte",
}

// A scope hands out distinct identifiers. It counts how often each has been asked for.
type scope map[string]int

func newScope(reserved []string) scope {
	s := scope{}
	for _, name := range reserved {
		s[name] = 1
	}
	return s
}

// declare returns an exported identifier made of the words of names. Those never hold an
// underscore, so the "_2" that tells a repeat from the first cannot clash in turn.
func (s scope) declare(names ...string) string {
	var joined strings.Builder
	for _, name := range names {
		for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			letters := []rune(word)
			letters[0] = unicode.ToUpper(letters[0])
			joined.WriteString(string(letters))
		}
	}
	identifier := joined.String()
	if !token.IsExported(identifier) {
		identifier = "X" + identifier
	}
	s[identifier]++
	if s[identifier] > 1 {
		return identifier + "_" + strconv.Itoa(s[identifier])
	}
	return identifier
}

// packageFor returns a package name that any program can import.
func packageFor(task string) string {
	name := strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, task)
	// The go command skips the files of a package named documentation.
	if !token.IsIdentifier(name) || types.Universe.Lookup(name) != nil || slices.Contains([]string{"main", "init", "documentation"}, name) {
		return "task" + name
	}
	return name
}
