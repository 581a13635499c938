package resolve

import (
	"regexp"
	"strings"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// Instantiates reports whether a service's arguments can be matched with a template's parameters.
func (o *Object) Instantiates(template *Object) bool {
	return template != nil && !template.Decl.Partial && !o.Decl.Partial && len(o.Decl.Service.Args) == len(template.Params)
}

// CallRange returns the range of an instance's template and arguments.
func (o *Object) CallRange() syntax.Range {
	return syntax.Range{First: o.Decl.Service.Template.Token, Last: o.Range.Last}
}

func (r *resolver) instance(service *syntax.Service) {
	template := r.Of(service.Template)
	matched := r.owner.Instantiates(template)
	if !matched && template != nil && !template.Decl.Partial {
		r.instanceArity(service.Args, template)
	}
	for i, arg := range service.Args {
		role := ArgumentRole(template, i, "")
		switch {
		case !matched:
			r.unchecked(arg.Term, role)
		case role == syntax.AsOffered && arg.Term.Op != scan.Name:
			r.errorf(report.WrongKind, arg.Term.Range, "the parameter %s is an action, so its argument must be a name",
				Show(template.Params[i].Name)).Notef(template.Params[i].NameSpan(), "the parameter is declared here")
			r.unchecked(arg.Term, syntax.AsArgument)
		default:
			r.term(arg.Term, role)
		}
	}
}

var decimalComma = regexp.MustCompile(`^\d+,\d+%?$`)

func (r *resolver) instanceArity(args []syntax.Sum, template *Object) {
	entry := r.errorf(report.WrongArity, r.owner.CallRange(), "%s", template.WrongArity(len(args))).
		Notef(template.NameSpan(), "the template is declared here")
	var edits []diag.Edit
	for i := 1; i < len(args); i++ {
		pair := r.Span(syntax.Range{First: args[i-1].Term.Last, Last: args[i].Term.First})
		if decimalComma.MatchString(pair.Text()) {
			edits = append(edits, diag.Edit{Span: pair, Text: strings.Replace(pair.Text(), ",", ".", 1)})
			i++
		}
	}
	if len(edits) > 0 && len(args)-len(edits) == len(template.Params) {
		entry.Message += "; a number has a decimal point, as in " + report.Show(edits[0].Text) + ", not a comma"
		entry.Fix("Write decimal points", edits...)
	}
}
