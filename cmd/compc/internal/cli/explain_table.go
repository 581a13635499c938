package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/rivo/uniseg"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
)

func (p explanationPrinter) breakdown(b compiler.Breakdown, uses, amount string) {
	p.heading(b.Title)
	rows := [][]cell{{{}, columnHead(uses), columnHead(amount), columnHead("share")}}
	for _, share := range b.Shares {
		rows = append(rows, []cell{
			{text: share.Text}, p.number(share.Uses, share.ExactUses), p.number(share.Amount, share.ExactAmount),
			{text: fmt.Sprintf("%.1f%%", 100*share.Fraction), right: true}, placeCell(share.Location),
		})
	}
	p.table(append(rows, []cell{{text: "total"}, {}, {p.number(b.Total, b.ExactTotal).text, terminal.Strong, true}}))
}

// number puts a fraction before its decimal, unless it is too long for a table that is being cut.
func (p explanationPrinter) number(n json.Number, fraction string) cell {
	const longest = 24
	if fraction == "" || fraction == n.String() || len(fraction) > longest && p.rows <= explainRows {
		return cell{text: n.String(), right: true}
	}
	return cell{text: fraction + " (" + n.String() + ")", right: true}
}

func (p explanationPrinter) totals(totals []compiler.Total) {
	if len(totals) == 0 {
		return
	}
	if totals[0].All == "" {
		p.heading("Expected totals given success")
	} else {
		p.heading("Expected totals")
	}
	mixed := totals[0].Success != "" && totals[0].Failure != ""
	var rows [][]cell
	if mixed {
		rows = append(rows, []cell{{}, columnHead("all runs"), columnHead("if it succeeds"), columnHead("if it fails")})
	}
	for _, total := range totals {
		exact := cmp.Or(total.Exact, &compiler.Expectations[string]{})
		row := []cell{{text: total.Name}, p.number(cmp.Or(total.All, total.Success), cmp.Or(exact.All, exact.Success))}
		if mixed {
			row = append(row, p.number(total.Success, exact.Success), p.number(total.Failure, exact.Failure))
		}
		rows = append(rows, row)
	}
	p.table(rows)
}

func (p explanationPrinter) improvements(list []compiler.Improvement, objective string) {
	p.heading("Most worth improving, for one percentage point less of an outcome")
	rows := [][]cell{{{}, {}, {}, columnHead(objective)}}
	change := func(n json.Number) cell {
		if n != "" && n != "0" && n[0] != '-' {
			n = "+" + n
		}
		return cell{text: n.String(), right: true}
	}
	for _, rates := range list {
		if rates.Gain != "" {
			rows[0][1] = columnHead("gain")
		}
		if rates.Probability != "0" {
			rows[0][2] = columnHead("probability")
		}
	}
	for _, rates := range list {
		if rows[0][2].text == "" {
			rates.Probability = ""
		}
		rows = append(rows, []cell{{text: rates.Text}, change(rates.Gain), change(rates.Probability), change(rates.Cost), placeCell(&rates.Location)})
	}
	p.table(rows)
}

func columnHead(text string) cell { return cell{text, terminal.Faint, true} }

type cell struct {
	text  string
	style terminal.Style
	right bool
}

func placeCell(at *compiler.Location) cell {
	if at == nil {
		return cell{}
	}
	return cell{text: fmt.Sprintf("%s:%d", at.File, at.Line), style: terminal.Faint}
}

// table aligns cells by their width on the screen, and leaves out the columns that are empty.
func (p explanationPrinter) table(rows [][]cell) {
	widths := map[int]int{}
	for _, row := range rows {
		for i, c := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(terminal.Safe(c.text)))
		}
	}
	for _, row := range rows {
		line := ""
		for i, c := range row {
			text := terminal.Safe(c.text)
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(text))
			if c.style != nil && text != "" {
				text = p.Paint(c.style, c.text)
			}
			switch {
			case widths[i] == 0:
			case c.right:
				line += "  " + padding + text
			default:
				line += "  " + text + padding
			}
		}
		p.Printf("%s\n", strings.TrimRight(line, " "))
	}
}
