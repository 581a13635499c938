package lang

import (
	"cmp"

	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
)

func (c completer) afterIs() bool {
	return c.previous >= 0 && c.file.Tokens[c.previous].Has(scan.Infix) && c.file.Text(c.previous) == scan.Is.String()
}

// addMembers adds what fits after a dot or after `is`, and reports whether that is the place.
func (c completer) addMembers() bool {
	if !c.afterIs() && (c.previous < 0 || c.file.Tokens[c.previous].Kind != scan.Dot) {
		return false
	}
	subject := c.subject()
	if subject != nil && subject.Kind == resolve.Bound && subject.Over != nil && subject.Over.Kind == resolve.Table {
		subject = subject.Over
	}
	if subject != nil && subject.Kind == resolve.Table {
		c.out.Kinds = append(c.out.Kinds, ColumnSymbol)
		c.addObjects(subject.Children, ColumnSymbol, "")
		return true
	}
	// A bound name or a cell may stand for any service.
	services := c.Objects[resolve.Service]
	if subject != nil && subject.Kind == resolve.Service {
		services = []*resolve.Object{subject}
	}
	kinds := []SymbolKind{ActionSymbol, VariableSymbol, LoopSymbol}
	if c.afterIs() {
		kinds = []SymbolKind{StateSymbol, LoopSymbol}
	}
	members := c.membersOf(services)
	for _, kind := range kinds {
		c.addObjects(members, kind, "")
	}
	c.out.Kinds = append(c.out.Kinds, kinds...)
	return true
}

// membersOf returns the actions, variables and states of some services, and the bound names in scope.
// It lists each name of a kind once.
func (c completer) membersOf(services []*resolve.Object) []*resolve.Object {
	type key struct {
		kind resolve.Kind
		name string
	}
	var members []*resolve.Object
	seen := map[key]bool{}
	add := func(o *resolve.Object) {
		if o != nil && !seen[key{o.Kind, o.Name}] {
			seen[key{o.Kind, o.Name}], members = true, append(members, o)
		}
	}
	bodies := map[*resolve.Object]bool{nil: true}
	for _, service := range services {
		for _, action := range c.checked.Actions(service) {
			add(cmp.Or(c.Stem(resolve.Free, action), c.Lookup(resolve.Free, action)))
		}
		if body := c.BodyOf(service); !bodies[body] {
			bodies[body] = true
			for _, child := range body.Children {
				if child.Kind != resolve.Bound {
					add(child)
				}
			}
		}
	}
	return append(members, c.file.localsAt(c.previous)...)
}

// subject returns the object of the name, with any index, that stands before the previous token.
func (c completer) subject() *resolve.Object {
	token, depth := c.previous-1, 0
	for ; token > 0 && (depth > 0 || c.file.Tokens[token].Kind == scan.RBracket); token-- {
		switch c.file.Tokens[token].Kind {
		case scan.RBracket:
			depth++
		case scan.LBracket:
			depth--
		}
	}
	return c.file.Objects[max(token, 0)]
}
