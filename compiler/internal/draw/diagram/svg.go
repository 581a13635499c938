package diagram

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"example.com/compc/compiler/internal/draw/layout"
)

const (
	// The font is of fixed width, so text can be measured without having it.
	fonts       = "ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace"
	columnWidth = 0.61

	titleFont  = 14
	nodeFont   = 13
	labelFont  = 12
	detailFont = 11
	lineHeight = 15

	margin    = 18
	dotSize   = 9
	arrowSize = 8
	loopReach = 26
)

// SVG returns the graph as a picture that can also stand inside an HTML page. It has no ids, style
// sheet or script, so a page may hold many, and restyle them through these hooks:
//
//	<g class="node KIND" data-node="KEY">, whose outline has the class "shape"
//	<g class="edge" data-from="KEY" data-to="KEY">, with the classes "line" and "arrow" inside
func (g *Graph) SVG() []byte {
	// The layout's node 0 is the dot at which runs start.
	nodes := append([]layout.Node{box(Node{Kind: Branch})}, each(g.Nodes, box)...)
	routes := []layout.Edge{{From: 0, To: 1}}
	for _, e := range g.Edges {
		if size := labelSize(e); e.From == e.To {
			nodes[e.From+1].Aside = layout.Size{Width: loopReach + size.Width, Height: size.Height}
		} else {
			routes = append(routes, layout.Edge{From: e.From + 1, To: e.To + 1, Label: size})
		}
	}
	size := layout.Arrange(nodes, routes)

	var c canvas
	c.begin(g, size)
	c.printf(`<g class="start"><circle cx="%.1f" cy="%.1f" r="%.1f"/>`, nodes[0].Centre.X, nodes[0].Centre.Y, dotSize/2.0)
	c.line(routes[0].Path, Edge{}, true)
	c.printf("</g>\n")
	for _, e := range g.Edges {
		c.printf(`<g class="edge" data-from="%s" data-to="%s">`, g.Nodes[e.From].Key, g.Nodes[e.To].Key)
		if e.From == e.To {
			c.loop(nodes[e.From+1], e)
		} else {
			routes = routes[1:]
			c.line(routes[0].Path, e, g.Nodes[e.To].Kind != Branch)
			c.label(routes[0].LabelCentre, e)
		}
		c.printf("</g>\n")
	}
	for i, n := range g.Nodes {
		c.node(nodes[i+1], n)
	}
	c.printf("</g>\n</svg>\n")
	return c.Bytes()
}

func textWidth(text string, font float64) float64 {
	return float64(uniseg.StringWidth(text)) * columnWidth * font
}

func box(n Node) layout.Node {
	l := n.shown()
	width := max(textWidth(l.Text, nodeFont), textWidth(l.Detail, detailFont))
	switch n.Kind {
	case Branch:
		return layout.Node{Size: layout.Size{Width: dotSize, Height: dotSize}, Radius: dotSize / 2.0}
	case Request:
		return layout.Node{Size: layout.Size{Width: max(width+26, 64), Height: 44}, Radius: 8}
	default:
		return layout.Node{Size: layout.Size{Width: max(width+28, 36), Height: 36}, Radius: 18}
	}
}

func labelSize(e Edge) (size layout.Size) {
	for _, line := range e.lines() {
		size = layout.Size{Width: max(size.Width, textWidth(line, labelFont)+8), Height: size.Height + lineHeight}
	}
	return size
}

type canvas struct{ bytes.Buffer }

func (c *canvas) printf(format string, args ...any) {
	c.Write(fmt.Appendf(c.AvailableBuffer(), format, args...))
}

// begin writes the frame and the heading, and opens the group that holds the graph.
func (c *canvas) begin(g *Graph, size layout.Size) {
	title := g.heading()[0]
	top := margin + 2.0*lineHeight
	if g.Note != "" {
		top += lineHeight + 4
	}
	width := math.Ceil(max(size.Width, textWidth(title, titleFont), textWidth(g.Note, labelFont))) + 2*margin
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" role="img" aria-label="%[3]s" font-family="%s" fill="%s">`+"\n",
		width, top+size.Height+margin, html.EscapeString(strings.Join(g.heading(), ". ")), fonts, ink)
	c.printf(`<rect class="paper" width="100%%" height="100%%" rx="8" fill="%s"/>`+"\n", paper)
	c.printf(`<text class="title" x="%d" y="%d" font-size="%d" font-weight="bold">%s</text>`+"\n", margin, margin+12, titleFont, html.EscapeString(title))
	if g.Note != "" {
		c.printf(`<text class="note" x="%d" y="%d" font-size="%d" fill="%s">%s</text>`+"\n", margin, margin+16+lineHeight, labelFont, uncertain, html.EscapeString(g.Note))
	}
	c.printf(`<g transform="translate(%.1f %.1f)" text-anchor="middle">`+"\n", (width-size.Width)/2, top)
}

func (c *canvas) node(at layout.Node, n Node) {
	fill, stroke := n.Kind.colours()
	c.printf(`<g class="node %s" data-node="%s">`, n.Kind, n.Key)
	l := n.shown()
	if l != n.Label {
		c.tooltip(n.Label)
	}
	outline := func(class string, inset float64, paint string) {
		c.printf(`<rect class="%s" x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%.1f" stroke="%s" %s/>`, class,
			at.Centre.X-at.Width/2+inset, at.Centre.Y-at.Height/2+inset, at.Width-2*inset, at.Height-2*inset, at.Radius-inset, stroke, paint)
	}
	outline("shape", 0, fmt.Sprintf(`fill="%s" stroke-width="1.4"%s`, fill, dashes(n.Kind == Omitted)))
	if n.Kind == Final || n.Kind == Success {
		outline("ring", 3.5, `fill="none"`)
	}
	baseline := at.Centre.Y + 4.5
	if l.Detail != "" {
		baseline -= lineHeight / 2
		c.printf(`<text class="detail" x="%.1f" y="%.1f" font-size="%d" fill="%s">%s</text>`,
			at.Centre.X, baseline+lineHeight, detailFont, faint, html.EscapeString(l.Detail))
	}
	if l.Text != "" {
		c.printf(`<text x="%.1f" y="%.1f" font-size="%d" font-weight="bold">%s</text>`, at.Centre.X, baseline, nodeFont, html.EscapeString(l.Text))
	}
	c.printf("</g>\n")
}

// label writes an edge's labels over it.
func (c *canvas) label(centre layout.Point, e Edge) {
	labels, size := e.shown(), labelSize(e)
	if len(labels) == 0 {
		return
	}
	if len(labels) < len(e.Labels) || !slices.Equal(each(e.Labels, Label.shown), e.Labels) {
		c.tooltip(e.Labels...)
	}
	top := centre.Y - size.Height/2
	c.printf(`<rect class="paper" x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`, centre.X-size.Width/2+2, top, size.Width-4, size.Height, paper)
	for i, l := range labels {
		c.printf(`<text x="%.1f" y="%.1f" font-size="%d">%s`, centre.X, top+float64(i)*lineHeight+11.5, labelFont, html.EscapeString(l.Text))
		if rest := strings.TrimPrefix(l.String(), l.Text); rest != "" {
			c.printf(`<tspan class="detail" fill="%s">%s</tspan>`, faint, html.EscapeString(rest))
		}
		c.printf("</text>")
	}
}

// tooltip gives in full what is shown in part.
func (c *canvas) tooltip(labels ...Label) {
	lines := each(labels, func(l Label) string { return html.EscapeString(visible(l.String())) })
	c.printf("<title>%s</title>", strings.Join(lines, "&#10;"))
}
