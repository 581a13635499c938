package diagram

import (
	"fmt"

	"example.com/compc/compiler/internal/draw/svg"
)

const (
	// maxColumns bounds a name, and maxTitle a title.
	maxColumns = 40
	maxTitle   = 100
	// maxLines bounds the labels on one edge.
	maxLines = 6
)

func (l Label) shown() Label {
	return Label{svg.Shorten(l.Text, maxColumns), svg.Shorten(l.Detail, maxColumns)}
}

// String returns the label on one line.
func (l Label) String() string {
	if l.Text == "" || l.Detail == "" {
		return l.Text + l.Detail
	}
	return l.Text + " · " + l.Detail
}

// heading returns the title and, if there is one, the note.
func (g *Graph) heading() []string {
	if g.Note == "" {
		return []string{svg.Shorten(g.Title, maxTitle)}
	}
	return []string{svg.Shorten(g.Title, maxTitle), g.Note}
}

// lines returns what a node shows.
func (n Node) lines() []string {
	l := n.shown()
	if l.Detail == "" {
		return []string{l.Text}
	}
	return []string{l.Text, l.Detail}
}

// shown returns an edge's labels line by line, as far as it has room for them.
func (e Edge) shown() []Label {
	if len(e.Labels) == 1 && e.Labels[0].Text != "" && e.Labels[0].Detail != "" {
		l := e.Labels[0].shown()
		return []Label{{Text: l.Text}, {Detail: l.Detail}}
	}
	var labels []Label
	for i, l := range e.Labels {
		if i == maxLines-1 && len(e.Labels) > maxLines {
			return append(labels, Label{Detail: fmt.Sprintf("and %d more", len(e.Labels)-i)})
		}
		labels = append(labels, l.shown())
	}
	return labels
}

func (e Edge) lines() []string { return each(e.shown(), Label.String) }

func each[T, U any](list []T, convert func(T) U) []U {
	converted := make([]U, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}
