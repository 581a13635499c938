package diagram

import (
	"fmt"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/draw/layout"
	"example.com/compc/compiler/internal/draw/story"
	"example.com/compc/compiler/internal/draw/svg"
)

const (
	cardHeight = 44
	cardGap    = 28
	// gutter is the room on either side for the line that leads to the next row.
	gutter = 26
	// loopBand is the room for a loop's label, and rowGap that between rows.
	loopBand = 20
	rowGap   = 22
	noteLine = 14
	padding  = 7
	loopFill = "#f1f0fb"
	loopInk  = "#5b4bb7"
)

var (
	choreStyle  = detailStyle + ` text-anchor="start"`
	detourStyle = fmt.Sprintf(`class="note" font-size="%d" fill="%s" text-anchor="start"`, detailFont, uncertain)
	loopStyle   = fmt.Sprintf(`class="times" font-size="%d" font-weight="bold" fill="%s" text-anchor="start"`, labelFont, loopInk)
)

// A row is some cards with their places.
type row struct {
	cards []card
	// The cards' centres are at the height of middle.
	top, middle, bottom float64
}

// A sheet is a run that is laid out.
type sheet struct {
	rows      []row
	cardWidth float64
	layout.Size
}

func (r *run) arrange(width float64) sheet {
	cards, s := r.cards(), sheet{cardWidth: 96}
	for _, c := range cards {
		s.cardWidth = max(s.cardWidth, box(c.Node).Width)
		for _, line := range slices.Concat(c.above, c.beneath) {
			s.cardWidth = max(s.cardWidth, textWidth(line, detailFont))
		}
	}
	perRow := max(1, int((width-2*margin-2*gutter+cardGap)/(s.cardWidth+cardGap)))
	for _, cards := range rows(cards, perRow, false) {
		above, beneath, band := 0, 0, 0
		for _, c := range cards {
			above, beneath = max(above, len(c.above)), max(beneath, len(c.beneath))
			if c.loop != nil {
				band = loopBand
			}
		}
		next := row{cards: cards, top: s.Height}
		next.middle = next.top + float64(band+padding+above*noteLine+cardHeight/2)
		next.bottom = next.middle + float64(cardHeight/2+beneath*noteLine+padding)
		s.rows = append(s.rows, next)
		s.Width, s.Height = max(s.Width, s.left(len(cards))-cardGap+gutter), next.bottom+rowGap
	}
	s.Height -= rowGap
	return s
}

func (s sheet) left(column int) float64 { return gutter + float64(column)*(s.cardWidth+cardGap) }

// SVG has the hooks of a graph's nodes. A job's card is also within <g data-action="NAME">.
func (r *run) SVG() []byte {
	s := r.arrange(r.width)
	c := begin(r.heading(), s.Size)
	var before *story.Loop
	for i, row := range s.rows {
		c.loops(s, row, before)
		before = row.cards[len(row.cards)-1].loop
		c.Printf(`<g class="edge">`)
		if i == 0 {
			c.Printf(`<circle cx="%.1f" cy="%.1f" r="%.1f"/>`, dotSize/2.0, row.middle, dotSize/2.0)
			c.arrowTo(fmt.Sprintf("M%d %.1f", dotSize, row.middle), gutter, row.middle)
		} else {
			c.nextRow(s, s.rows[i-1], row)
		}
		for column := 1; column < len(row.cards); column++ {
			c.arrowTo(fmt.Sprintf("M%.1f %.1f", s.left(column)-cardGap, row.middle), s.left(column), row.middle)
		}
		c.Printf("</g>\n")
		for column, card := range row.cards {
			c.card(card, s.left(column), row.middle, s.cardWidth)
		}
	}
	return c.end()
}

// arrowTo ends a path with a level arrow.
func (c *canvas) arrowTo(path string, x, y float64) {
	c.stroke(fmt.Sprintf("%sH%.1f", path, x-arrowSize), Edge{})
	c.arrow(layout.Point{X: x, Y: y}, layout.Point{X: 1}, Edge{})
}

func (c *canvas) nextRow(s sheet, from, to row) {
	const turns = "h12q6 0 6 6V%.1fq0 6-6 6H10q-6 0-6 6V%.1fq0 6 6 6"
	path := fmt.Sprintf("M%.1f %.1f"+turns, s.left(len(from.cards))-cardGap, from.middle, from.bottom+rowGap/2-6, to.middle-6)
	c.arrowTo(path, gutter, to.middle)
}

// loops shades and labels the stretches of a row that are in a loop.
func (c *canvas) loops(s sheet, r row, before *story.Loop) {
	for start, end := 0, 1; start < len(r.cards); end++ {
		loop := r.cards[start].loop
		if end < len(r.cards) && r.cards[end].loop == loop {
			continue
		}
		if loop != nil {
			left, right := s.left(start)-padding, s.left(end)-cardGap+padding
			c.Printf(`<rect class="loop" x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="8" fill="%s"/>`, left, r.top, right-left, r.bottom-r.top, loopFill)
			c.Text(left+padding, r.top+16, loopStyle, loopLabel(loop, before))
		}
		start = end
	}
}

func (c *canvas) card(card card, left, middle, width float64) {
	c.Printf(`<g data-action="%s">`, svg.Escape(card.action))
	for i, line := range card.above {
		c.note(left, middle-cardHeight/2-float64((len(card.above)-1-i)*noteLine)-5, choreStyle, line)
	}
	for i, line := range card.beneath {
		c.note(left, middle+cardHeight/2+float64((i+1)*noteLine), detourStyle, line)
	}
	at := box(card.Node)
	at.Centre, at.Size = layout.Point{X: left + width/2, Y: middle}, layout.Size{Width: width, Height: cardHeight}
	c.node(at, card.Node)
	c.Printf("</g>\n")
}

// note indents a line by its position, since not every viewer keeps a leading space.
func (c *canvas) note(x, y float64, style, line string) {
	text, indented := strings.CutPrefix(line, indent)
	if indented {
		x += textWidth(indent, detailFont)
	}
	c.Text(x, y, style, text)
}
