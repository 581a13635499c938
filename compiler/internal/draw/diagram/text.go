package diagram

import (
	"fmt"
	"slices"

	"example.com/compc/compiler/internal/draw/svg"
)

const (
	// maxColumns bounds a name, and maxTitle a title.
	maxColumns = 40
	// maxSourceColumns bounds a line of source text.
	maxSourceColumns = 56
	maxTitle         = 100
	// maxLines bounds the labels on one edge, maxTallLines those on a tall one, and maxTipLines
	// those in its tooltip.
	maxLines     = 6
	maxTallLines = 60
	maxTipLines  = 100
)

func (l Label) shown() Label { return l.within(maxColumns) }

func (l Label) within(columns int) Label {
	return Label{svg.Shorten(l.Text, columns), svg.Shorten(l.Detail, columns)}
}

// String returns the label on one line.
func (l Label) String() string {
	if l.Text == "" || l.Detail == "" {
		return l.Text + l.Detail
	}
	return l.Text + " · " + l.Detail
}

// heading returns the title and any lines under it.
func (g *Graph) heading() []string {
	lines := []string{svg.Shorten(g.Title, maxTitle), svg.Shorten(g.Legend, maxTitle), g.Note}
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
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
	if e.tall {
		return each(first(e.Labels, maxTallLines), func(l Label) Label { return l.within(maxSourceColumns) })
	}
	return each(first(e.Labels, maxLines), Label.shown)
}

// first returns so many labels at most, the last of which then counts the rest.
func first(labels []Label, most int) []Label {
	if len(labels) <= most {
		return labels
	}
	return append(slices.Clone(labels[:most-1]), Label{Detail: fmt.Sprintf("and %d more", len(labels)-most+1)})
}

// details returns text as lines of less prominence.
func details(text string) []Label {
	return each(wrap(text, maxSourceColumns), func(line string) Label { return Label{Detail: line} })
}

func (e Edge) lines() []string { return each(e.shown(), Label.String) }

func each[T, U any](list []T, convert func(T) U) []U {
	converted := make([]U, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}
