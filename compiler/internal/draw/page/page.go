// Package page writes the HTML page about a specification: one file that makes no request, and
// whose Content-Security-Policy allows its own style sheet and script and nothing else.
package page

import (
	"bytes"
	"crypto/sha256"
	_ "embed" // For the page's sources.
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"path/filepath"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler/internal/draw/diagram"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/lang"
	"example.com/compc/lang/source"
)

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed walk.js
	script string
)

// A Page is what is shown. All its text is raw.
type Page struct {
	Title    string
	Services []diagram.Drawing
	// ServiceCount includes the services that are not drawn.
	ServiceCount int

	links    []link
	articles []template.HTML
}

type link struct{ Name, Verdict, Summary string }

// A Task is one task's part of the page.
type Task struct {
	Name, Verdict, Summary string
	Values                 []Value
	// Notes are sentences about the plan, and Warnings about budgets and expect clauses.
	Notes, Warnings []string
	// These are a []compiler.Section and a brief *compiler.Explanation, whose package imports this one.
	Overview, Explanation any
	// Each of these may be nil. A Walk comes with an Orchestrator.
	Walk                    *Walk
	Orchestrator, Automaton diagram.Drawing
	// NoAutomaton tells why that is missing, unless a budget is the cause.
	NoAutomaton string
}

// A Value is a figure with its name.
type Value struct{ Name, Text string }

// maxRemarks bounds a list of places in the source.
const maxRemarks = 20

var layout = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"svg":        func(d diagram.Drawing) template.HTML { return template.HTML(d.SVG()) },
		"split":      words.Split,
		"quote":      lang.Quote,
		"excerpt":    excerptOf,
		"odd":        func(i int) bool { return i%2 == 1 },
		"percent":    func(fraction float64) string { return fmt.Sprintf("%.1f%%", 100*fraction) },
		"plural":     func(n int, noun string) string { return english.Plural(n, noun, "") },
		"maxRemarks": func() int { return maxRemarks },
		"base":       filepath.Base,
		"signed":     signed,
		"minus":      func(a, b int) int { return a - b },
	}).Parse(strings.ReplaceAll(markup, "\r\n", "\n")))
})

// Add writes a task's part at once, so that little is left to do when a budget ends.
func (p *Page) Add(task Task) error {
	var out strings.Builder
	err := layout().ExecuteTemplate(&out, "task", struct {
		Task
		Index int
	}{task, len(p.links)})
	p.links = append(p.links, link{task.Name, task.Verdict, task.Summary})
	p.articles = append(p.articles, template.HTML(out.String()))
	return err
}

// HTML returns the page.
func (p *Page) HTML() ([]byte, error) {
	// A browser hashes what it has parsed, in which every line ends in LF.
	css, js := strings.ReplaceAll(style, "\r\n", "\n"), strings.ReplaceAll(script, "\r\n", "\n")
	policy := fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; base-uri 'none'; form-action 'none'", hash(css), hash(js))
	var out bytes.Buffer
	err := layout().Execute(&out, struct {
		*Page
		Links    []link
		Articles []template.HTML
		Policy   string
		Style    template.CSS
		Script   template.JS
	}{p, p.links, p.articles, policy, template.CSS(css), template.JS(js)})
	return spellOut(out.Bytes()), err
}

// spellOut replaces the characters that would act and not show, wherever they have come from.
func spellOut(page []byte) []byte {
	acts := func(r rune) bool { return (r < ' ' || r > '~') && r != '\n' && r != '\t' && source.Invisible(r) }
	out := make([]byte, 0, len(page))
	for {
		at := bytes.IndexFunc(page, acts)
		if at < 0 {
			return append(out, page...)
		}
		r, size := utf8.DecodeRune(page[at:])
		out = append(append(out, page[:at]...), source.Visible(string(r))...)
		page = page[at+size:]
	}
}

// signed marks a number as a change.
func signed(n json.Number) string {
	if n == "" || n == "0" || n[0] == '-' {
		return n.String()
	}
	return "+" + n.String()
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// An excerpt is the line on which a span starts.
type excerpt struct{ Before, Marked, After string }

func excerptOf(span source.Span) excerpt {
	const context, marked = 60, 240
	if span.File == nil {
		return excerpt{}
	}
	line, text := span.File.Line(span.Position().Line), span.File.Text
	start, end := min(span.Start, line.End), min(span.End, line.End)
	before := strings.TrimLeft(text[line.Start:start], " \t")
	if len(before) > context {
		before = "…" + strings.ToValidUTF8(before[len(before)-context:], "")
	}
	return excerpt{before, keepStart(text[start:end], marked), keepStart(text[end:line.End], context)}
}

func keepStart(text string, size int) string {
	if len(text) <= size {
		return text
	}
	return strings.ToValidUTF8(text[:size], "") + "…"
}
