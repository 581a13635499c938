package check

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

func (c *checker) checkConstants(set map[string]string) {
	overrides := c.overrides(set)
	c.constants = make([]value, len(c.Objects[resolve.Constant]))
	c.inOrder(c.Objects[resolve.Constant], func(o *resolve.Object) {
		var v value
		if s, t := c.siteIn(o), o.Decl.Const.Value.Term; !o.Decl.Partial {
			v = s.evaluate(t)
			if v.kind != setValue {
				v = s.asNumber(v, t.Range)
			}
		}
		o.Broken = o.Broken || v.kind == unknown
		if override, ok := overrides[o]; ok {
			if v.kind == setValue {
				c.log.list.Errorf(report.BadOverride, source.Span{}, "cannot set %s: it is a list, not a number", show(o.Name))
				override = value{}
			}
			v, o.Broken = override, o.Broken || override.kind == unknown
		}
		c.constants[o.Index] = v
	})
}

// overrides evaluates the entries of Options.Set. A bad value is unknown.
func (c *checker) overrides(set map[string]string) map[*resolve.Object]value {
	values := map[*resolve.Object]value{}
	for _, key := range slices.Sorted(maps.Keys(set)) {
		name := scan.NameOf(key)
		o := c.Lookup(resolve.Constant, name)
		if o == nil {
			if !c.Excused(resolve.Constant, name) {
				entry := c.log.list.Errorf(report.BadOverride, source.Span{}, "there is no constant named %s to set", show(name))
				c.Suggest(entry, name, c.Names(resolve.Constant))
			}
			continue
		}
		if r, err := ParseNumber(set[key]); err != nil {
			c.log.list.Errorf(report.BadOverride, source.Span{}, "cannot set %s: %v", show(name), err)
			values[o] = value{}
		} else {
			values[o] = exact(r)
		}
	}
	return values
}

// ParseNumber evaluates a number expression that has no names.
func ParseNumber(text string) (*big.Rat, error) {
	var list report.List
	file := syntax.Parse(source.NewFile("", "const _ = "+text), &list, syntax.Options{})
	if list.Errors() == 0 && len(file.Decls) == 1 {
		c := newChecker(resolve.Resolve(resolve.Input{Files: []*syntax.File{file}}, &list), Options{}, &list)
		c.checkConstants(nil)
		if r := c.Value(c.Objects[resolve.Constant][0]); r != nil {
			return r, nil
		}
	}
	for _, problem := range list.Sorted() {
		switch report.Code(problem.Code) {
		case report.InvalidNumber, report.InvalidName, report.InvalidCharacter, report.DivisionByZero, report.LimitExceeded:
			return nil, errors.New(problem.Message)
		}
	}
	if strings.Contains(text, ",") {
		return nil, fmt.Errorf("%s is not a number; a number has a decimal point and no commas", report.Show(text))
	}
	return nil, fmt.Errorf("%s is not a number such as `3`, `0.25`, `1/3` or `5%%`", report.Show(text))
}
