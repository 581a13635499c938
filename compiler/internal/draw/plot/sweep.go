package plot

import (
	"slices"

	"example.com/compc/compiler/internal/draw/svg"
	"example.com/compc/lang/model"
)

// Invalid stands for the verdict where the specification has errors.
const Invalid = "invalid"

// maxTips is the most points that get a tooltip each.
const maxTips = 2500

// An Axis is a constant, with the text of each of its values.
type Axis struct {
	Name   string
	Labels []string
}

// A Task is one task's part of a sweep.
type Task struct {
	Name string
	// LowerBounds tells that the values are those of the NFA.
	LowerBounds bool
	Series      []Series
	Points      []Point
}

// A Series has a value's decimal text at each point, which is empty where there is none.
type Series struct {
	Name   string
	Values []string
}

// A Point is a place in the grid.
type Point struct {
	At           []int
	Verdict, Tip string
	// These list the axes along which the verdict, or the plan, changes here.
	VerdictChanges, PlanChanges []int
}

// A mark is how one kind of change is drawn.
type mark struct {
	legend, attributes string
	axes               func(*Point) []int
}

var marks = []mark{
	{
		"the plan changes", `class="plan" stroke="#a3238e" stroke-width="2" stroke-dasharray="2 2"`,
		func(p *Point) []int { return p.PlanChanges },
	},
	{
		"the verdict changes", `class="change" stroke="` + svg.Ink + `" stroke-width="2" stroke-dasharray="5 3"`,
		func(p *Point) []int { return p.VerdictChanges },
	},
}

// verdictInks are from the palette of Okabe and Ito, which the colour-blind can tell apart.
var verdictInks = []struct{ verdict, colour string }{
	{model.Realizable.String(), "#009e73"},
	{model.AlmostSure.String(), "#56b4e9"},
	{model.Possible.String(), "#e69f00"},
	{model.Impossible.String(), "#d55e00"},
	{model.Unknown.String(), "#999999"},
	{Invalid, "#dddddd"},
}

func (p *Point) ink() string {
	for _, entry := range verdictInks {
		if entry.verdict == p.Verdict {
			return entry.colour
		}
	}
	return svg.Faint
}

// A sweepCanvas draws one task at a time.
type sweepCanvas struct {
	canvas
	Task
	axes []Axis
	tips bool
}

// Sweep plots each task: as curves over one constant, or as maps over two. It takes no more axes.
func Sweep(axes []Axis, tasks []Task) []byte {
	c := &sweepCanvas{canvas: canvas{y: margin}, axes: axes}
	for _, task := range tasks {
		c.Task, c.tips = task, len(tasks)*len(task.Points) <= maxTips
		c.heading()
		if len(axes) == 1 {
			c.curves()
		} else {
			c.maps()
		}
		c.y += margin
	}
	return c.document("Sweep over " + shorten(axes[0].Name))
}

// heading draws the task's name and the legend.
func (c *sweepCanvas) heading() {
	title := shorten(c.Name)
	if c.LowerBounds {
		title += " (lower bounds)"
	}
	c.title(title)
	x, y := margin, c.y+40
	for _, entry := range verdictInks {
		if slices.ContainsFunc(c.Points, func(p Point) bool { return p.Verdict == entry.verdict }) {
			c.rect(x, y-11, 12, 12, entry.colour, "")
			c.Text(x+17, y, "", entry.verdict)
			x += 28 + width(entry.verdict)
		}
	}
	for _, m := range slices.Backward(marks) {
		if slices.ContainsFunc(c.Points, func(p Point) bool { return len(m.axes(&p)) > 0 }) {
			c.Line(x, y-5, x+22, y-5, m.attributes)
			c.Text(x+28, y, "", m.legend)
			x += 24 + width(m.legend)
		}
	}
	c.y = y + 20
}

// tip returns the element that shows a point's answer under the pointer.
func (c *sweepCanvas) tip(p *Point) string {
	if !c.tips {
		return ""
	}
	return svg.Tooltip(p.Tip)
}

// bottomAxis labels cells of equal width that fill a span, and names their constant.
func (c *sweepCanvas) bottomAxis(left, span, y float64) {
	axis := c.axes[0]
	cell := span / float64(len(axis.Labels))
	for i := 0; i < len(axis.Labels); i += stride(cell, axis.labelWidth()+14) {
		x := left + (float64(i)+0.5)*cell
		c.Line(x, y, x, y+4, tickLine)
		c.Text(x, y+17, centred, shorten(axis.Labels[i]))
	}
	c.Text(left+span/2, y+36, centred+" "+bold, shorten(axis.Name))
}

// stride returns a round number of cells that has room for a label.
func stride(cell, room float64) int { return int(roundUp(max(1, room/cell))) }

func (a Axis) labelWidth() float64 {
	widest := 0.0
	for _, label := range a.Labels {
		widest = max(widest, width(shorten(label)))
	}
	return widest
}
