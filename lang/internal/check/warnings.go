package check

import (
	"slices"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// warnUnused reports the root's declarations that nothing refers to. A file without tasks is a
// library, whose services and formulas are for others; without services, so is all the rest.
func (c *checker) warnUnused() {
	if c.Incomplete {
		return
	}
	inRoot := func(e *entity) bool { return e.File == c.root }
	hasTasks := len(c.entities[scan.Task]) > 0
	hasServices := slices.ContainsFunc(c.entities[scan.Service], inRoot)
	private := [...]bool{
		scan.Const: hasTasks || hasServices, scan.Template: hasTasks || hasServices,
		scan.Formula: hasTasks, scan.Service: hasTasks && !c.allUsed,
	}
	for kind := scan.Const; kind <= scan.Service; kind++ {
		for _, e := range c.entities[kind] {
			if !inRoot(e) || e.broken {
				continue
			}
			if private[kind] && !e.used && !c.perhapsUsed(e.Name.Text) {
				c.list.Warnf(report.Unused, e.NameSpan(), "the %s %s is never used", noun(kind), show(e.Name.Text))
			}
			for i, param := range e.Params() {
				if !e.usedParams[i] {
					c.list.Warnf(report.Unused, e.Span(param.Range()), "the parameter %s is never used", show(param.Text))
				}
			}
		}
	}
}

// perhapsUsed reports whether an error may hide a use of the name.
func (c *checker) perhapsUsed(name string) bool {
	_, unread := c.unread[name]
	return unread || c.suggested[name] || c.doubtful[name] || c.list.Full()
}

// warnAmbiguousNext reports each bare X in a file that also has X[!]. Such a formula was pasted
// from a tool in which the bare X is the weak next.
func (c *checker) warnAmbiguousNext(file *syntax.File) {
	strong, bare := -1, []int(nil)
	for i, token := range file.Tokens {
		if token.Kind != scan.Next {
			continue
		}
		if text := file.Text(i); text == scan.Next.String() {
			bare = append(bare, i)
		} else if text == scan.StrongNext && strong < 0 {
			strong = i
		}
	}
	if strong < 0 {
		return
	}
	for _, token := range bare {
		c.list.Warnf(report.AmbiguousNext, file.Span(syntax.At(token)),
			"`X` is the strong next here, the same as `X[!]`; in Spot and Lydia it is the weak next, `WX`").
			Notef(file.Span(syntax.At(strong)), "the file also has `X[!]`").
			Replace(scan.WeakNext.String()).Replace(scan.StrongNext)
	}
}
