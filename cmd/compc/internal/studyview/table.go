package studyview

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
		shown := compiler.FigureNames(points)
		var header []table.Cell
		for _, axis := range r.Axes {
			header = append(header, table.Cell{Text: axis.Name, Style: terminal.Faint})
		}
		header = append(header, table.Cell{Text: "verdict", Style: terminal.Faint})
		for _, name := range shown {
			header = append(header, table.Cell{Text: name, Style: terminal.Faint})
		}
		rows := [][]table.Cell{header}
		for i := range points {
			rows = append(rows, r.row(&points[i], shown, style))
		}
		table.Print(p, rows)
	}
}

func (r Results) row(p *compiler.SweepPoint, shown []string, style func(string) terminal.Style) []table.Cell {
	var row []table.Cell
	for i, index := range p.At {
		row = append(row, table.Cell{Text: r.Axes[i].Values[index].Text})
	}
	row = append(row, table.Cell{Text: p.Status(), Style: style(p.Status())})
	for _, name := range shown {
		f := p.Figure(name)
		row = append(row, table.Cell{Text: cmp.Or(f.Fraction, f.Number, "–")})
	}
	var notes []string
	for _, change := range p.Changes {
		notes = append(notes, "← changed from "+change.Verdict+" at "+r.setting(change.Axis, change.Index))
	}
	for _, change := range p.PlanChanges {
		since := r.setting(change.Axis, change.Index)
		if change.Change == "" {
			notes = append(notes, "← the plan may differ from that at "+since)
		} else {
			notes = append(notes, "← new plan since "+since+": "+change.Change)
		}
	}
	if note := p.Trouble(); note != "" {
		notes = append(notes, note)
	}
	return append(row, table.Cell{Text: strings.Join(notes, "  "), Style: terminal.Caution})
}
