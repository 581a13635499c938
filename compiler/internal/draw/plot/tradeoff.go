package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/compiler/internal/draw/svg"
)

const (
	frontHeight = 420.0
	frontInk    = "#0072b2"
)

// A Front is the corners of a trade-off, from left to right.
type Front struct {
	Title, Note string
	// Across and Up have a value for each corner, and so have Labels and Tips.
	Across, Up   Series
	Labels, Tips []string
	// Chances tells that Up has probabilities.
	Chances bool
}

// A box is the room that a label or a dot takes.
type box struct{ left, top, right, bottom float64 }

func (b box) overlaps(other box) bool {
	return b.left < other.right && other.left < b.right && b.top < other.bottom && other.top < b.bottom
}

// Tradeoff plots a front. It labels the corners as far as there is room.
func Tradeoff(f Front) []byte {
	c := &canvas{y: margin}
	c.title(svg.Shorten(f.Title, 2*maxLetters))
	c.Text(margin, c.y+36, `fill="`+svg.Faint+`"`, f.Note)
	top := c.y + 84
	bottom := top + frontHeight
	across, up := newScale(f.Across.Values), newScale(f.Up.Values)
	name := shorten(f.Up.Name)
	if f.Chances {
		up = chanceScale(f.Up.Values)
	}
	if up.nines {
		name += ", with a tenth of the risk at each step"
	}
	c.Text(curveLeft, c.y+66, bold, name)
	c.grid(up, curveLeft, curveSpan, bottom, frontHeight)
	for step := range across.steps + 1 {
		x := curveLeft + curveSpan*float64(step)/float64(across.steps)
		c.Line(x, top, x, bottom, gridLine)
		c.Text(x, bottom+19, centred, across.label(step))
	}
	c.Text(curveLeft+curveSpan/2, bottom+40, centred+" "+bold, shorten(f.Across.Name))

	var corners []corner
	var path []string
	for i := range f.Labels {
		x, hasX := drawable(f.Across.Values[i])
		y, hasY := drawable(f.Up.Values[i])
		if hasX && hasY {
			at := corner{curveLeft + curveSpan*across.share(x), bottom - frontHeight*up.share(y), f.Labels[i], f.Tips[i]}
			corners, path = append(corners, at), append(path, fmt.Sprintf("%.2f,%.2f", at.x, at.y))
		}
	}
	// No plan lies between two corners, so the line is only a guide.
	c.Printf(`<polyline points="%s" fill="none" stroke="%s" stroke-width="1.5" stroke-dasharray="4 3"/>`+"\n", strings.Join(path, " "), frontInk)
	c.corners(corners)
	c.y = bottom + 40 + margin
	return c.document(f.Title + ": " + strconv.Itoa(len(f.Labels)) + " corners")
}

type corner struct {
	x, y       float64
	label, tip string
}

func (c *canvas) corners(corners []corner) {
	const radius, gap, height = 4.5, 8, 14
	var taken []box
	for _, at := range corners {
		c.Printf(`<circle class="corner" cx="%.2f" cy="%.2f" r="%g" fill="%s">%s</circle>`+"\n", at.x, at.y, radius, frontInk, svg.Tooltip(at.tip))
		taken = append(taken, box{at.x - radius, at.y - radius, at.x + radius, at.y + radius})
	}
	// A label goes to the right, on the side that the line leaves free.
	rises := len(corners) > 1 && corners[1].y < corners[0].y
	var last corner
	for i, at := range corners {
		// Among dots that run together, a second label could be taken for another's.
		if i > 0 && math.Hypot(at.x-last.x, at.y-last.y) < height {
			continue
		}
		label := shorten(at.label)
		w := width(label) * 0.9
		above, below := at.y-height-2, at.y+2
		if !rises {
			above, below = below, above
		}
		for _, b := range []box{
			{at.x + gap, below, at.x + gap + w, below + height},
			{at.x - gap - w, above, at.x - gap, above + height},
			{at.x - gap - w, below, at.x - gap, below + height},
		} {
			if b.left >= curveLeft && b.right <= plotWidth-2 && !slices.ContainsFunc(taken, b.overlaps) {
				c.cornerLabel(b, b.left > at.x, label)
				taken, last = append(taken, b), at
				break
			}
		}
	}
}

func (c *canvas) cornerLabel(b box, onRight bool, label string) {
	if onRight {
		c.Text(b.left, b.bottom-3, "", label)
	} else {
		c.Text(b.right, b.bottom-3, flushed, label)
	}
}
