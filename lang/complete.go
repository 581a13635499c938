package lang

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

// A Completion tells what fits at an offset. Nothing does in a comment or a number.
type Completion struct {
	// Span is what a choice replaces: the word or quoted name being typed, quotes included, or else
	// nothing, at the offset.
	Span source.Span
	// Kinds has the kinds of names that fit, even where none is declared yet. ImportSymbol asks for
	// a path. ActionSymbol with Transition set means that a new action fits too.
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
			previous--
		case kind == scan.Name || scan.IsWord(span.Text()):
			out.Span = span
			previous--
		case kind.IsAtom() || offset < span.End:
			return out
		}
	}
	s, c := f.cursorAfter(previous)
	local := x.scopes[s.Decl]
	role := x.role(c)
	out.addKeywords(c, role)
	if c.WantsName() {
		x.addNames(&out, local, role)
	}
	// A statement that is left unfinished on an earlier line does not keep a new one from starting.
	newLine := previous < 0 || strings.ContainsAny(file.Text[f.Tokens[previous].End:out.Span.Start], "\r\n")
	awaitsBlock := s.Kind != scan.State && slices.Contains(c.Words(), "{")
	if c.Complete() && !awaitsBlock || newLine && previous == s.Last {
		out.Keywords = append(out.Keywords, s.Context.Starters()...)
		if out.Transition = s.Context == syntax.InState; out.Transition {
			x.addNames(&out, local, syntax.Offered)
		}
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

func (out *Completion) addKeywords(c *syntax.Cursor, role syntax.Role) {
	out.Keywords = slices.DeleteFunc(c.Words(), func(word string) bool { return !scan.IsWord(word) })
	for kind := scan.True; kind <= scan.Release; kind++ {
		if role == syntax.FormulaOperand && c.Fits(kind) {
			out.Keywords = append(out.Keywords, kind.String())
		}
	}
}

var kindsByRole = map[syntax.Role][]SymbolKind{
	syntax.Path:           {ImportSymbol},
	syntax.Offered:        {ParameterSymbol, ActionSymbol},
	syntax.Target:         {StateSymbol},
	syntax.Instantiated:   {TemplateSymbol},
	syntax.Used:           {ServiceSymbol},
	syntax.Ignored:        {ActionSymbol},
	syntax.NumberOperand:  {ParameterSymbol, ConstantSymbol},
	syntax.FormulaOperand: {ParameterSymbol, ActionSymbol, FormulaSymbol, BuiltinSymbol},
	syntax.Argument:       {ActionSymbol, ConstantSymbol},
}

// paramTypes has the type of the parameters that fit a role. Those of a formula have none.
var paramTypes = map[syntax.Role]string{syntax.Offered: syntax.ActionType, syntax.NumberOperand: syntax.NumberType}

func (x *index) addNames(out *Completion, local *scope, role syntax.Role) {
	for _, kind := range kindsByRole[role] {
		if slices.Contains(out.Kinds, kind) {
			continue
		}
		out.Kinds = append(out.Kinds, kind)
		for _, child := range local.symbol.Children {
			if child.Kind == kind && (kind == StateSymbol || child.accepts == paramTypes[role]) {
				out.Symbols = append(out.Symbols, child)
			}
		}
		for _, symbol := range x.ordered[kind] {
			hidden := local.params[symbol.Name] != nil && len(symbol.Params) == 0 ||
				kind == BuiltinSymbol && x.checked.Builtin(symbol.Name) == nil
			if !hidden && symbol != local.symbol {
				out.Symbols = append(out.Symbols, symbol)
			}
		}
	}
}

// CallAt returns the template, formula or built-in in whose parentheses an offset is, and the index
// of the argument there, which may be past its Params. Of nested calls it returns the innermost.
func (p *Program) CallAt(file *source.File, offset int) (callee *Symbol, argument int, ok bool) {
	x := p.index()
	f := x.files[file]
	if f == nil {
		return nil, 0, false
	}
	_, c := f.cursorAfter(f.lastBefore(offset))
	call, ok := c.Call()
	if !ok {
		return nil, 0, false
	}
	callee = x.callee(call)
	return callee, call.Index, callee != nil
}

// cursorAfter returns the statement that has a token, and a cursor that has just taken the token.
func (f *fileIndex) cursorAfter(token int) (syntax.Statement, *syntax.Cursor) {
	s, ok := f.statementOf(token)
	if !ok {
		return s, syntax.NewCursor(f.File, scan.Invalid)
	}
	return s, syntax.CursorBefore(f.File, s.Kind, s.First, token+1)
}
