package lang

import (
	"cmp"
	"slices"
	"strings"

	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A Completion tells what fits at an offset. Nothing does in a comment or a number.
type Completion struct {
	// Span is what a choice replaces: the word or quoted name being typed, quotes included, or else
	// nothing, at the offset.
	Span source.Span
	// Kinds has the kinds of names that fit, even where none is declared yet. ImportSymbol, and
	// TableSymbol alone, ask for a path. ActionSymbol with Transition set means that a new action fits too.
	Kinds []SymbolKind
	// Symbols has the names that fit, the most local first. None is filtered by what is typed.
	Symbols []*Symbol
	// Keywords has the words that fit, temporal operators included.
	Keywords []string
	// Transition is set where a transition can start.
	Transition bool
}

// CompletionAt returns what can be typed at an offset.
func (p *Program) CompletionAt(file *source.File, offset int) Completion {
	x := p.index()
	out := Completion{Span: source.Span{File: file, Start: offset, End: offset}}
	f := x.files[file]
	if f == nil || offset < 0 || offset > len(file.Text) || f.inComment(offset) {
		return out
	}
	previous := f.lastBefore(offset)
	if previous >= 0 && offset <= int(f.Tokens[previous].End) {
		span := f.Span(syntax.At(previous))
		switch kind := f.Tokens[previous].Kind; {
		case kind == scan.Invalid && span.Text()[0] == '"':
			out.Span.Start = span.Start
			previous = f.written(previous - 1)
		case kind == scan.Name || kind == scan.Empty && offset < span.End || scan.IsWord(span.Text()):
			out.Span = span
			previous = f.written(previous - 1)
		case kind.IsAtom() || offset < span.End:
			return out
		}
	}
	c, s := f.CursorAfter(previous), completer{x, f, &out, previous}
	s.addKeywords(c)
	if c.Role != "" && !s.addMembers() {
		s.addNames(s.settle(c.Role, previous))
	}
	// A statement that is left unfinished on an earlier line does not keep a new one from starting.
	newLine := previous < 0 || strings.ContainsAny(file.Text[f.Tokens[previous].End:out.Span.Start], "\r\n")
	statement, _ := f.StatementOf(previous)
	if c.Complete || newLine && (previous < 0 || previous >= f.written(statement.Last)) {
		out.Keywords = append(out.Keywords, c.Starters...)
		out.Transition = c.Opener == syntax.AsOffered
		s.addNames(c.Opener)
	}
	// The word being typed is not a choice for itself.
	out.Symbols = slices.DeleteFunc(out.Symbols, func(symbol *Symbol) bool {
		return len(symbol.Occurrences) == 1 && symbol.NameSpan == out.Span
	})
	return out
}

func (f *fileIndex) inComment(offset int) bool {
	i := f.FirstComment(offset) - 1
	if i < 0 {
		return false
	}
	text := f.commentSpan(f.Comments[i], f.Comments[i]).Text()
	closed := strings.HasPrefix(text, "/*") && strings.HasSuffix(text[len("/*"):], "*/")
	end := int(f.Comments[i].End)
	return offset < end || offset == end && !closed
}

// A completer gathers what fits after a token.
type completer struct {
	*index
	file     *fileIndex
	out      *Completion
	previous int
}

// settle returns a role, with an argument's told by its callee where that is known.
func (c completer) settle(role syntax.Role, token int) syntax.Role {
	const deepest = 20
	for depth := 0; role == syntax.AsArgument && depth < deepest; depth++ {
		callee, argument, ok := c.file.CallAround(token)
		if !ok {
			break
		}
		if own := resolve.ArgumentRole(c.file.Objects[callee], argument, ""); own != "" {
			return own
		}
		role, token = c.file.CursorAfter(callee).Within, callee
	}
	return role
}

func (c completer) addKeywords(cursor syntax.Cursor) {
	role := c.settle(cmp.Or(cursor.Role, cursor.Within), c.previous)
	for _, kind := range cursor.Operators {
		fits := role == syntax.AsFormula && !c.afterIs()
		switch kind {
		case scan.Cost:
			fits = role == syntax.AsObjective
		case scan.True, scan.False:
			fits = fits || role == syntax.AsCondition
		}
		if fits {
			c.out.Keywords = append(c.out.Keywords, kind.String())
		}
	}
	c.out.Keywords = append(c.out.Keywords, cursor.Keywords...)
}

var (
	numberKinds = []SymbolKind{LoopSymbol, VariableSymbol, ParameterSymbol, ConstantSymbol, FunctionSymbol}

	kindsByRole = map[syntax.Role][]SymbolKind{
		syntax.AsOffered:   {LoopSymbol, ParameterSymbol, ActionSymbol},
		syntax.AsAction:    {LoopSymbol, ActionSymbol},
		syntax.AsTarget:    {StateSymbol},
		syntax.AsVariable:  {VariableSymbol},
		syntax.AsTemplate:  {TemplateSymbol},
		syntax.AsService:   {ServiceSymbol},
		syntax.AsAmount:    {MeasureSymbol},
		syntax.AsMeasure:   {MeasureSymbol},
		syntax.AsNumber:    numberKinds,
		syntax.AsCondition: numberKinds,
		syntax.AsConstant:  {ConstantSymbol, TableSymbol, FunctionSymbol},
		syntax.AsSet:       {LoopSymbol, ParameterSymbol, TableSymbol, ConstantSymbol},
		syntax.AsValue:     {LoopSymbol, VariableSymbol, ParameterSymbol, ConstantSymbol, LabelSymbol, ServiceSymbol, ActionSymbol},
		syntax.AsObjective: {MeasureSymbol, LoopSymbol, ConstantSymbol},
		syntax.AsFormula:   {LoopSymbol, ParameterSymbol, ActionSymbol, FormulaSymbol, ServiceSymbol, BuiltinSymbol, FunctionSymbol},
		syntax.AsArgument:  {LoopSymbol, ActionSymbol, ConstantSymbol},
	}
)

func (c completer) addNames(role syntax.Role) {
	statement, _ := c.file.StatementOf(c.previous)
	owner, locals := c.file.declaration(statement.Decl), c.file.localsAt(c.previous)
	if role == syntax.AsPath && owner != nil {
		c.out.Kinds = append(c.out.Kinds, c.symbols[owner].Kind)
	}
	hidden := map[string]bool{}
	for _, local := range locals {
		hidden[local.Name] = local.Kind != resolve.Variable || role != syntax.AsOffered
	}
	for _, kind := range kindsByRole[role] {
		if slices.Contains(c.out.Kinds, kind) {
			continue
		}
		c.out.Kinds = append(c.out.Kinds, kind)
		if kind == StateSymbol && owner != nil {
			c.addObjects(owner.Children, kind, role)
		}
		c.addObjects(locals, kind, role)
		for _, symbol := range c.ordered[kind] {
			o := symbol.object
			if o != owner && (len(symbol.Params) > 0 || !hidden[o.Name]) && c.fits(o, role) {
				c.out.Symbols = append(c.out.Symbols, symbol)
			}
		}
	}
}

func (c completer) addObjects(objects []*resolve.Object, kind SymbolKind, role syntax.Role) {
	for _, o := range objects {
		if symbol := c.symbols[o]; symbol != nil && symbol.Kind == kind && c.fits(o, role) {
			c.out.Symbols = append(c.out.Symbols, symbol)
		}
	}
}

// fits reports whether an object of a kind that suits a role does so itself.
func (c completer) fits(o *resolve.Object, role syntax.Role) bool {
	switch o.Kind {
	case resolve.Builtin:
		yields := slices.Contains(o.Function.Yields, role) || role == syntax.AsCondition && !o.Function.IsTemplate()
		return yields && c.Callee(o.Name, role, false) == o
	case resolve.Parameter:
		if o.Parent.Kind == resolve.Formula {
			return role == syntax.AsFormula
		}
		return role == syntax.AsValue || (o.Type == syntax.ActionType) == (role == syntax.AsOffered)
	case resolve.Measure:
		return o.Name != model.Cost
	}
	return true
}

// CallAt returns the template, formula or built-in in whose parentheses an offset is, and the index
// of the argument there, which may be past its Params. Of nested calls it returns the innermost.
func (p *Program) CallAt(file *source.File, offset int) (callee *Symbol, argument int, ok bool) {
	f := p.index().files[file]
	if f == nil {
		return nil, 0, false
	}
	token, argument, ok := f.CallAround(f.lastBefore(offset))
	if !ok || f.symbols[token] == nil || f.occurrence(token).Declares || f.symbols[token].Kind == StateSymbol {
		return nil, 0, false
	}
	return f.symbols[token], argument, true
}
