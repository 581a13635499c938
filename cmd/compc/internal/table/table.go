// Package table prints text in aligned columns, whatever its script and style.
package table

import (
	"strings"

	"github.com/rivo/uniseg"

	"example.com/compc/cmd/compc/internal/terminal"
)

// maxWidth keeps one long cell from widening every row.
const maxWidth = 60

// A Cell holds any text, which is made safe to print.
type Cell struct {
	Text  string
	Style terminal.Style
	// Right aligns the text with the column's right edge.
	Right bool
}

func (c Cell) width() int { return uniseg.StringWidth(terminal.Safe(c.Text)) }

// Print writes indented rows, which may differ in length.
func Print(p *terminal.Printer, rows [][]Cell) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = min(maxWidth, max(widths[i], cell.width()))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			text, padding := terminal.Safe(cell.Text), strings.Repeat(" ", max(0, widths[i]-cell.width()))
			if cell.Style != nil && text != "" {
				text = p.Paint(cell.Style, cell.Text)
			}
			if cell.Right {
				text, padding = padding+text, ""
			}
			line.WriteString("  " + text + padding)
		}
		p.Printf("%s\n", strings.TrimRight(line.String(), " "))
	}
}
