package check

import (
	"regexp"
	"strconv"
	"strings"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/format"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A group is some services, with what tasks need to know of them all.
type group struct {
	members []*model.Service
	// broken is set if an error keeps a member out.
	broken bool
	// restless is set if a member starts in a state that is not final.
	restless bool
	// stochastic and nondeterministic locate a transition of each kind with several outcomes, if any.
	stochastic, nondeterministic source.Span
}

func (g *group) add(other *group, members []*model.Service) {
	g.members = append(g.members, members...)
	g.broken, g.restless = g.broken || other.broken, g.restless || other.restless
	if g.stochastic.File == nil {
		g.stochastic = other.stochastic
	}
	if g.nondeterministic.File == nil {
		g.nondeterministic = other.nondeterministic
	}
}

func (c *checker) checkServices() {
	services := c.entities[scan.Service]
	sizes, within := c.measureServices(services)
	states := make([][]model.State, len(services))
	machines := make([]*machine, len(services))
	templatesInDoubt := false
	for i, e := range services {
		if e.Service.Template == (syntax.Name{}) {
			c.checkBody(e)
			c.offerOwn(e.machine)
			machines[i], states[i] = e.machine, e.machine.states
			templatesInDoubt = templatesInDoubt || e.Partial
		} else if s := c.bind(e); s == nil {
			templatesInDoubt = true
		} else if within {
			machines[i], states[i] = s.owner.machine, s.instantiate()
		}
		if e.broken = e.broken || !within; within && e.Service.Size.Expr != nil {
			c.declareMembers(e, sizes[i])
		}
	}
	c.everyService.broken = c.lossy
	for i, e := range services {
		if e.services = (&group{broken: true}); !e.broken {
			e.services = newGroup(e, sizes[i], states[i], machines[i].initial)
		}
		c.everyService.add(e.services, e.services.members)
	}
	c.Spec.Services = c.everyService.members
	if templatesInDoubt || c.lossy {
		c.doubtTemplates()
	}
}

// measureServices returns the size of each declaration, and whether all are within the limits. It
// comes first, so that a refusal costs nothing.
func (c *checker) measureServices(services []*entity) (sizes []int, within bool) {
	sizes, within = make([]int, len(services)), true
	total, tokens := 0, 0
	for i, e := range services {
		at := e.Name.Range()
		if sizes[i] = 1; e.Service.Size.Expr != nil {
			at = e.Service.Size.Range
			sizes[i], _ = c.wholeNumber(e, e.Service.Size.Expr, "the size of an array", 1, limit.Services)
		}
		if !within {
			continue
		}
		if template := c.scope[scan.Template][e.Service.Template.Text]; template != nil {
			tokens += template.Last - template.First + 1
		}
		switch total += sizes[i]; {
		case total > limit.Services:
			c.errorf(e, report.LimitExceeded, at, "this makes more than the limit of %s services", limit.Text(limit.Services))
			within = false
		case tokens > limit.TemplateTokens:
			c.errorf(e, report.LimitExceeded, at,
				"written out, the services so far have more than the limit of %s names, numbers and symbols",
				limit.Text(limit.TemplateTokens))
			within = false
		}
	}
	return sizes, within
}

func memberName(array string, index int) string { return array + "[" + strconv.Itoa(index+1) + "]" }

func (c *checker) declareMembers(e *entity, size int) {
	for i := range size {
		name := memberName(e.Name.Text, i)
		if other := c.scope[scan.Service][name]; other != nil && other.Service.Size.Expr == nil {
			c.duplicate(other, other.Name, "service", e.NameSpan())
			e.broken = true
		}
		c.members[name] = e
	}
}

func newGroup(e *entity, size int, states []model.State, initial int) *group {
	g := &group{members: make([]*model.Service, size), restless: !states[initial].Final}
	for i := range g.members {
		g.members[i] = &model.Service{Name: e.Name.Text, States: states, Initial: initial, Span: e.NameSpan()}
		if e.Service.Size.Expr != nil {
			g.members[i].Name = memberName(e.Name.Text, i)
		}
	}
	for _, state := range states {
		for _, t := range state.Transitions {
			if t.Nondeterministic() && g.nondeterministic.File == nil {
				g.nondeterministic = t.Span
			} else if !t.Nondeterministic() && len(t.Outcomes) > 1 && g.stochastic.File == nil {
				g.stochastic = t.Span
			}
		}
	}
	return g
}

func (c *checker) offer(action string) {
	if !c.offered[action] {
		c.offered[action], c.offers = true, append(c.offers, action)
	}
}

// offerOwn records the actions that a machine names itself.
func (c *checker) offerOwn(m *machine) {
	if !m.offered {
		m.offered = true
		for _, action := range m.actions {
			c.offer(action)
		}
	}
}

// doubtTemplates excuses the actions of every template, when a service may use any of them.
func (c *checker) doubtTemplates() {
	for _, template := range c.entities[scan.Template] {
		for _, action := range template.machine.actions {
			c.doubtful[action] = true
		}
	}
}

// bind checks an instance's arguments, and records its actions. It returns the site at which to
// instantiate the template, or nil if the arguments cannot be matched with its parameters.
func (c *checker) bind(e *entity) *site {
	args := e.Service.Args
	template := c.scope[scan.Template][e.Service.Template.Text]
	if template == nil {
		c.unknown(e, report.UnknownTemplate, e.Service.Template, scan.Template)
	} else {
		template.used = true
		e.broken = e.broken || template.broken
	}
	if template == nil || template.Partial || e.Partial || !c.checkInstanceArity(e, template) {
		for _, arg := range args {
			arg.Walk(func(part *syntax.Expr) {
				if part.Op == scan.Name {
					c.doubtful[part.Text] = true
				}
			})
		}
		return nil
	}
	s := &site{checker: c, owner: template, instance: e, args: make([]argument, len(args))}
	c.offerOwn(template.machine)
	for i, param := range template.Template.Params {
		if param.Type == syntax.NumberType {
			s.args[i].number = c.constantValue(e, args[i].Expr)
			continue
		}
		if !args[i].IsName() {
			c.errorf(e, report.WrongKind, args[i].Range, "the parameter %s is an action, so its argument must be a name",
				show(param.Name.Text)).Notef(template.Span(param.Name.Range()), "the parameter is declared here")
			args[i].Walk(func(part *syntax.Expr) { c.doubtful[part.Text] = true })
			continue
		}
		if s.args[i].action = args[i].Text; template.machine.offeredParams[i] {
			c.offer(args[i].Text)
		} else if template.broken {
			c.doubtful[args[i].Text] = true
		}
	}
	return s
}

var decimalComma = regexp.MustCompile(`^\d+,\d+%?$`)

func (c *checker) checkInstanceArity(e, template *entity) bool {
	args, want := e.Service.Args, len(template.Template.Params)
	if len(args) == want {
		return true
	}
	entry := c.wrongArity(e, e.call(), template.signature(), want, len(args)).
		Notef(template.NameSpan(), "the template is declared here")
	var edits []diag.Edit
	for i := 1; i < len(args); i++ {
		if pair := e.Span(syntax.Range{First: args[i-1].Last, Last: args[i].First}); decimalComma.MatchString(pair.Text()) {
			edits = append(edits, diag.Edit{Span: pair, Text: strings.Replace(pair.Text(), ",", ".", 1)})
			i++
		}
	}
	if len(edits) > 0 && len(args)-len(edits) == want {
		entry.Message += "; a number has a decimal point, as in " + report.Show(edits[0].Text) + ", not a comma"
		entry.Fix("Write decimal points", edits...)
	}
	return false
}

// signature returns the name of a formula or template with its parameters, for a message.
func (e *entity) signature() string {
	const mostTokens = 60
	r := e.Name.Range()
	if e.File.Tokens[r.Last+1].Kind == scan.LParen {
		for r.Last < min(e.Last, r.First+mostTokens) && e.File.Tokens[r.Last].Kind != scan.RParen {
			r.Last++
		}
	}
	return format.Line(e.File, r)
}

func (c *checker) wrongArity(e *entity, r syntax.Range, signature string, want, got int) *report.Entry {
	count := strconv.Itoa(want) + " arguments"
	switch want {
	case 0:
		count = "no arguments"
	case 1:
		count = "1 argument"
	}
	return c.errorf(e, report.WrongArity, r, "%s takes %s, but has %d here", report.Show(signature), count, got)
}
