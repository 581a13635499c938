// Package words puts a specification's names into sentences, and finds them there again.
package words

import (
	"fmt"
	"regexp"
	"strings"

	"example.com/compc/lang"
)

var member = regexp.MustCompile(`(?s)^(.+)(\[[0-9]+\])$`)

// Service spells a service's name as the source does, followed by its index if it has one.
func Service(name string) string {
	if parts := member.FindStringSubmatch(name); parts != nil {
		return lang.Quote(parts[1]) + parts[2]
	}
	return lang.Quote(name)
}

// Request spells a request, as in "radio.dial".
func Request(service, action string) string { return Service(service) + "." + lang.Quote(action) }

// Outcome spells a request with its outcome, as in "radio.dial -> idle".
func Outcome(service, action, state string) string {
	return Request(service, action) + " -> " + lang.Quote(state)
}

// Code marks source text within a sentence.
func Code(text string) string { return "`" + text + "`" }

// Name returns a name for use in a sentence.
func Name(name string) string { return Code(lang.Quote(name)) }

// Names lists the first few names, with a conjunction such as "or".
func Names(names []string, conjunction string) string {
	const most = 5
	var items []string
	for _, name := range names[:min(most, len(names))] {
		items = append(items, Name(name))
	}
	if len(names) > most {
		items = append(items[:most-1], fmt.Sprintf("%d others", len(names)-most+1))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

// A name can hold a backtick only within quotes.
var code = regexp.MustCompile("(?s)`((?:[^`\"]|\"(?:[^\"\\\\]|\\\\.)*\")*)`")

// Split cuts a sentence into prose and source text, by turns. It starts and ends with prose.
func Split(sentence string) []string {
	var parts []string
	done := 0
	for _, at := range code.FindAllStringSubmatchIndex(sentence, -1) {
		parts, done = append(parts, sentence[done:at[0]], sentence[at[2]:at[3]]), at[1]
	}
	return append(parts, sentence[done:])
}
