package check

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
)

// A mark is how far the sort has come with an entity.
type mark uint8

const (
	unseen mark = iota
	open
	// cyclic is an open entity on a cycle that has been reported.
	cyclic
	done
)

// inOrder calls visit for each entity after those that it uses, and reports cycles. An entity that
// uses a broken one is broken by the time it is visited.
func (c *checker) inOrder(entities []*entity, visit func(*entity)) {
	var path []*entity
	var next []int
	push := func(e *entity) {
		e.mark, path, next = open, append(path, e), append(next, 0)
	}
	for _, start := range entities {
		if start.mark == unseen {
			push(start)
		}
		for len(path) > 0 {
			top := len(path) - 1
			e := path[top]
			if next[top] == len(e.uses) {
				e.broken = e.broken || slices.ContainsFunc(e.uses, func(u use) bool {
					return u.target.broken || u.target.mark != done
				})
				visit(e)
				e.mark, path, next = done, path[:top], next[:top]
				continue
			}
			target := e.uses[next[top]].target
			next[top]++
			if target.mark == unseen {
				push(target)
			} else if target.mark == open && e.mark == open && !c.list.Full() {
				c.reportCycle(path[slices.Index(path, target):])
			}
		}
	}
}

func (c *checker) reportCycle(cycle []*entity) {
	const shown = 6
	first := cycle[0]
	var names []string
	for i, e := range cycle {
		e.mark = cyclic
		if i < shown {
			names = append(names, scan.Quote(e.Name.Text))
		} else if i == shown {
			names = append(names, "…")
		}
	}
	entry := c.errorf(first, report.Cycle, first.Name.Range(), "the %s %s refers to itself",
		noun(first.Kind), show(first.Name.Text))
	if len(cycle) > 1 {
		last := cycle[len(cycle)-1]
		entry.Notef(last.NameSpan(), "by way of %s", report.Show(strings.Join(names[1:], " → ")))
	}
}
