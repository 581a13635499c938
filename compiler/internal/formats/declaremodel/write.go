package declaremodel

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

const heading = `// Imported from a DECLARE model. Each activity is a service that is always ready, never fails and
// costs 1. Refine them with states, outcomes and costs.
`

// Source returns the model as formatted source, with a task that is named after the file. It fails
// if that is past one of the language's limits.
func (m *Model) Source(file *source.File) ([]byte, []diag.Diagnostic) {
	var w writer
	w.WriteString(heading)
	for _, a := range m.activities {
		w.WriteString("\n")
		w.comments(a.comments...)
		w.printf("service %s { initial final state ready { %[1]s -> ready } }\n", lang.Quote(visible(a.name)))
	}
	w.printf("\ntask %s {\n", lang.Quote(taskName(file.Path)))
	for _, c := range m.constraints {
		w.constraint(c)
	}
	w.comments(m.closing...)
	w.WriteString("}\n")

	text, problems := lang.Format(file.Path, w.Bytes())
	if !diag.HasErrors(problems) {
		problems = lang.Load(file.Path, text, lang.Options{}).Diagnostics
	}
	for _, d := range problems {
		if d.Severity == diag.Error {
			return nil, []diag.Diagnostic{diagnostic(diag.Error, d.Code, whole(file), "as a specification, the model is refused: %s", d.Message)}
		}
	}
	return text, nil
}

// taskName returns the file's name without its extension. A stream has none, and gives "model".
func taskName(path string) string {
	extension := filepath.Ext(path)
	name := strings.TrimSuffix(filepath.Base(path), extension)
	if extension == "" || name == "" || !utf8.ValidString(name) || strings.ContainsFunc(name, source.Invisible) {
		return "model"
	}
	return name
}

// A writer gathers source text, and leaves its layout to the formatter.
type writer struct{ bytes.Buffer }

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(&w.Buffer, format, args...) }

func (w *writer) constraint(c constraint) {
	w.comments(c.comments...)
	switch {
	case c.omitted:
		w.comments(" Left out for its conditions: " + c.line)
		return
	case c.conditional:
		w.comments(" Without the conditions of: " + c.line)
	}
	if c.neverHolds() {
		w.comments(" Never holds: " + c.line)
		w.WriteString("require false\n")
		return
	}
	var arguments []string
	if c.counts {
		arguments = append(arguments, strconv.Itoa(c.count))
	}
	for _, a := range c.activities {
		arguments = append(arguments, lang.Quote(visible(a.name)))
	}
	w.printf("require %s(%s)\n", c.name, strings.Join(arguments, ", "))
}

// comments writes line comments. What could end one, or seem to in an editor, is spelt out.
func (w *writer) comments(texts ...string) {
	for _, text := range texts {
		w.printf("//%s\n", visible(text))
	}
}
