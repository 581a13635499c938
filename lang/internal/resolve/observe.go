package resolve

import (
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

// observes reports whether a term is a service's name with more after it.
func (r *resolver) observes(t *syntax.Term) bool {
	return t.IsPath() && r.headLength(t.Path.Parts) < len(t.Path.Parts)
}

// inState resolves `service is state`.
func (r *resolver) inState(t *syntax.Term) {
	service, state := t.Args[0].Unwrapped(), t.Args[1].Unwrapped()
	if !service.IsPath() || !state.IsPath() {
		entry := r.errorf(report.WrongKind, t.Range, "`is` stands between a service and one of its states, as in `oven is hot`")
		if state.Op == scan.Not {
			entry.Notef(source.Span{}, "the opposite is `!(oven is hot)`")
		}
		r.unchecked(service, syntax.AsArgument)
		r.unchecked(state, syntax.AsArgument)
		return
	}
	r.path(service.Path, syntax.AsService)
	if body := r.observed(service.Name()); body == nil || !r.member(state.Path.Parts, body.States) {
		r.path(state.Path, syntax.AsTarget)
	}
}

// observedVariable resolves `service.variable`.
func (r *resolver) observedVariable(p *syntax.Path) {
	rest := r.head(p.Parts, syntax.AsService)
	if body := r.observed(p.Parts[0].Name); body == nil || !r.member(rest, body.Variables) {
		r.noMore(r.head(rest, syntax.AsTarget), p, syntax.AsVariable)
	}
}

// observed returns the body of the service that a name is, or nil.
func (r *resolver) observed(name syntax.Name) *Object {
	if o := r.Of(name); o != nil && o.Kind == Service {
		return r.BodyOf(o)
	}
	return nil
}

// member binds a bare name to one of a body's states or variables, if it has one.
func (r *resolver) member(parts []syntax.Part, members map[string]*Object) bool {
	name := parts[0].Name
	return len(parts) == 1 && parts[0].Index == nil && r.boundName(name.Text) == nil && r.bind(name, members[name.Text]) != nil
}
