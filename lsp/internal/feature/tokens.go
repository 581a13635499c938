package feature

import (
	"slices"

	"go.lsp.dev/protocol"

	"example.com/compc/lang"
	"example.com/compc/lang/source"
)

// Legend names the types and modifiers of semantic tokens.
var Legend = protocol.SemanticTokensLegend{
	TokenTypes: []string{
		"comment", "keyword", "operator", "number", "string",
		"variable", "function", "type", "class", "namespace", "enumMember", "parameter", "method", "struct", "property",
	},
	TokenModifiers: []string{"declaration", "readonly", "defaultLibrary"},
}

// The bits of the modifiers, in the legend's order.
const (
	declaration = 1 << iota
	readonly
	defaultLibrary
)

var tokenTypes = map[lang.TokenKind]string{
	lang.CommentToken: "comment", lang.KeywordToken: "keyword", lang.OperatorToken: "operator", lang.NumberToken: "number",
}

// styles tells how each kind of symbol is shown: as a token, in an outline and as a completion.
var styles = map[lang.SymbolKind]struct {
	token      string
	modifiers  uint32
	symbol     protocol.SymbolKind
	completion protocol.CompletionItemKind
}{
	lang.ConstantSymbol:  {"variable", readonly, protocol.SymbolKindConstant, protocol.CompletionItemKindConstant},
	lang.FormulaSymbol:   {"function", 0, protocol.SymbolKindFunction, protocol.CompletionItemKindFunction},
	lang.BuiltinSymbol:   {"function", defaultLibrary, protocol.SymbolKindFunction, protocol.CompletionItemKindFunction},
	lang.TemplateSymbol:  {"type", 0, protocol.SymbolKindInterface, protocol.CompletionItemKindInterface},
	lang.ServiceSymbol:   {"class", 0, protocol.SymbolKindClass, protocol.CompletionItemKindClass},
	lang.TaskSymbol:      {"namespace", 0, protocol.SymbolKindNamespace, protocol.CompletionItemKindModule},
	lang.StateSymbol:     {"enumMember", 0, protocol.SymbolKindEnumMember, protocol.CompletionItemKindEnumMember},
	lang.ParameterSymbol: {"parameter", 0, protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	lang.ActionSymbol:    {"method", 0, protocol.SymbolKindMethod, protocol.CompletionItemKindMethod},
	lang.ImportSymbol:    {"string", 0, protocol.SymbolKindFile, protocol.CompletionItemKindFile},
	lang.TableSymbol:     {"struct", 0, protocol.SymbolKindArray, protocol.CompletionItemKindClass},
	lang.ColumnSymbol:    {"property", readonly, protocol.SymbolKindField, protocol.CompletionItemKindField},
	lang.VariableSymbol:  {"variable", 0, protocol.SymbolKindProperty, protocol.CompletionItemKindVariable},
	lang.LoopSymbol:      {"parameter", readonly, protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	lang.MeasureSymbol:   {"property", 0, protocol.SymbolKindNumber, protocol.CompletionItemKindUnit},
	lang.FunctionSymbol:  {"function", defaultLibrary, protocol.SymbolKindFunction, protocol.CompletionItemKindFunction},
	lang.LabelSymbol:     {"enumMember", readonly, protocol.SymbolKindString, protocol.CompletionItemKindValue},
}

// SemanticTokens returns the tokens that touch a span of the document, one for each of their lines.
func (v *View) SemanticTokens(within source.Span) *protocol.SemanticTokens {
	data := []uint32{}
	var last protocol.Position
	for _, token := range v.Tokens(v.Root) {
		name, modifiers := classify(token)
		if name == "" || token.Span.End < within.Start || token.Span.Start > within.End {
			continue
		}
		kind, r := uint32(slices.Index(Legend.TokenTypes, name)), v.Range(token.Span)
		for at := r.Start; at.Line <= r.End.Line; at = (protocol.Position{Line: at.Line + 1}) {
			end := r.End
			if at.Line < end.Line {
				end = v.Range(v.Root.Line(int(at.Line) + 1)).End
			}
			if end == at {
				continue
			}
			if at.Line != last.Line {
				last.Character = 0
			}
			data = append(data, at.Line-last.Line, at.Character-last.Character, end.Character-at.Character, kind, modifiers)
			last = at
		}
	}
	return &protocol.SemanticTokens{Data: data}
}

func classify(token lang.Token) (name string, modifiers uint32) {
	if token.Symbol == nil {
		return tokenTypes[token.Kind], 0
	}
	look := styles[token.Symbol.Kind]
	if token.Declares {
		look.modifiers |= declaration
	}
	return look.token, look.modifiers
}
