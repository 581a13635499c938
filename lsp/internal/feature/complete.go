package feature

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"example.com/compc/lang"
	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/workspace"
)

// keywordSnippets has what a keyword expands to.
var keywordSnippets = map[string]string{
	"import":   `import "${1:file.comp}"`,
	"const":    "const ${1:name} = ${2:1}",
	"formula":  "formula ${1:name} = $0",
	"template": "template ${1:name}(${2:job}: action) {\n\tinitial final state ${3:idle} { $2 -> $3 }$0\n}",
	"service":  "service ${1:name} {\n\tinitial final state ${2:idle} { ${3:work} -> $2 }$0\n}",
	"task":     "task ${1:name} {\n\trequire $0\n}",
	"table":    `table ${1:name} = "${2:file.csv}"`,
	"var":      "var ${1:name}: ${2:0}..${3:3} = ${4:0}",
	"for":      "for ${1:i} in ${2:1..3} {\n\t$0\n}",
	"limit":    "limit ${1:cost} <= ${2:100}",
	"state":    "state ${1:name} { $0 }",
}

var transitionSnippets = [][2]string{
	{"transition", "${1:action} -> ${2:target} cost ${3:1}"},
	{"transition with probabilities", "${1:action} -> ${2:target}: ${3:90%} | ${4:other}: ${5:10%} cost ${6:1}"},
}

// A menu collects completions, which keep their order.
type menu struct {
	*View
	span  source.Span
	items []protocol.CompletionItem
}

// Complete returns what can be typed at an offset. The trigger is the character that made the
// client ask, if one did.
func (v *View) Complete(offset int, trigger string) *protocol.CompletionList {
	c := v.CompletionAt(v.Root, offset)
	m := &menu{View: v, span: c.Span, items: []protocol.CompletionItem{}}
	typed := v.Root.Text[c.Span.Start:max(c.Span.Start, offset)]
	if !invites(trigger, typed, c) {
		return &protocol.CompletionList{Items: m.items}
	}
	switch {
	case slices.Contains(c.Kinds, lang.ImportSymbol):
		m.addPaths(typed, workspace.Extension)
	case slices.Equal(c.Kinds, []lang.SymbolKind{lang.TableSymbol}):
		m.addPaths(typed, workspace.TableExtensions...)
	}
	for _, symbol := range c.Symbols {
		m.addSymbol(symbol)
	}
	if strings.HasPrefix(c.Span.Text(), `"`) {
		return &protocol.CompletionList{Items: m.items}
	}
	// A snippet would spoil a line that is written already.
	rest := strings.TrimLeft(v.Root.Text[c.Span.End:], " \t")
	fresh := v.can.Snippets && (rest == "" || strings.ContainsAny(rest[:1], "\r\n}"))
	for _, keyword := range c.Keywords {
		item := protocol.CompletionItem{Label: keyword, Kind: protocol.CompletionItemKindKeyword}
		if snippet, ok := keywordSnippets[keyword]; ok && fresh {
			m.addSnippet(item, snippet)
		} else {
			m.add(item, keyword)
		}
	}
	if c.Transition && fresh {
		for _, snippet := range transitionSnippets {
			m.addSnippet(protocol.CompletionItem{Label: snippet[0], Kind: protocol.CompletionItemKindSnippet}, snippet[1])
		}
	}
	return &protocol.CompletionList{Items: m.items}
}

// invites reports whether the character that made the client ask starts something to complete. A
// slash outside quotes divides or starts a comment, a closing quote ends a name, and a dot may
// belong to a number or a range.
func invites(trigger, typed string, c lang.Completion) bool {
	before := c.Span.File.Text[:c.Span.Start]
	switch trigger {
	case "/":
		return strings.HasPrefix(typed, `"`)
	case `"`:
		return typed == `"`
	case ".":
		return strings.HasSuffix(before, ".") && !strings.HasSuffix(before, "..") && !numberAtEnd.MatchString(before[max(0, len(before)-32):])
	}
	return true
}

var numberAtEnd = regexp.MustCompile(`(^|[^\pL\pM\d_])\d+\.$`)

func (m *menu) add(item protocol.CompletionItem, text string) {
	fallback := protocol.CompletionItemKindValue
	if item.Kind == protocol.CompletionItemKindFolder {
		fallback = protocol.CompletionItemKindFile
	}
	item.Kind = knownKind(item.Kind, fallback, m.can.CompletionKinds)
	item.Label = source.Visible(item.Label)
	item.SortText = protocol.NewOptional(fmt.Sprintf("%06d", len(m.items)))
	item.TextEdit = &protocol.TextEdit{Range: m.Range(m.span), NewText: text}
	m.items = append(m.items, item)
}

func (m *menu) addSnippet(item protocol.CompletionItem, snippet string) {
	item.InsertTextFormat = protocol.InsertTextFormatSnippet
	m.add(item, snippet)
}

func (m *menu) addSymbol(symbol *lang.Symbol) {
	name := lang.Quote(symbol.Name)
	item := protocol.CompletionItem{
		Label: name, Kind: styles[symbol.Kind].completion, Detail: protocol.NewOptional(markup.Plain(symbol.Signature)), FilterText: m.filter(symbol.Name),
	}
	if symbol.Doc != "" || symbol.Detail != "" {
		page := markup.Page{Markdown: m.can.CompletionMarkdown}
		page.Text(symbol.Detail)
		page.Text(symbol.Doc)
		item.Documentation = page.Content()
	}
	callable := len(symbol.Params) > 0 || symbol.Kind == lang.TemplateSymbol
	if !m.can.Snippets || !callable || strings.HasPrefix(strings.TrimLeft(m.Root.Text[m.span.End:], " \t"), "(") {
		m.add(item, name)
		return
	}
	var holes []string
	for i, param := range symbol.Params {
		if symbol.Kind == lang.TemplateSymbol {
			param = strings.TrimSuffix(strings.TrimSuffix(param, ": action"), ": number")
		}
		if param != more {
			holes = append(holes, fmt.Sprintf("${%d:%s}", i+1, markup.Snippet(param)))
		}
	}
	m.addSnippet(item, markup.Snippet(name)+"("+strings.Join(holes, ", ")+")")
}

// filter returns what the client matches the typed text against, with a quote if that has one.
func (m *menu) filter(name string) protocol.Optional[string] {
	if strings.HasPrefix(m.span.Text(), `"`) {
		name = quoted(name)
	}
	return protocol.NewOptional(name)
}

func quoted(text string) string {
	if name := lang.Quote(text); name != text {
		return name
	}
	return `"` + text + `"`
}

// addPaths offers the files and folders in the folder that is typed so far.
func (m *menu) addPaths(typed string, extensions ...string) {
	prefix, _ := path.Split(strings.Trim(typed, `"`))
	folder := lang.Locate(m.Root.Path, filepath.FromSlash(prefix))
	for _, entry := range workspace.Entries(folder, extensions...) {
		item := protocol.CompletionItem{Label: prefix + entry.Name(), Kind: protocol.CompletionItemKindFile}
		if entry.IsDir() {
			item.Label, item.Kind = item.Label+"/", protocol.CompletionItemKindFolder
		}
		item.FilterText = m.filter(item.Label)
		switch text := quoted(item.Label); {
		case filepath.Join(folder, entry.Name()) == m.Root.Path:
		case entry.IsDir() && m.can.Snippets:
			m.addSnippet(item, markup.Snippet(strings.TrimSuffix(text, `"`))+`$0"`)
		default:
			m.add(item, text)
		}
	}
}
