// Package markup composes what the client renders, so that users' text in it stays text.
package markup

import (
	"regexp"
	"strings"

	"go.lsp.dev/protocol"

	"example.com/compc/compiler"
	"example.com/compc/lang/source"
)

// maxBlock bounds the bytes of users' text in one block.
const maxBlock = 4000

var (
	inline = regexp.MustCompile("[\\\\`*_\\[\\]<>&~|$]")
	// leading finds what would start a heading, a list or a rule.
	leading    = regexp.MustCompile(`(?m)^(\d+)([.)])|^([#+=-])`)
	indent     = regexp.MustCompile(`(?m)^[ \t]+`)
	withinLine = regexp.MustCompile(`[^\t\n]+`)
	backticks  = regexp.MustCompile("`+")
	snippet    = strings.NewReplacer(`\`, `\\`, `$`, `\$`, `}`, `\}`)
)

// A Page is a series of blocks, in Markdown or in plain text.
type Page struct {
	Markdown bool
	blocks   []string
}

// Text adds paragraphs.
func (p *Page) Text(text string) {
	text = Plain(text)
	if p.Markdown {
		text = inline.ReplaceAllString(indent.ReplaceAllString(text, ""), `\$0`)
		text = leading.ReplaceAllString(text, `$1\$2$3`)
	}
	if text != "" {
		p.blocks = append(p.blocks, text)
	}
}

// Sentence adds a paragraph of an explanation, in which source text stands between backticks.
func (p *Page) Sentence(text string) { p.blocks = append(p.blocks, p.sentence(text)) }

// Heading adds a sentence as the title of what follows.
func (p *Page) Heading(text string) {
	if p.Markdown {
		p.blocks = append(p.blocks, "**"+p.sentence(text)+"**")
	} else {
		p.blocks = append(p.blocks, p.sentence(text)+":")
	}
}

// List adds sentences as the items of a list.
func (p *Page) List(sentences []string) {
	items := make([]string, len(sentences))
	for i, sentence := range sentences {
		items[i] = "- " + p.sentence(sentence)
	}
	p.blocks = append(p.blocks, strings.Join(items, "\n"))
}

func (p *Page) sentence(text string) string {
	parts := compiler.SplitSentence(Plain(strings.ReplaceAll(text, "\n", " ")))
	for i, part := range parts {
		switch {
		case i%2 == 1:
			marks := longerThanAnyIn(part, "`")
			parts[i] = marks + part + marks
		case p.Markdown:
			parts[i] = inline.ReplaceAllString(part, `\$0`)
		}
	}
	return strings.Join(parts, "")
}

// longerThanAnyIn returns a run of backticks that can enclose text.
func longerThanAnyIn(text, least string) string {
	for _, run := range backticks.FindAllString(text, -1) {
		least = max(least, run+"`")
	}
	return least
}

// Code adds source text.
func (p *Page) Code(text string) { p.fenced("comp", text) }

// Lines adds lines that keep their layout.
func (p *Page) Lines(lines []string) { p.fenced("text", strings.Join(lines, "\n")) }

func (p *Page) fenced(language, text string) {
	text = Plain(text)
	if p.Markdown {
		fence := longerThanAnyIn(text, "```")
		text = fence + language + "\n" + text + "\n" + fence
	}
	p.blocks = append(p.blocks, text)
}

// Content returns the page.
func (p *Page) Content() *protocol.MarkupContent {
	kind := protocol.MarkupKindPlainText
	if p.Markdown {
		kind = protocol.MarkupKindMarkdown
	}
	return &protocol.MarkupContent{Kind: kind, Value: strings.Join(p.blocks, "\n\n")}
}

// Snippet escapes text for a snippet.
func Snippet(text string) string { return snippet.Replace(text) }

// Message makes text fit for a notification, in which VS Code would turn [a](b) into a link.
func Message(text string) string { return strings.ReplaceAll(Plain(text), "](", "] (") }

// Plain cuts long text short, and spells out the characters that a terminal might obey or that
// reorder text. It keeps lines and tabs.
func Plain(text string) string {
	if len(text) > maxBlock {
		text = strings.ToValidUTF8(text[:maxBlock], "") + "…"
	}
	return withinLine.ReplaceAllStringFunc(strings.ReplaceAll(text, "\r\n", "\n"), source.Visible)
}
