package check

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// A mark is how far the sort has come with an object.
type mark uint8

const (
	unseen mark = iota
	open
	// cyclic is an open object on a cycle that has been reported.
	cyclic
	done
)

// inOrder calls visit for each object after those that it uses, and reports cycles. An object that
// uses a broken one is broken by the time it is visited.
func (c *checker) inOrder(objects []*resolve.Object, visit func(*resolve.Object)) {
	var path []*resolve.Object
	var next []int
	marks := make([]mark, len(objects))
	push := func(e *resolve.Object) {
		marks[e.Index], path, next = open, append(path, e), append(next, 0)
	}
	for _, start := range objects {
		if marks[start.Index] == unseen {
			push(start)
		}
		for len(path) > 0 {
			top := len(path) - 1
			e := path[top]
			if next[top] == len(e.Uses) {
				e.Broken = e.Broken || slices.ContainsFunc(e.Uses, func(u resolve.Use) bool {
					return u.Target.Broken || marks[u.Target.Index] != done
				})
				visit(e)
				marks[e.Index], path, next = done, path[:top], next[:top]
				continue
			}
			target := e.Uses[next[top]].Target
			next[top]++
			if marks[target.Index] == unseen {
				push(target)
			} else if marks[target.Index] == open && marks[e.Index] == open && !c.log.list.Full() {
				c.reportCycle(path[slices.Index(path, target):], marks)
			}
		}
	}
}

func (c *checker) reportCycle(cycle []*resolve.Object, marks []mark) {
	const shown = 6
	first := cycle[0]
	var names []string
	for i, e := range cycle {
		marks[e.Index] = cyclic
		if i < shown {
			names = append(names, scan.Quote(e.Name))
		} else if i == shown {
			names = append(names, "…")
		}
	}
	entry := c.Errorf(first, report.Cycle, syntax.At(first.Token), "the %s %s refers to itself",
		first.Kind, show(first.Name))
	if len(cycle) > 1 {
		last := cycle[len(cycle)-1]
		entry.Notef(last.NameSpan(), "by way of %s", report.Show(strings.Join(names[1:], " → ")))
	}
}
