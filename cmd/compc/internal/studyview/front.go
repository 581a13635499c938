package studyview

import (
	"encoding/csv"
	"io"

	"example.com/compc/cmd/compc/internal/table"
	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang"
)

// FrontTable prints the corners of a trade-off.
func FrontTable(p *terminal.Printer, f *compiler.Front) {
	subject, over, threshold := "probability against "+f.Names[0], "over all runs, failed ones too", "best from a worth of"
	if f.Between != nil {
		subject, over, threshold = f.Names[0]+" against "+f.Names[1], "given success, at the greatest probability", "best from a weight of"
	}
	p.Printf("%s %s %s\n", p.Paint(terminal.Strong, lang.Quote(f.Task)+":"), terminal.Safe(subject), p.Paint(terminal.Faint, "— expected values, "+over))
	if len(f.Points) == 0 {
		return
	}
	header := []table.Cell{{Text: "probability", Style: terminal.Faint}}
	for _, name := range f.Names {
		header = append(header, table.Cell{Text: name, Style: terminal.Faint})
	}
	rows := [][]table.Cell{append(header, table.Cell{Text: threshold, Style: terminal.Faint}, table.Cell{Text: "clause", Style: terminal.Faint})}
	for _, c := range f.Points {
		values := numbersOf(f, c)
		if c.Exact != nil {
			values = fractionsOf(f, c)
		}
		var row []table.Cell
		for _, value := range values {
			row = append(row, table.Cell{Text: value})
		}
		from := "?"
		if c.From != nil {
			from = c.From.String()
		}
		rows = append(rows, append(row, table.Cell{Text: from}, table.Cell{Text: c.Clause, Style: terminal.Strong}))
	}
	table.Print(p, rows)
}

func numbersOf(f *compiler.Front, c compiler.Corner) []string {
	values := []string{c.Probability.String()}
	for _, name := range f.Names {
		values = append(values, c.Values[name].String())
	}
	return values
}

func fractionsOf(f *compiler.Front, c compiler.Corner) []string {
	if c.Exact == nil {
		return nil
	}
	values := []string{c.Exact.Probability}
	for _, name := range f.Names {
		values = append(values, c.Exact.Values[name])
	}
	return values
}

// FrontCSV writes a header, and a line for each corner.
func FrontCSV(w io.Writer, f *compiler.Front, exact bool) error {
	names := append([]string{"probability"}, f.Names...)
	var header []string
	for _, name := range names {
		header = append(header, text(name))
	}
	header = append(header, "from", "clause")
	for _, name := range names {
		if exact {
			header = append(header, text("exact_"+name))
		}
	}
	records := [][]string{header}
	for _, c := range f.Points {
		from := ""
		if c.From != nil {
			from = c.From.String()
		}
		records = append(records, append(append(numbersOf(f, c), from, text(c.Clause)), fractionsOf(f, c)...))
	}
	return csv.NewWriter(w).WriteAll(records)
}
