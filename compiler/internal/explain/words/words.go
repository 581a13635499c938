// Package words puts a specification's names into sentences, and finds them there again.
package words

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// indexed matches a name with an index that the source could have as it stands.
var indexed = regexp.MustCompile("(?s)^(.+)(\\[[^][`\"\\\\]+\\])$")

// Service spells a service's name as the source does, followed by its index if it has one.
func Service(name string) string {
	if !strings.HasSuffix(name, "]") {
		return lang.Quote(name)
	}
	if parts := indexed.FindStringSubmatch(name); parts != nil {
		return lang.Quote(parts[1]) + parts[2]
	}
	return lang.Quote(name)
}

// Action spells an action's name, which may have an index too.
func Action(name string) string { return Service(name) }

// Request spells a request, as in "radio.dial".
func Request(service, action string) string { return Service(service) + "." + Action(action) }

// Outcome spells a request with the name of a state, as in "radio.dial -> idle".
func Outcome(service, action, state string) string {
	return Request(service, action) + " -> " + lang.Quote(state)
}

// Step is like Outcome, and adds the variables that the service reports.
func Step(step replay.Step) string {
	name := step.Target().Name
	return Outcome(step.Service.Name, step.Transition.Action, name) + strings.TrimPrefix(step.Report(), name)
}

// Atom spells an Action or ActionBy formula.
func Atom(f *model.Formula) string {
	if f.Op == model.ActionBy {
		return Request(f.Service, f.Name)
	}
	return Action(f.Name)
}

// Observation spells an InState or InRange formula about a service.
func Observation(service *model.Service, f *model.Formula) string {
	if f.Op == model.InState {
		return Service(service.Name) + " is " + lang.Quote(f.Name)
	}
	name := Service(service.Name) + "." + lang.Quote(f.Name)
	variable := service.Variables[slices.IndexFunc(service.Variables, func(v model.Variable) bool { return v.Name == f.Name })]
	switch {
	case f.Low == f.High:
		return fmt.Sprintf("%s == %d", name, f.Low)
	case f.High >= variable.High:
		return fmt.Sprintf("%s >= %d", name, f.Low)
	case f.Low <= variable.Low:
		return fmt.Sprintf("%s <= %d", name, f.High)
	}
	return fmt.Sprintf("%[1]s >= %[2]d & %[1]s <= %[3]d", name, f.Low, f.High)
}

// Code marks source text within a sentence.
func Code(text string) string { return "`" + text + "`" }

// Name returns the name of an action or a state, for use in a sentence.
func Name(name string) string { return Code(Action(name)) }

// ServiceName returns a service's name, for use in a sentence.
func ServiceName(service *model.Service) string { return Code(Service(service.Name)) }

// StateName returns a state with its values, for use in a sentence.
func StateName(service *model.Service, state int) string {
	name := service.States[state].Name
	return Code(lang.Quote(name) + strings.TrimPrefix(service.Describe(state), name))
}

// Names lists the first few names, with a conjunction such as "or".
func Names(names []string, conjunction string) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = Action(name)
	}
	return List(texts, conjunction)
}

// List is like Names, for any pieces of source.
func List(texts []string, conjunction string) string {
	const most = 5
	var items []string
	for _, text := range texts[:min(most, len(texts))] {
		items = append(items, Code(text))
	}
	if len(texts) > most {
		items = append(items[:most-1], fmt.Sprintf("%d others", len(texts)-most+1))
	}
	return english.WordSeries(items, conjunction)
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
