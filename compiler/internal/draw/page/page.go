// Package page writes the HTML page about a specification: one file that makes no request, and
// whose Content-Security-Policy allows its own style sheet and script and nothing else.
package page

import (
	"bytes"
	"crypto/sha256"
	_ "embed" // For the page's sources.
	"encoding/base64"
	"fmt"
	"html/template"
	"strings"
	"sync"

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
	Tasks    []Task
	Services []*diagram.Graph
	// ServiceCount includes the services that are not drawn.
	ServiceCount int
}

// A Task is one task's part of the page.
type Task struct {
	Name, Verdict, Summary string
	Values                 []Value
	// Warnings are sentences about budgets and expect clauses.
	Warnings []string
	// Explanation is a brief *compiler.Explanation, whose package imports this one.
	Explanation any
	// Each of these may be nil. A Walk comes with an Orchestrator.
	Walk                    *Walk
	Orchestrator, Automaton *diagram.Graph
}

// A Value is a figure with its name.
type Value struct{ Name, Text string }

// maxRemarks bounds a list of places in the source.
const maxRemarks = 20

var layout = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"svg":        func(g *diagram.Graph) template.HTML { return template.HTML(g.SVG()) },
		"split":      words.Split,
		"quote":      lang.Quote,
		"excerpt":    excerptOf,
		"odd":        func(i int) bool { return i%2 == 1 },
		"percent":    func(fraction float64) string { return fmt.Sprintf("%.1f%%", 100*fraction) },
		"plural":     func(n int, noun string) string { return english.Plural(n, noun, "") },
		"maxRemarks": func() int { return maxRemarks },
		"minus":      func(a, b int) int { return a - b },
	}).Parse(markup))
})

// HTML returns the page.
func (p *Page) HTML() ([]byte, error) {
	// A browser hashes what it has parsed, in which every line ends in LF.
	css, js := strings.ReplaceAll(style, "\r\n", "\n"), strings.ReplaceAll(script, "\r\n", "\n")
	policy := fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; base-uri 'none'; form-action 'none'", hash(css), hash(js))
	var out bytes.Buffer
	err := layout().Execute(&out, struct {
		*Page
		Policy string
		Style  template.CSS
		Script template.JS
	}{p, policy, template.CSS(css), template.JS(js)})
	return out.Bytes(), err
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
