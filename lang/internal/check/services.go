package check

import (
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/syntax"
)

// A family is the services of one declaration, which may be a single one.
type family struct {
	*resolve.Object
	// body is the declaration that has the states, or nil.
	body    *resolve.Object
	members []*member
	// size counts the members, even before they are made. alike is set if they differ only in name.
	size  int
	alike bool
	// known is cleared if an error may hide a member.
	known bool
}

// A member is one service.
type member struct {
	family  *family
	index   int
	name    string
	machine *machine
	// position is its index among the sound services.
	position int
}

func (c *checker) checkServices() {
	for _, o := range c.Objects[resolve.Service] {
		c.families = append(c.families, &family{Object: o, body: c.BodyOf(o), size: 1, alike: true, known: !o.Decl.Partial})
	}
	within := c.measureFamilies()
	for _, f := range c.families {
		if f.body == f.Object {
			c.checkShape(f.Object)
		} else if !f.Instantiates(f.body) {
			f.Broken, f.body = true, nil
		}
		c.templatesInDoubt = c.templatesInDoubt || f.body == nil || f.Decl.Partial || c.Lossy
		if within {
			c.makeMembers(f)
		} else {
			f.known, c.actionsInDoubt = false, true
		}
		f.Broken = f.Broken || !f.known || f.body == nil || f.body.Broken
	}
	c.buildStates()
	c.everyService.broken = c.Lossy
	for _, f := range c.families {
		c.everyService.broken = c.everyService.broken || f.Broken
		if f.Broken {
			continue
		}
		for _, m := range f.members {
			m.position = len(c.Spec.Services)
			c.Spec.Services = append(c.Spec.Services, m.machine.service(m.name, f.NameSpan()))
			c.everyService.add(m, c.Spec.Services[m.position])
		}
	}
}

// measureFamilies counts each one's members, and reports whether all are within the limits. It comes
// first, so that a refusal costs little.
func (c *checker) measureFamilies() bool {
	total, tokens, bytes := 0, 0, 0
	for _, f := range c.families {
		s := c.siteIn(f.Object)
		at := s.measure(f)
		copies := f.size
		if f.alike {
			copies = 1
		}
		if f.body != nil && (f.body != f.Object || !f.alike) {
			tokens += copies * (f.body.Range.Last - f.body.Range.First + 1)
		}
		total += f.size
		if f.Decl.Service.IsFamily() {
			bytes += f.size * len(f.Name)
		}
		switch {
		case total > limit.Services:
			s.errorf(report.LimitExceeded, at, "this makes more than the limit of %s services", limit.Text(limit.Services))
		case tokens > limit.TemplateTokens:
			s.errorf(report.LimitExceeded, at,
				"written out, the services so far have more than the limit of %s names, numbers and symbols",
				limit.Text(limit.TemplateTokens))
		case bytes > limit.NameBytes:
			s.spend(nameBytes, bytes, at)
		default:
			continue
		}
		return false
	}
	// Making the members goes through the same bindings again.
	c.used[rounds] = 0
	return !c.halted
}

// measure counts a family's members, and returns the text that says how many.
func (s *site) measure(f *family) syntax.Range {
	switch service := f.Decl.Service; {
	case !f.known:
	case service.Size.Term != nil:
		f.size, f.known = s.count(service.Size.Term, "the size of an array", 1, limit.Services)
		f.alike = f.ArrayIndex() == nil || !f.ArrayIndex().Used
		return service.Size.Term.Range
	case service.Family != nil:
		f.size = 0
		f.known = s.each(service.Family, func() bool {
			f.size++
			return f.size <= limit.Services
		})
		rest := syntax.Range{First: service.Family.Last + 1, Last: f.Range.Last}
		f.alike = !f.File.Mentions(rest, func(o *resolve.Object) bool {
			return o.Kind == resolve.Bound && o.Token <= service.Family.Last
		})
		return service.Family.Range
	}
	return syntax.At(f.Token)
}

func (c *checker) makeMembers(f *family) {
	s, service := c.siteIn(f.Object), f.Decl.Service
	switch {
	case !f.known && service.IsFamily():
		// The body is still checked, as far as that is possible without a member.
		if index := f.ArrayIndex(); index != nil {
			s.bound = []binding{{name: index}}
		}
		if service.Family != nil {
			for _, binder := range service.Family.Binders {
				s.bound = append(s.bound, binding{name: f.File.Of(binder.Name)})
			}
		}
		s.machineOf(f)
	case service.Family != nil:
		start, counted := c.used, f.alike
		f.known = s.each(service.Family, func() bool {
			if !counted && c.headsForLimit(start, len(f.members), f.size) {
				counted = true
				if !c.census(f, start) {
					return false
				}
			}
			indices := make([]value, len(s.bound))
			for i, b := range s.bound {
				indices[i] = b.value
			}
			return s.addIndexed(f, indices)
		})
		c.actionsInDoubt = c.actionsInDoubt || !f.known
	case service.Size.Term != nil:
		f.known = s.spend(rounds, f.size, service.Size.Term.Range)
		index := f.ArrayIndex()
		for i := 0; f.known && i < f.size; i++ {
			number := whole(int64(i + 1))
			if index != nil {
				s.bound = []binding{{index, number}}
			}
			f.known = s.addIndexed(f, []value{number})
		}
	default:
		s.addMember(f, f.Name)
	}
	f.Broken = f.Broken || s.failed
}

// census counts what all of a family's members need without keeping any, so that a refusal takes
// little memory. start is what was used before the family. It reports whether they are within the limits.
func (c *checker) census(f *family, start usage) bool {
	s, now := c.siteIn(f.Object).quiet(), c.used
	s.counting, c.used = true, start
	s.each(f.Decl.Service.Family, func() bool {
		s.machineOf(f)
		return !c.exceeded()
	})
	if c.exceeded() {
		return false
	}
	c.used = now
	return true
}

func (s *site) addIndexed(f *family, indices []value) bool {
	name, ok := s.indexedName(f.Name, indices, syntax.At(f.Token))
	if ok {
		s.addMember(f, name)
	}
	return ok
}

func (s *site) addMember(f *family, name string) {
	m := &member{family: f, index: len(f.members), name: name}
	if f.alike && m.index > 0 {
		m.machine = f.members[0].machine
	} else {
		m.machine = s.machineOf(f)
	}
	f.members = append(f.members, m)
	switch first := s.members[name]; {
	case first == nil:
		s.members[name] = m
	case first.family == f:
		s.errorf(report.DuplicateName, f.Decl.Service.Family.Range, "this makes two services named %s", show(name))
	case first.family.Name != f.Name:
		s.errorf(report.DuplicateName, syntax.At(f.Token), "there is already a service named %s", show(name)).
			Notef(first.family.NameSpan(), "the first is declared here")
		first.family.Broken = true
	}
}
