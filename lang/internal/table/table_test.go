package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/source"
)

// read returns the table, which is nil after an error, and its diagnostics with their places.
func read(content string) (*Table, string) {
	var list report.List
	table, ok := Read("t.csv", []byte(content), source.Span{}, &list, nil)
	var lines []string
	for _, d := range list.Sorted(table.File) {
		at := d.Span.Position()
		lines = append(lines, fmt.Sprintf("%d:%d %s: %s", at.Line, at.Column, d.Code, d.Message))
	}
	if !ok {
		table = nil
	}
	return table, strings.Join(lines, "\n")
}

// describe writes a table in one line, with numbers as fractions.
func describe(table *Table) string {
	if table == nil {
		return "no table"
	}
	rows := []string{strings.Join(table.Identifiers(), "|")}
	for row := range table.Len() {
		var cells []string
		for column := range table.Columns {
			cells = append(cells, strings.TrimPrefix(table.Cell(row, column).Key(), "\n"))
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return strings.Join(rows, " / ")
}

const plain = "Machine,Unit Price,Risk\nsäge,2.5,5%\nlaser,1234.5,0.01\n"

var saved = map[string]string{
	"plain":            plain,
	"mark":             "\ufeff" + plain,
	"CRLF":             strings.ReplaceAll(plain, "\n", "\r\n"),
	"CR":               strings.ReplaceAll(plain, "\n", "\r"),
	"no last line end": strings.TrimSpace(plain),
	"decomposed":       strings.ReplaceAll(plain, "ä", "a\u0308"),
	"tabs":             strings.ReplaceAll(plain, ",", "\t"),
	"semicolons":       strings.ReplaceAll(plain, ",", ";"),
	"sep line":         "sep=|\r\n" + strings.ReplaceAll(plain, ",", "|"),
	"padded sep line":  "\"sep=,\",,\n" + plain,
	"decimal commas":   "Machine;Unit Price;Risk\nsäge;2,5;5 %\nlaser;1.234,5;0,01\n",
	"quoted commas":    "Machine,Unit Price,Risk\nsäge,\"2,5\",5\u00a0%\nlaser,\"1\u202f234,5\",\"1,00E-02\"\n",
	"thousands":        "Machine,Unit Price,Risk\nsäge,2.50,.05\nlaser,\"1,234.50\",1.0%\n",
	"padding":          " MACHINE , \"unit-price\" ,risk\n\"säge\"\t, \" 2.5 \",5%\nlaser\u00a0,1234.5 ,  \"0.01\"  \n",
	"wrapped header":   "Machine,\"Unit\r\nPrice\",Risk\nsäge,2.5,5%\nlaser,1234.5,0.01\n",
	"empty rows":       "\n,,\nMachine,Unit Price,Risk\n\nsäge,2.5,5%\n  \n,,\nlaser,1234.5,0.01\n,,\n\x1a",
	"empty columns":    ",Machine,,Unit Price,Risk,\n,säge,,2.5,5%,\n,laser,,1234.5,0.01,\n",
	"last separator":   "Machine,Unit Price,Risk\nsäge,2.5,5%,\nlaser,1234.5,0.01,\n",
	"title":            "Routing,,\n,,\n" + plain,
	"bare titles":      "Routing; 2024\n# Exported: today\n" + plain,
	"details":          "Exported:,2024-01-02,\n" + plain,
	"groups":           "Who,,Figures\n" + plain,
	"titles in commas": "Routing, north\nMay 1, 2024\nMachine;Unit Price;Risk\nsäge;2,5;5%\nlaser;1234,5;1%\n",
	"code fence":       "```csv\n" + plain + "```\n",
}

func TestAsSpreadsheetsSave(t *testing.T) {
	const want = "machine|unit_price|risk / säge|5/2|1/20 / laser|2469/2|1/100"
	check := func(name, content, warning string) {
		table, problems := read(content)
		if got := describe(table); got != want || !strings.HasPrefix(problems, warning) || warning == "" && problems != "" {
			t.Errorf("%s: got %s\n%s", name, got, problems)
		}
	}
	for name, content := range saved {
		check(name, content, "")
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(saved["tabs"])
	check("UTF-16", wide, "")
	legacy, _ := charmap.Windows1252.NewEncoder().String(plain)
	check("Windows-1252", legacy, "2:2 legacy-encoding")
	check("totals", plain+"Total,1237,\n", "4:1 doubtful-table")
}

func TestShapes(t *testing.T) {
	for content, want := range map[string]string{
		"a,b":                                   "a|b",
		"name\nann\nbob":                        "name / ann / bob",
		"name,\nann,\nbob,":                     "name / ann / bob",
		"Staff\n\nname\nann\nbob":               "name / ann / bob",
		"name\n\"Doe, J\"\n\"Roe, K\"":          "name / Doe, J / Roe, K",
		"price\n2,5\n3,25":                      "price / 5/2 / 13/4",
		"job,after\ncut\nweld,cut;drill":        "job|after / cut| / weld|cut;drill",
		"job,after\na,b;c\nd,e;f":               "job|after / a|b;c / d|e;f",
		"job,after\ncut,\ndrill,\nweld,cut":     "job|after / cut| / drill| / weld|cut",
		"Plan,\njob,after\ncut,\nsaw,\nw,cut":   "job|after / cut| / saw| / w|cut",
		"a\tb\tc\n\t\t1\nx\t\t":                 "a|b|c / ||1 / x||",
		",job\n0,cut\n1,weld":                   "job / 0|cut / 1|weld",
		",1,2\na,3,4":                           "1|2 / a|3|4",
		"site,2023,2024\nnorth,3,4":             "site|2023|2024 / north|3|4",
		"#,job\n1,cut":                          "#|job / 1|cut",
		"job,cost,\ncut,1,slow\nweld,2,hot":     "job|cost / cut|1|slow / weld|2|hot",
		"part,n\n5\" pipe,1\n\"a \"\"b\"\"\",2": "part|n / 5\" pipe|1 / a \"b\"|2",
		"job,n\n\"cut\nfine\",1\nsum,7":         "job|n / cut fine|1 / sum|7",
	} {
		if table, problems := read(content); describe(table) != want || problems != "" {
			t.Errorf("%q: got %s, want %s\n%s", content, describe(table), want, problems)
		}
	}
}

func TestProblems(t *testing.T) {
	for content, want := range map[string]string{
		"":                                 "0:0 bad-table: the table's file is empty",
		"PK\x03\x04\x14\x00":               "0:0 bad-table: this is a workbook",
		"\xd0\xcf\x11\xe0\xa1":             "0:0 bad-table: this is a workbook",
		"<?xml version=\"1.0\"?>":          "0:0 bad-table: this is a workbook",
		"a,b\nx\x00,1":                     "0:0 bad-table: this is a binary file",
		"\xef\xbb\xbfa,b\n\xe9,1":          "2:1 bad-encoding",
		"a,b\n,kg\nx,1":                    "2:2 doubtful-table: this row is read like the others; if it gives the columns' units",
		"1,2\n3,4":                         "1:1 bad-table: the table starts with numbers",
		"a,b\nx,1\n\"y,2\nz,3":             "3:1 bad-table: a quote in this row is not closed",
		"a,b\n\"big\" saw,1":               "2:1 bad-table: a quote in this row is not closed",
		"a,b\nx,1\ny,2,5\nz,3":             "3:5 bad-table: this row has more cells than the 2 that the header on line 1 names; a number with a comma",
		"a,b\ny,2,5\nz,3,5":                "2:5 bad-table: this row has more cells",
		"a,b,c\nx,1,\ny,2,5,":              "3:3 doubtful-table: this row is longer than the header, and `2,5` is read as two cells",
		"a,b\nx,1\ny,2\nTotal,9":           "4:1 doubtful-table: this row is read like the others",
		"a,b\n" + strings.Repeat(",", 2e4): "2:16385 limit-exceeded",
	} {
		if _, got := read(content); !strings.HasPrefix(got, want) {
			t.Errorf("%.40q: got %s, want %s", content, got, want)
		}
	}
}

func TestRowLimit(t *testing.T) {
	_, got := read("job\n" + strings.Repeat("x\n", limit.TableRows+1))
	if want := "1000002:1 limit-exceeded: the table has more than the limit of 1,000,000 rows"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestNumbers(t *testing.T) {
	// Each case is a table, whose last cell is read.
	for content, want := range map[string]string{
		"a,b\nx,-1.5e2":                   "-150",
		"a,b\nx,−3":                       "-3",
		"a,b\nx,1.234":                    "617/500",
		"a,b\nx,\"0,125\"":                "1/8",
		"a,b\nx,\"1,234,567\"":            "1234567",
		"a;b\nx;1'234.5":                  "2469/2",
		"a;b\nx;1 234":                    "1234",
		"a;b\nx;2,5\ny;1,234":             "617/500",
		"a;b\n2,5;1,234":                  "617/500",
		"a;b\n2.5;1.234":                  "617/500",
		"a;b\nx;1.000,5\ny;1.234":         "1234",
		"a,b\nx,\"1,000.5\"\ny,\"1,234\"": "1234",
		"a,b\nx,\"1,234\"":                "`1,234` is ambiguous, since its `,` may be a decimal mark or set thousands apart; write `1234` or `1,2340`",
		"a,b\nx,2.5\ny,\"1,234\"":         "is ambiguous",
		"a,b\n\"1,2\",\"1,234\"":          "is ambiguous",
		"a;b\nx;1,234":                    "is ambiguous",
		"a;b\nx;1.234":                    "is ambiguous",
		"a;b\n2,5;1.234":                  "is ambiguous",
		"a\tb\n2,5\t1.234":                "is ambiguous",
		"a,b\nx,":                         "this cell in column `b` is empty",
		"a,b\nx":                          "this cell in column `b` is empty",
		"a,b\nx,NaN":                      "`NaN` in column `b` is not a number; numbers look like",
		"a,b\nx,1.2.3.4":                  "is not a number",
		"a,b\nx,12 34":                    "is not a number",
		"a,b\nx,1e+-2":                    "is not a number",
		"a,b\nx,#DIV/0!":                  "the error of a spreadsheet's formula",
		"a,b\nx,=B1*2":                    "but a formula",
		"a,b\nx,02-May":                   "but a date",
		"a,b\nx,1:30":                     "but a time",
		"a,b\nx,1/3":                      "but a fraction or a date",
		"a,b\nx,$2.50":                    "a unit or a currency",
		"a;b\nx;2,50 €":                   "a unit or a currency",
		"a,b\nx,1e99999":                  "digits",
	} {
		table, problems := read(content)
		if table == nil {
			t.Errorf("%q: %s", content, problems)
			continue
		}
		value, err := table.Cell(table.Len()-1, 1).Number()
		if err == nil && value.RatString() != want || err != nil && (!strings.Contains(err.Error(), want) || isDigits(want)) {
			t.Errorf("%q: got %v, %v; want %s", content, value, err, want)
		}
	}
}

func TestPlaces(t *testing.T) {
	table, _ := read("sep=;\rTitle\rjob;é;n\r\n\"a\nb\"; \"x\" ;;\nc")
	var got []string
	for row := range table.Len() {
		for column := range table.Columns {
			span := table.Cell(row, column).Span()
			got = append(got, fmt.Sprint(span.Position(), span.Text()))
		}
	}
	if want := []string{"{4 2}a\nb", "{5 6}x", "{5 10}", "{6 1}c", "{6 2}", "{6 2}"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestColumns(t *testing.T) {
	table, _ := read("Lead-Time,ΟΔΟΣ,n,N\nb,1,,\n,1.0,,\na,100%,,\nb,2,,")
	for name, want := range map[string]int{"lead_time": 0, "LEAD TIME": 0, "οδος": 1} {
		if got, err := table.Column(name); got != want || err != nil {
			t.Errorf("%s: got %d, %v", name, got, err)
		}
	}
	if _, err := table.Column("leadtime"); !errors.Is(err, ErrNoColumn) {
		t.Errorf("a missing column: %v", err)
	}
	if _, err := table.Column("n"); err == nil || !strings.Contains(err.Error(), "columns 3 and 4") {
		t.Errorf("a repeated column: %v", err)
	}
	for column, want := range []string{"ba", "12", ""} {
		got := ""
		for _, row := range table.Index(column).Firsts {
			got += table.Cell(int(row), column).Text()
		}
		if got != want {
			t.Errorf("column %d has the distinct cells %q, want %q", column, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, content := range saved {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		table, problems := read(content)
		if table == nil {
			if problems == "" {
				t.Fatal("refused without a word")
			}
			return
		}
		for row := range table.Len() {
			for column := range table.Columns {
				cell := table.Cell(row, column)
				written := cell.Span().Text()
				if text := cell.Text(); strings.ContainsAny(text, "\r\n\x00") || !strings.Contains(written, `"`) && text != tidy(written) {
					t.Fatalf("the cell %q is at %q", text, written)
				}
				if _, err := cell.Number(); err == nil && !cell.Numeric() {
					t.Fatalf("%q has a value but is not numeric", written)
				}
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{10_000, 100_000} {
		content := "Machine;Job;Price;Risk\n" + strings.Repeat("laser;\"cut, fine\";2,5;5 %\n", rows)
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				read(content)
			}
		})
	}
}
