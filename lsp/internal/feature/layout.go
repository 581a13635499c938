package feature

import (
	"strings"

	"go.lsp.dev/protocol"

	"example.com/compc/lang"
	"example.com/compc/lang/source"
)

// FoldingRanges returns the lines that can be collapsed. A closing brace stays in sight.
func (v *View) FoldingRanges() []protocol.FoldingRange {
	ranges := []protocol.FoldingRange{}
	for _, fold := range v.Folds(v.Root) {
		r := v.Range(fold.Span)
		folding := protocol.FoldingRange{StartLine: r.Start.Line, EndLine: r.End.Line}
		lastLine := v.Root.Text[v.Root.Line(int(r.End.Line)+1).Start:fold.Span.End]
		if fold.Comment {
			folding.Kind = protocol.FoldingRangeKindComment
		} else if r.End.Line > r.Start.Line && strings.TrimSpace(lastLine) == "}" {
			folding.EndLine--
		}
		if folding.EndLine > folding.StartLine {
			ranges = append(ranges, folding)
		}
	}
	return ranges
}

// Format returns the edits that give the canonical layout: none if there are syntax errors. They
// leave alone the lines at each end that are right, so that the cursor stays where it can.
func (v *View) Format() []protocol.TextEdit {
	old := source.NewFile(v.Root.Path, v.Document().Text)
	content, _ := lang.Format(old.Path, []byte(old.Text))
	if content == nil || string(content) == old.Text {
		return []protocol.TextEdit{}
	}
	formatted := source.NewFile(old.Path, string(content))
	from, to := source.Span{File: old, End: len(old.Text)}, source.Span{File: formatted, End: len(content)}
	n, m := old.LineCount(), formatted.LineCount()
	for line := 2; line <= min(n, m); line++ {
		a, b := old.Line(line).Start, formatted.Line(line).Start
		if old.Text[from.Start:a] != formatted.Text[to.Start:b] {
			break
		}
		from.Start, to.Start = a, b
	}
	for back := range min(n, m) {
		a, b := old.Line(n-back).Start, formatted.Line(m-back).Start
		if a < from.Start || b < to.Start || old.Text[a:from.End] != formatted.Text[b:to.End] {
			break
		}
		from.End, to.End = a, b
	}
	return []protocol.TextEdit{{Range: v.Range(from), NewText: to.Text()}}
}
