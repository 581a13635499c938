package diagram

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/draw/layout"
	"example.com/compc/compiler/internal/draw/svg"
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

	margin     = 18
	dotSize    = 9
	arrowSize  = 8
	loopReach  = 26
	tallIndent = 10
)

var (
	nameStyle   = fmt.Sprintf(`font-size="%d" font-weight="bold"`, nodeFont)
	detailStyle = fmt.Sprintf(`class="detail" font-size="%d" fill="%s"`, detailFont, faint)
)

// SVG returns the graph as a picture that can also stand inside an HTML page. It has no ids, style
// sheet or script, so a page may hold many, and restyle them through these hooks:
//
//	<g class="node KIND" data-node="KEY">, whose outline has the class "shape"
//	<g class="edge" data-from="KEY" data-to="KEY">, with the classes "line" and "arrow" inside
func (g *Graph) SVG() []byte {
	nodes, routes, size := g.arrange()
	c := begin(g.heading(), size)
	c.Printf(`<g class="start"><circle cx="%.1f" cy="%.1f" r="%.1f"/>`, nodes[0].Centre.X, nodes[0].Centre.Y, dotSize/2.0)
	c.line(routes[0].Path, Edge{}, true)
	c.Printf("</g>\n")
	for _, e := range g.Edges {
		c.Printf(`<g class="edge" data-from="%s" data-to="%s">`, g.Nodes[e.From].Key, g.Nodes[e.To].Key)
		if e.From == e.To {
			c.loop(nodes[e.From+1], e)
		} else {
			routes = routes[1:]
			c.line(routes[0].Path, e, g.Nodes[e.To].Kind != Branch)
			c.label(routes[0].LabelCentre, e)
		}
		c.Printf("</g>\n")
	}
	for i, n := range g.Nodes {
		c.node(nodes[i+1], n)
	}
	return c.end()
}

func (g *Graph) arrange() (nodes []layout.Node, routes []layout.Edge, size layout.Size) {
	// The layout's node 0 is the dot at which runs start.
	nodes = append([]layout.Node{box(Node{Kind: Branch})}, each(g.Nodes, box)...)
	routes = []layout.Edge{{From: 0, To: 1}}
	for _, e := range g.Edges {
		if label := labelSize(e); e.From == e.To {
			nodes[e.From+1].Aside = layout.Size{Width: loopReach + label.Width, Height: label.Height}
		} else {
			routes = append(routes, layout.Edge{From: e.From + 1, To: e.To + 1, Label: label})
		}
	}
	return nodes, routes, layout.Arrange(nodes, routes)
}

func textWidth(text string, font float64) float64 {
	return float64(svg.Columns(text)) * columnWidth * font
}

func box(n Node) layout.Node {
	l := n.shown()
	width := max(textWidth(l.Text, nodeFont), textWidth(l.Detail, detailFont))
	switch n.Kind {
	case Branch:
		return layout.Node{Size: layout.Size{Width: dotSize, Height: dotSize}, Radius: dotSize / 2.0}
	case Request, Memory:
		return layout.Node{Size: layout.Size{Width: max(width+26, 64), Height: 44}, Radius: 8}
	default:
		return layout.Node{Size: layout.Size{Width: max(width+28, 36), Height: 36}, Radius: 18}
	}
}

func labelSize(e Edge) (size layout.Size) {
	for _, line := range e.lines() {
		size = layout.Size{Width: max(size.Width, textWidth(line, labelFont)+8), Height: size.Height + lineHeight}
	}
	if e.tall && size.Width > 0 {
		size.Width += tallIndent
	}
	return size
}

type canvas struct {
	svg.Canvas
	heading []string
	size    layout.Size
}

// begin writes a title and its notes, and opens the group that holds a drawing of the given size.
func begin(heading []string, size layout.Size) *canvas {
	c := &canvas{heading: heading}
	c.Text(margin, margin+12, fmt.Sprintf(`class="title" font-size="%d" font-weight="bold"`, titleFont), heading[0])
	width, top := max(size.Width, textWidth(heading[0], titleFont)), margin+2.0*lineHeight
	for _, note := range heading[1:] {
		c.Text(margin, top+1, fmt.Sprintf(`class="note" font-size="%d" fill="%s"`, labelFont, uncertain), note)
		width, top = max(width, textWidth(note, labelFont)), top+lineHeight+4
	}
	c.size = layout.Size{Width: math.Ceil(width) + 2*margin, Height: top + size.Height + margin}
	c.Printf("\n"+`<g transform="translate(%.1f %.1f)" text-anchor="middle">`+"\n", (c.size.Width-size.Width)/2, top)
	return c
}

func (c *canvas) end() []byte {
	c.Printf("</g>\n")
	return c.Document(c.size.Width, c.size.Height, strings.Join(c.heading, ". "), `font-family="`+fonts+`"`)
}

func (c *canvas) node(at layout.Node, n Node) {
	fill, stroke := n.Kind.colours()
	c.Printf(`<g class="node %s" data-node="%s">`, n.Kind, n.Key)
	l := n.shown()
	if l != n.Label {
		c.tooltip(n.Label)
	}
	outline := func(class string, inset float64, paint string) {
		c.Printf(`<rect class="%s" x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%.1f" stroke="%s" %s/>`, class,
			at.Centre.X-at.Width/2+inset, at.Centre.Y-at.Height/2+inset, at.Width-2*inset, at.Height-2*inset, at.Radius-inset, stroke, paint)
	}
	outline("shape", 0, fmt.Sprintf(`fill="%s" stroke-width="1.4"%s`, fill, dashes(n.Kind == Omitted)))
	if n.Kind == Final || n.Kind == Success {
		outline("ring", 3.5, `fill="none"`)
	}
	baseline := at.Centre.Y + 4.5
	if l.Detail != "" {
		baseline -= lineHeight / 2
		c.Text(at.Centre.X, baseline+lineHeight, detailStyle, l.Detail)
	}
	if l.Text != "" {
		c.Text(at.Centre.X, baseline, nameStyle, l.Text)
	}
	c.Printf("</g>\n")
}

// label writes an edge's labels over it.
func (c *canvas) label(centre layout.Point, e Edge) {
	labels, size := e.shown(), labelSize(e)
	if len(labels) == 0 {
		return
	}
	if !slices.Equal(labels, e.Labels) && !slices.Equal(e.Labels, []Label{{labels[0].Text, labels[len(labels)-1].Detail}}) {
		c.tooltip(first(e.Labels, maxTipLines)...)
	}
	top := centre.Y - size.Height/2
	c.Printf(`<rect class="paper" x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`, centre.X-size.Width/2+2, top, size.Width-4, size.Height, paper)
	for i, l := range labels {
		x, anchor := centre.X, ""
		if e.tall {
			// Source text reads best flush left, with each detail indented under its action.
			x, anchor = centre.X-size.Width/2+4, ` text-anchor="start"`
			if l.Text == "" {
				x += tallIndent
			}
		}
		c.Printf(`<text x="%.1f" y="%.1f" font-size="%d"%s>%s`, x, top+float64(i)*lineHeight+11.5, labelFont, anchor, svg.Escape(l.Text))
		if rest := strings.TrimPrefix(l.String(), l.Text); rest != "" {
			c.Printf(`<tspan class="detail" fill="%s">%s</tspan>`, faint, svg.Escape(rest))
		}
		c.Printf("</text>")
	}
}

// tooltip gives in full what is shown in part.
func (c *canvas) tooltip(labels ...Label) {
	c.Printf("%s", svg.Tooltip(each(labels, Label.String)...))
}
