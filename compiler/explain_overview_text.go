package compiler

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify/figure"
)

// A Section is a titled list of sentences, which have pieces of source between backticks.
type Section struct {
	Title string
	Lines []string
	// Cut tells that something is left out for want of room.
	Cut bool
}

// Sections puts the overview into words, with about so many lines in each section at most. It may be nil.
func (p *Overview) Sections(rows int) []Section {
	if p == nil {
		return nil
	}
	w := &overviewWriter{rows: max(rows, 3)}
	w.section("Who does what", "job", len(p.Jobs), func(i int) string { return w.job(p.Jobs[i]) })
	if len(p.Unused) > 0 {
		w.section("Never used", "", 1, func(int) string { return w.unused(p) })
	}
	w.section("When something goes wrong", "setback", len(p.Setbacks), func(i int) string { return setbackText(p.Setbacks[i]) })
	// Each repeat has a line, as have the steps between two.
	var lines [][]Stretch
	for i, s := range p.Run {
		if i == 0 || isLong(s) || isLong(p.Run[i-1]) {
			lines = append(lines, nil)
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], s)
	}
	w.section(p.Title+", in short", "line", len(lines), func(i int) string {
		if first := lines[i][0]; isLong(first) {
			return fmt.Sprintf("%d times: %s", first.Times, w.stretches(first.Body))
		}
		return w.stretches(lines[i])
	})
	return w.sections
}

func isLong(s Stretch) bool { return len(s.Body) > 1 }

type overviewWriter struct {
	rows     int
	sections []Section
	cut      bool
}

// section keeps the first lines and the last, which is where a run ends and where the chores are.
func (w *overviewWriter) section(title, noun string, count int, line func(int) string) {
	s := Section{Title: title}
	for i := 0; i < count; i++ {
		if hidden := count - w.rows + 1; hidden > 1 && i == w.rows-2 {
			s.Lines, w.cut = append(s.Lines, "… "+english.Plural(hidden, "more "+noun, "")), true
			i += hidden
		}
		s.Lines = append(s.Lines, line(i))
	}
	s.Cut, w.cut = w.cut, false
	if count > 0 {
		w.sections = append(w.sections, s)
	}
}

// named is how many items a long list names.
func (w *overviewWriter) named() int { return max(3, w.rows/3) }

// few lists some items, and counts the rest.
func (w *overviewWriter) few(count int, item func(int) string) string {
	var items []string
	for i := range count {
		if i == w.named() && count > i+1 {
			items, w.cut = append(items, fmt.Sprintf("%d others", count-i)), true
			break
		}
		items = append(items, item(i))
	}
	return english.WordSeries(items, "and")
}

// roughCount rounds an expected count to what a reader takes in.
func roughCount(n json.Number) string {
	const digits = 3
	x := valueOf(n)
	if x.IsInt() {
		return n.String()
	}
	return roundedTo(figure.Exactly(x), max(digits, len(x.FloatString(0)))).String()
}

func timesText(n json.Number) string {
	if n == "1" {
		return "once"
	}
	if count := roughCount(n); count != "1" {
		return count + " times"
	}
	return "about once"
}

func (w *overviewWriter) job(job Job) string {
	workers := job.Services
	// The members of one family must not crowd another service out of the list.
	if len(workers) > w.named()+1 {
		if families := byFamily(workers); len(families) > 1 {
			workers, w.cut = families, true
		}
	}
	return fmt.Sprintf("%s %s, by %s", words.Name(job.Action), timesText(job.Uses), w.few(len(workers), func(i int) string {
		name := words.Code(words.Service(workers[i].Service))
		if len(workers) == 1 {
			return name
		}
		return fmt.Sprintf("%s (%s)", name, roughCount(workers[i].Uses))
	}))
}

// byFamily adds up the members of each family, as "press[…]", and puts the busiest first.
func byFamily(workers []Worker) []Worker {
	var families []Worker
	position := map[string]int{}
	for _, worker := range workers {
		family, _, _ := strings.Cut(worker.Service, "[")
		i, seen := position[family]
		if !seen {
			position[family], families = len(families), append(families, worker)
			continue
		}
		sum := new(big.Rat).Add(valueOf(families[i].Uses), valueOf(worker.Uses))
		families[i] = Worker{Service: family + "[…]", Uses: rounded(figure.Exactly(sum))}
	}
	slices.SortStableFunc(families, func(a, b Worker) int { return valueOf(b.Uses).Cmp(valueOf(a.Uses)) })
	return families
}

func (w *overviewWriter) unused(p *Overview) string {
	text := "The plan never asks " + w.few(len(p.Unused), func(i int) string { return words.Code(words.Service(p.Unused[i])) }) + " for anything."
	if p.Shared != "" {
		text += fmt.Sprintf(" An action that several services offer, such as %s, is done by one of them, and not by all.", words.Name(p.Shared))
	}
	return text
}

func setbackText(s Setback) string {
	var notes, response []string
	if s.Others > 0 {
		notes = append(notes, fmt.Sprintf("and %d more like it", s.Others))
	}
	if s.Times != "" {
		notes = append(notes, timesText(s.Times)+" a run")
	}
	text := words.Code(s.Text)
	if notes != nil {
		text += " (" + strings.Join(notes, ", ") + ")"
	}
	text += ": "
	if s.Varies {
		text += "most often "
	}
	for _, request := range s.Response {
		response = append(response, words.Code(request))
	}
	text += strings.Join(response, ", ")
	switch {
	case s.Then == sequels[runs.HandsOver]:
		return text + " instead"
	case s.Then == sequels[runs.Diverges]:
		return text + ", and so on"
	case response != nil:
		text += ", then "
	}
	text += "it " + s.Then
	if s.Later != "" {
		text += ", with " + words.Code(s.Later) + " later"
	}
	return text
}

// stretches keeps the ends of a long list.
func (w *overviewWriter) stretches(list []Stretch) string {
	var items []string
	for i := 0; i < len(list); i++ {
		if hidden := len(list) - w.rows; hidden > 2 && i == w.rows-w.rows/3 {
			items, w.cut = append(items, "… "+english.Plural(unfoldedLength(list[i:i+hidden]), "step", "")+" …"), true
			i += hidden
		}
		switch s := list[i]; {
		case s.Body == nil:
			items = append(items, words.Code(s.Text))
		case isLong(s):
			items = append(items, fmt.Sprintf("%d × (%s)", s.Times, w.stretches(s.Body)))
		default:
			items = append(items, fmt.Sprintf("%d × %s", s.Times, w.stretches(s.Body)))
		}
	}
	return strings.Join(items, ", ")
}

func unfoldedLength(list []Stretch) int {
	count := 0
	for _, s := range list {
		count += max(1, s.Times*unfoldedLength(s.Body))
	}
	return count
}
