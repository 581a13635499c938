package check

import (
	"slices"
	"strconv"
	"strings"

	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/syntax"
)

// An instanceKey identifies a template with its arguments. Instances with one key share their states.
type instanceKey struct {
	template *resolve.Object
	args     string
}

// machineOf evaluates a family's body for the site's bindings. It returns nil if there is none.
func (s *site) machineOf(f *family) *machine {
	if f.body == nil {
		return nil
	}
	inner := s.siteIn(f.body)
	inner.log, inner.counting = s.log, s.counting
	if f.body == f.Object {
		inner.bound = slices.Clone(s.bound)
		m := inner.build()
		s.failed = s.failed || inner.failed
		return m
	}
	var key strings.Builder
	inner.instance, inner.outer = f.Object, slices.Clone(s.bound)
	for i, param := range f.body.Params {
		arg := s.argument(f.Decl.Service.Args[i].Term, param)
		inner.args = append(inner.args, arg)
		key.WriteString(strconv.Itoa(int(arg.kind)) + arg.text() + "\n")
	}
	if m := s.instances[instanceKey{f.body, key.String()}]; m != nil {
		return m
	}
	if s.counting {
		return inner.build()
	}
	advice := len(s.log.reported)
	m := inner.build()
	if !inner.failed && len(s.log.reported) == advice {
		s.instances[instanceKey{f.body, key.String()}] = m
	}
	s.failed = s.failed || inner.failed
	return m
}

func (s *site) argument(t *syntax.Term, param *resolve.Object) value {
	switch {
	case param.Type == syntax.NumberType:
		return s.number(t)
	case s.wasReported(t):
		return s.fail()
	}
	name := s.asName(s.evaluate(t), t.Range, "an action")
	s.actionsInDoubt = s.actionsInDoubt || name.kind == unknown
	if param.Parent.Broken {
		s.Doubtful[name.text()] = true
	}
	return name
}

// checkTemplate reports what is wrong with a template whatever its arguments are.
func (c *checker) checkTemplate(o *resolve.Object) {
	c.checkShape(o)
	s, errors := c.siteIn(o), c.log.list.Errors()
	s.trial = true
	s.build()
	o.Broken = o.Broken || c.log.list.Errors() > errors
}
