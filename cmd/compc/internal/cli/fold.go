package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

const (
	// maxAlike is the most warnings of one kind, in one file, that are printed each by itself.
	maxAlike = 5
	// maxFoldedLines bounds the line numbers that a folded warning lists.
	maxFoldedLines = 8
)

// foldWarnings replaces many warnings or hints of one kind by the first, with a note on the others.
func foldWarnings(list []diag.Diagnostic) []diag.Diagnostic {
	type kind struct {
		code string
		file *source.File
	}
	alike := map[kind][]int{}
	for i, d := range list {
		if d.Severity != diag.Error && d.Span.File != nil {
			k := kind{d.Code, d.Span.File}
			alike[k] = append(alike[k], i)
		}
	}
	var folded []diag.Diagnostic
	for i, d := range list {
		switch group := alike[kind{d.Code, d.Span.File}]; {
		case d.Severity == diag.Error || len(group) <= maxAlike:
			folded = append(folded, d)
		case group[0] == i:
			note := fmt.Sprintf("%d more like it, at %s; --json lists them all", len(group)-1, linesOf(list, group[1:]))
			d.Notes = append(slices.Clip(d.Notes), diag.Note{Message: note})
			folded = append(folded, d)
		}
	}
	return folded
}

func linesOf(list []diag.Diagnostic, indexes []int) string {
	var lines []string
	for _, i := range indexes {
		line := strconv.Itoa(list[i].Span.Position().Line)
		if slices.Contains(lines, line) {
			continue
		}
		if len(lines) == maxFoldedLines {
			lines = append(lines, "…")
			break
		}
		lines = append(lines, line)
	}
	if len(lines) == 1 {
		return "line " + lines[0]
	}
	return "lines " + strings.Join(lines, ", ")
}
