package lang

import (
	"cmp"
	"sort"

	"example.com/compc/lang/internal/check"
	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/format"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

// An index ties each name in a program's files to its symbol. It follows the tokens with a cursor
// instead of walking the trees, so a half-typed statement is as good as a whole one.
type index struct {
	checked *check.Result
	files   map[*source.File]*fileIndex
	scopes  map[*syntax.Decl]*scope
	// ordered has the symbols that any file can refer to, by kind.
	ordered  [ImportSymbol + 1][]*Symbol
	actions  map[string]*Symbol
	builtins map[string]*Symbol
}

type fileIndex struct {
	*syntax.File
	outline []*Symbol
	// meanings runs parallel to Tokens.
	meanings []meaning
}

type meaning struct {
	symbol   *Symbol
	declares bool
	// keyword is set for a word such as "realizable", which is a keyword in its place only.
	keyword bool
}

// A scope is a declaration's symbol and the names that are local to it.
type scope struct {
	symbol         *Symbol
	params, states map[string]*Symbol
}

var symbolKinds = map[scan.Kind]SymbolKind{
	scan.Import: ImportSymbol, scan.Const: ConstantSymbol, scan.Formula: FormulaSymbol,
	scan.Template: TemplateSymbol, scan.Service: ServiceSymbol, scan.Task: TaskSymbol,
}

func newIndex(loaded *loader, checked *check.Result) *index {
	x := &index{
		checked: checked, files: map[*source.File]*fileIndex{}, scopes: map[*syntax.Decl]*scope{},
		actions: map[string]*Symbol{}, builtins: map[string]*Symbol{},
	}
	for _, t := range declare.Templates {
		symbol := &Symbol{
			Kind: BuiltinSymbol, Name: t.Name, Signature: t.Signature() + " = " + t.Meaning, Params: t.Params, Doc: t.Summary,
		}
		x.builtins[t.Name], x.ordered[BuiltinSymbol] = symbol, append(x.ordered[BuiltinSymbol], symbol)
	}
	for _, tree := range loaded.trees {
		f := &fileIndex{File: tree, meanings: make([]meaning, len(tree.Tokens))}
		x.files[tree.Source] = f
		for _, decl := range tree.Decls {
			x.declare(f, decl).File = loaded.imported[decl]
		}
	}
	// Services and templates bring actions into being, so they are read before what refers to those.
	for _, offering := range []bool{true, false} {
		for _, tree := range loaded.trees {
			for _, s := range tree.Statements {
				if s.Decl != nil && (s.Decl.Kind == scan.Service || s.Decl.Kind == scan.Template) == offering {
					x.resolveStatement(x.files[tree.Source], s)
				}
			}
		}
	}
	for _, file := range loaded.sources {
		f := x.files[file]
		for token, m := range f.meanings {
			if m.symbol != nil {
				m.symbol.Occurrences = append(m.symbol.Occurrences, f.occurrence(token))
			}
		}
	}
	return x
}

func (f *fileIndex) occurrence(token int) Occurrence {
	return Occurrence{Span: f.Span(syntax.At(token)), Symbol: f.meanings[token].symbol, Declares: f.meanings[token].declares}
}

// lastBefore returns the last token that starts before an offset, or -1.
func (f *fileIndex) lastBefore(offset int) int {
	return sort.Search(len(f.Tokens)-1, func(i int) bool { return int(f.Tokens[i].Start) >= offset }) - 1
}

// statementOf returns the statement that has a token. There is none past a limit.
func (f *fileIndex) statementOf(token int) (syntax.Statement, bool) {
	i := sort.Search(len(f.Statements), func(i int) bool { return f.Statements[i].Last >= token })
	if token < 0 || i == len(f.Statements) {
		return syntax.Statement{}, false
	}
	return f.Statements[i], true
}

// newSymbol makes the symbol that some tokens declare.
func (f *fileIndex) newSymbol(kind SymbolKind, name syntax.Name, r syntax.Range) *Symbol {
	symbol := &Symbol{Kind: kind, Name: name.Text, Span: f.Span(r), Doc: f.Doc(r.First)}
	if name.Text != "" {
		symbol.NameSpan = f.Span(name.Range())
		f.meanings[name.Token] = meaning{symbol: symbol, declares: true}
	}
	return symbol
}

func (x *index) declare(f *fileIndex, decl *syntax.Decl) *Symbol {
	symbol := f.newSymbol(symbolKinds[decl.Kind], decl.Name, decl.Range)
	local := &scope{symbol: symbol}
	x.scopes[decl] = local
	header, _ := f.statementOf(decl.First)
	symbol.Signature = format.Line(f.File, header.Range)
	if decl.Kind == scan.Const {
		symbol.Value = x.checked.Value(decl)
	}
	for i, name := range decl.Params() {
		param := f.newSymbol(ParameterSymbol, name, name.Range())
		param.Signature = f.Text(name.Token)
		if decl.Template != nil && decl.Template.Params[i].Type != "" {
			param.accepts = decl.Template.Params[i].Type
			param.Signature += ": " + param.accepts
		}
		symbol.Params = append(symbol.Params, param.Signature)
		local.adopt(&local.params, param)
	}
	if decl.Block != nil {
		for _, state := range decl.States {
			child := f.newSymbol(StateSymbol, state.Name, state.Range)
			child.Signature = format.Line(f.File, syntax.Range{First: state.First, Last: state.Name.Token})
			local.adopt(&local.states, child)
		}
	}
	if symbol.Name != "" {
		f.outline = append(f.outline, symbol)
		if decl.Kind != scan.Import && x.checked.Lookup(decl.Kind, symbol.Name) == decl {
			x.ordered[symbol.Kind] = append(x.ordered[symbol.Kind], symbol)
		}
	}
	return symbol
}

// adopt makes a symbol a child of the scope's. Of two with one name, the first counts.
func (s *scope) adopt(names *map[string]*Symbol, child *Symbol) {
	if child.Name == "" {
		return
	}
	child.Parent, s.symbol.Children = s.symbol, append(s.symbol.Children, child)
	if *names == nil {
		*names = map[string]*Symbol{}
	}
	if (*names)[child.Name] == nil {
		(*names)[child.Name] = child
	}
}

func (x *index) global(kind scan.Kind, name string) *Symbol {
	if decl := x.checked.Lookup(kind, name); decl != nil {
		return x.scopes[decl].symbol
	}
	return nil
}

func (x *index) callee(call syntax.Call) *Symbol {
	switch name := call.Callee.Text; {
	case call.Instance:
		return x.global(scan.Template, name)
	case x.checked.Builtin(name) != nil:
		return x.builtins[name]
	default:
		return x.global(scan.Formula, name)
	}
}

// role returns the cursor's role, with an argument's settled by its callee where that is known.
func (x *index) role(c *syntax.Cursor) syntax.Role {
	if c.Role() != syntax.Argument {
		return c.Role()
	}
	call, _ := c.Call()
	switch callee := x.callee(call); {
	case callee == nil || call.Index >= len(callee.Params) || call.Index >= len(callee.Children) && call.Instance:
		return syntax.Argument
	case callee.Kind == FormulaSymbol:
		return syntax.FormulaOperand
	case callee.Kind == TemplateSymbol && callee.Children[call.Index].accepts == syntax.ActionType:
		return syntax.Offered
	}
	return syntax.NumberOperand
}

func (x *index) resolveStatement(f *fileIndex, s syntax.Statement) {
	c := syntax.NewCursor(f.File, s.Kind)
	for token := s.First; token <= s.Last; token++ {
		if f.Tokens[token].Kind != scan.Name || f.meanings[token].declares {
			c.Step(token)
			continue
		}
		role := x.role(c)
		if fits := c.Step(token); role == syntax.NoRole {
			f.meanings[token].keyword = fits
		} else {
			f.meanings[token] = x.resolve(f, x.scopes[s.Decl], role, f.NameAt(token))
		}
	}
}

func (x *index) resolve(f *fileIndex, local *scope, role syntax.Role, name syntax.Name) meaning {
	var symbol *Symbol
	switch param := local.params[name.Text]; role {
	case syntax.Offered:
		if symbol = param; param == nil && name.Text != "" {
			return meaning{symbol: x.action(f, name), declares: true}
		}
	case syntax.Target:
		symbol = local.states[name.Text]
	case syntax.Instantiated:
		symbol = x.global(scan.Template, name.Text)
	case syntax.Used:
		symbol = x.global(scan.Service, name.Text)
	case syntax.Ignored:
		symbol = x.actions[name.Text]
	case syntax.NumberOperand:
		if symbol = param; param == nil || local.symbol.Kind != TemplateSymbol {
			symbol = x.global(scan.Const, name.Text)
		}
	case syntax.Argument:
		symbol = cmp.Or(x.global(scan.Const, name.Text), x.actions[name.Text])
	case syntax.FormulaOperand:
		if f.Tokens[name.Token+1].Kind == scan.LParen {
			symbol = x.callee(syntax.Call{Callee: name})
		} else {
			symbol = cmp.Or(param, x.global(scan.Formula, name.Text), x.actions[name.Text], x.builtins[name.Text])
		}
	default:
	}
	return meaning{symbol: symbol}
}

// action returns the symbol of an action that is offered, and makes it at the first offer.
func (x *index) action(f *fileIndex, name syntax.Name) *Symbol {
	if x.actions[name.Text] == nil {
		span := f.Span(name.Range())
		symbol := &Symbol{Kind: ActionSymbol, Name: name.Text, NameSpan: span, Span: span, Signature: "action " + Quote(name.Text)}
		x.actions[name.Text], x.ordered[ActionSymbol] = symbol, append(x.ordered[ActionSymbol], symbol)
	}
	return x.actions[name.Text]
}
