package sweepview

import (
	"cmp"
	"strings"

	"example.com/compc/cmd/compc/internal/table"
	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang"
)

// Table prints a table for each task, with the verdicts in the given styles.
func (r Results) Table(p *terminal.Printer, style func(verdict string) terminal.Style) {
	for i, points := range r.tasks() {
		if i > 0 {
			p.Printf("\n")
		}
		p.Printf("%s\n", p.Paint(terminal.Strong, lang.Quote(points[0].Name)+":"))
		shown := present(points)
		var header []table.Cell
		for _, axis := range r.Axes {
			header = append(header, table.Cell{Text: axis.Name, Style: terminal.Faint})
		}
		header = append(header, table.Cell{Text: "verdict", Style: terminal.Faint})
		for _, q := range shown {
			header = append(header, table.Cell{Text: q.String(), Style: terminal.Faint})
		}
		rows := [][]table.Cell{header}
		for i := range points {
			rows = append(rows, r.row(&points[i], shown, style))
		}
		table.Print(p, rows)
	}
}

func (r Results) row(p *compiler.SweepPoint, shown []quantity, style func(string) terminal.Style) []table.Cell {
	var row []table.Cell
	for i, index := range p.At {
		row = append(row, table.Cell{Text: r.Axes[i].Values[index].Text})
	}
	row = append(row, table.Cell{Text: verdict(p), Style: style(verdict(p))})
	for _, q := range shown {
		row = append(row, table.Cell{Text: cmp.Or(q.fraction(p), q.number(p), "–")})
	}
	var notes []string
	for _, change := range p.Changes {
		notes = append(notes, "← changed from "+change.Verdict+" at "+r.setting(change.Axis, change.Index))
	}
	if note := trouble(p); note != "" {
		notes = append(notes, note)
	}
	return append(row, table.Cell{Text: strings.Join(notes, "  "), Style: terminal.Caution})
}
