// Package studyview shows the results of a sweep or a trade-off as a table or as CSV.
package studyview

import (
	"slices"

	"example.com/compc/compiler"
)

// Results are the points of one or more tasks, as [compiler.Sweep.Solve] returns them.
type Results struct {
	Axes   []compiler.Axis
	Points []compiler.SweepPoint
}

// tasks returns the points of each task.
func (r Results) tasks() [][]compiler.SweepPoint {
	size := 1
	for _, axis := range r.Axes {
		size *= len(axis.Values)
	}
	return slices.Collect(slices.Chunk(r.Points, size))
}

func (r Results) setting(axis, index int) string {
	return r.Axes[axis].Name + "=" + r.Axes[axis].Values[index].Text
}
