package diagram

import (
	"fmt"
	"strings"
)

var dotShapes = map[Kind]string{
	Final:   ", peripheries=2",
	Success: ", peripheries=2",
	Branch:  ", shape=point, width=0.1",
	Omitted: `, style="rounded,dashed"`,
}

// DOT returns the graph in the language of Graphviz.
func (g *Graph) DOT() []byte {
	out := dotOpening(g.heading())
	for _, n := range g.Nodes {
		out = dotNode(out, n, n.lines())
	}
	out = fmt.Appendf(out, "  start -> n%s;\n", g.Nodes[0].Key)
	for _, e := range g.Edges {
		// Graphviz sets a label right against its edge.
		padded := each(e.lines(), func(line string) string { return " " + line + " " })
		out = fmt.Appendf(out, "  n%s -> n%s [label=%s", g.Nodes[e.From].Key, g.Nodes[e.To].Key, dotString(padded))
		if e.Uncertain {
			out = fmt.Appendf(out, ", style=dashed, color=%q", uncertain)
		}
		if g.Nodes[e.To].Kind == Branch {
			out = append(out, ", arrowhead=none"...)
		}
		out = append(out, "];\n"...)
	}
	return append(out, "}\n"...)
}

func dotOpening(heading []string) []byte {
	return fmt.Appendf(nil, `digraph {
  graph [label=%s, labelloc=t, fontname=Helvetica, fontcolor=%[2]q, pad=0.2];
  node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=12, fontcolor=%[2]q, width=0.5, height=0.4];
  edge [fontname=Helvetica, fontsize=11, fontcolor=%[2]q, color=%[3]q, arrowsize=0.7];
  start [shape=point, width=0.1, color=%[2]q];
`, dotString(heading), ink, wire)
}

func dotNode(out []byte, n Node, lines []string) []byte {
	fill, stroke := n.Kind.colours()
	return fmt.Appendf(out, "  n%s [label=%s, fillcolor=%q, color=%q%s];\n", n.Key, dotString(lines), fill, stroke, dotShapes[n.Kind])
}

// dotString quotes lines of text. Graphviz reads both backslashes and HTML entities in a label.
func dotString(lines []string) string {
	escaper := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	return `"` + strings.Join(each(lines, escaper.Replace), `\n`) + `"`
}
