package check

import (
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/syntax"
)

// A selection is the members of a family from first up to end, and the name that selects them.
type selection struct {
	*family
	first, end int
	name       string
}

// services returns what a name selects: a family or one service.
func (s *site) services(v value, r syntax.Range) (selection, bool) {
	name := s.asName(v, r, "a service")
	if name.kind == unknown {
		return selection{}, false
	}
	text := name.text()
	var found selection
	if o := s.Lookup(resolve.Service, text); o != nil {
		f := s.families[o.Index]
		found = selection{f, 0, len(f.members), text}
	} else if m := s.members[text]; m != nil {
		found = selection{m.family, m.index, m.index + 1, text}
	} else {
		s.unknownService(name, r)
		return selection{}, false
	}
	reach(name, found.Object)
	found.Used = true
	return found, true
}

func (s *site) unknownService(name value, r syntax.Range) {
	text := name.text()
	s.failed, s.allUsed = true, true
	stem := s.Stem(resolve.Service, text)
	family, _, _ := strings.Cut(text, "[")
	if s.Excused(resolve.Service, text) || s.Excused(resolve.Service, family) || stem != nil && stem.Broken {
		return
	}
	entry := s.unknownName(report.UnknownService, name, r, "there is no service named %s", show(text))
	switch {
	case entry.Code == "":
	case stem != nil:
		entry.Notef(stem.NameSpan(), "%s has %s", show(stem.Name), s.families[stem.Index].describe())
	case s.memberIndexed(entry, text):
	case !s.NoteOtherKind(entry, text):
		s.suggest(entry, name, func() []string { return s.Names(resolve.Service) })
	}
}

// memberIndexed points at a family that has a name as an index, and reports whether there is one.
func (s *site) memberIndexed(entry *report.Entry, index string) bool {
	for _, f := range s.families {
		if name := f.Name + "[" + index + "]"; s.members[name] != nil {
			entry.Notef(f.NameSpan(), "a member is named with its family, as in %s", report.Show(name))
			return true
		}
	}
	return false
}
