package diagram

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// mermaidShapes holds formats for a node's quoted text.
var mermaidShapes = map[Kind]string{
	State:   "([%s])",
	Final:   "(((%s)))",
	Request: "(%s)",
	Memory:  "(%s)",
	Success: "([%s])",
	Failure: "([%s])",
	Omitted: "([%s])",
}

// Mermaid refuses more than these, unless the page that shows it says otherwise.
const (
	mermaidEdges = 500
	mermaidText  = 50_000
)

var mermaidEdge = regexp.MustCompile(` (-->|-\.->|---)[ |]`)

// ForMermaid returns as much of a drawing as Mermaid accepts.
func ForMermaid(d Drawing) Drawing {
	// Each round leaves out a tenth, so these come down to the least drawing there is.
	const rounds = 80
	for range rounds {
		text := d.Mermaid()
		if len(text) <= mermaidText && len(mermaidEdge.FindAllIndex(text, -1)) <= mermaidEdges {
			break
		}
		d = d.smaller()
	}
	return d
}

// Mermaid returns the graph as a Mermaid flowchart.
func (g *Graph) Mermaid() []byte {
	// The heading is a node, since a diagram's own title is escaped by other rules.
	out := fmt.Appendf(nil, "flowchart TD\n  heading[%s] --> n%s\n", mermaidString(g.heading()), g.Nodes[0].Key)
	var kinds []Kind
	for _, n := range g.Nodes {
		if n.Kind == Branch {
			out = fmt.Appendf(out, "  n%s@{ shape: f-circ }\n  style n%[1]s fill:%s,stroke:%[2]s\n", n.Key, uncertain)
			continue
		}
		out = mermaidNode(out, n, n.lines())
		if !slices.Contains(kinds, n.Kind) {
			kinds = append(kinds, n.Kind)
		}
	}
	for _, e := range g.Edges {
		arrow := "-->"
		switch {
		case e.Uncertain:
			arrow = "-.->"
		case g.Nodes[e.To].Kind == Branch:
			arrow = "---"
		}
		if len(e.Labels) > 0 {
			arrow += "|" + mermaidString(e.lines()) + "|"
		}
		out = fmt.Appendf(out, "  n%s %s n%s\n", g.Nodes[e.From].Key, arrow, g.Nodes[e.To].Key)
	}
	return mermaidEnding(out, kinds)
}

func mermaidNode(out []byte, n Node, lines []string) []byte {
	return fmt.Appendf(out, "  n%s%s:::%s\n", n.Key, fmt.Sprintf(mermaidShapes[n.Kind], mermaidString(lines)), n.Kind)
}

func mermaidEnding(out []byte, kinds []Kind) []byte {
	for _, kind := range kinds {
		fill, stroke := kind.colours()
		out = fmt.Appendf(out, "  classDef %s fill:%s,stroke:%s,color:%s\n", kind, fill, stroke, ink)
	}
	return append(out, "  style heading fill:none,stroke:none\n"...)
}

// mermaidString quotes lines of text.
func mermaidString(lines []string) string {
	return `"` + strings.Join(each(lines, mermaidEscape), "<br>") + `"`
}

// mermaidEscape writes as an entity whatever Mermaid could take for HTML, Markdown, mathematics, an
// icon or its own syntax. That is all punctuation, but for a few marks inside words and numbers.
func mermaidEscape(text string) string {
	var b strings.Builder
	runes := []rune(" " + text + " ")
	for i := 1; i < len(runes)-1; i++ {
		before, r, after := runes[i-1], runes[i], runes[i+1]
		switch {
		case isWordly(r), r == '·', r == '…', r == '≈', r == '×',
			// Any line with "direction LR" in it is taken for that statement.
			r == ' ' && before != ' ' && !strings.HasSuffix(b.String(), "direction"),
			strings.ContainsRune("_%/,", r) && isWordly(before),
			r == '.' && unicode.IsDigit(before) && unicode.IsDigit(after):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, "#%d;", r)
		}
		// Even after it has decoded entities, Mermaid looks for \n, $$, fa:fa- and the marks that it
		// uses for entities itself. An invisible word joiner breaks them up.
		if strings.ContainsRune(`\$:ﬂ¶`, r) {
			b.WriteString("#8288;")
		}
	}
	return b.String()
}

func isWordly(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) }
