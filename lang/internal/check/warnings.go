package check

import (
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// warnAmbiguousNext reports each bare X in a file that also has X[!]. Such a formula was pasted
// from a tool in which the bare X is the weak next.
func warnAmbiguousNext(file *syntax.File, list *report.List) {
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
		list.Warnf(report.AmbiguousNext, file.Span(syntax.At(token)),
			"`X` is the strong next here, the same as `X[!]`; in Spot and Lydia it is the weak next, `WX`").
			Notef(file.Span(syntax.At(strong)), "the file also has `X[!]`").
			Replace(scan.WeakNext.String()).Replace(scan.StrongNext)
	}
}
