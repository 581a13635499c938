package check

import (
	"slices"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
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

// warnAnyMember reports a family's state that is joined to an action of its members. That reads as
// the state of the member that acts, but is met by any.
func (s *site) warnAnyMember(t *syntax.Term) {
	const most = 8
	if len(t.Args) > most {
		return
	}
	for _, seen := range t.Args {
		f := s.familySeen(seen.Unwrapped())
		if f == nil {
			continue
		}
		for _, step := range t.Args {
			if action := s.actionOf(f, step.Unwrapped()); action != "" {
				s.warnf(report.AnyMember, seen.Range, "this holds of any member of %s, not just the one that takes %s",
					show(f.Name), show(action)).
					Notef(source.Span{}, "name the member in both, as in %s, or keep this meaning with `any`",
						report.Show("any(i in …: "+scan.Quote(f.Name)+"[i]."+"action & "+scan.Quote(f.Name)+"[i] is …)"))
			}
		}
	}
}

// familySeen returns the family, of several members, whose state or variable a term asks about.
func (s *site) familySeen(t *syntax.Term) *family {
	if t.Op != scan.Is && !t.Op.IsComparison() || !t.Args[0].IsPath() {
		return nil
	}
	parts := t.Args[0].Path.Parts
	o := s.file.Of(parts[0].Name)
	if o == nil || o.Kind != resolve.Service || o.Broken || parts[0].Index != nil || o.Name != parts[0].Name.Text {
		return nil
	}
	if f := s.families[o.Index]; len(f.members) > 1 && (t.Op == scan.Is || len(parts) > 1) {
		return f
	}
	return nil
}

// actionOf returns the action that a term is, if it is a member's and does not say whose.
func (s *site) actionOf(f *family, t *syntax.Term) string {
	const searched = 1000
	if !t.IsPath() {
		return ""
	}
	q := s.quiet()
	name, rest := q.head(t.Path.Parts)
	if len(rest) > 0 {
		if name.text() != f.Name {
			return ""
		}
		name, _ = q.last(t.Path, rest, "an action")
	}
	offers := func(m *member) bool { return m.machine.has(name.text()) }
	if !slices.ContainsFunc(f.members[:min(len(f.members), searched)], offers) {
		return ""
	}
	return name.text()
}
