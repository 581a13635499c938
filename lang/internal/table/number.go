package table

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"unicode"

	"example.com/compc/lang/internal/number"
	"example.com/compc/lang/internal/report"
)

// marks is a set of the uses to which numbers put points and commas beyond doubt.
type marks uint8

const (
	decimalPoint marks = 1 << iota
	decimalComma
	groupingPoint
	groupingComma
)

var (
	asDecimal  = map[string]marks{".": decimalPoint, ",": decimalComma}
	asGrouping = map[string]marks{".": groupingPoint, ",": groupingComma}

	// groupSpaces are what sets thousands apart where neither a point nor a comma does.
	groupSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")
)

// A numeral is a number as a cell writes it.
type numeral struct {
	negative bool
	// whole and fraction are digits, and suffix is the exponent and the percent sign.
	whole, fraction, suffix string
	marks                   marks
	// doubtful is the mark between whole and fraction if it may as well set thousands apart.
	doubtful string
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// scanNumeral takes a number apart, or fails if the text is not written as one.
func scanNumeral(text string) (numeral, bool) {
	var n numeral
	for _, sign := range []string{"-", "−", "+"} {
		if rest, ok := strings.CutPrefix(text, sign); ok {
			text, n.negative = rest, sign != "+"
			break
		}
	}
	if text == "" || !strings.ContainsAny(text[:1], "0123456789.,") {
		return n, false
	}
	if rest, ok := strings.CutSuffix(text, "%"); ok {
		text, n.suffix = strings.TrimRightFunc(rest, unicode.IsSpace), "%"
	}
	exponent := strings.IndexAny(text, "eE")
	if exponent >= 0 {
		digits := strings.TrimLeft(text[exponent+1:], "+-")
		if !isDigits(digits) || len(text)-exponent-len(digits) > 2 {
			return n, false
		}
		text, n.suffix = text[:exponent], text[exponent:]+n.suffix
	}
	if isDigits(text) {
		n.whole = text
		return n, true
	}
	// The last point or comma is the decimal mark, unless there is another like it.
	text, mark := groupSpaces.Replace(text), ""
	if i := strings.LastIndexAny(text, ".,"); i >= 0 && strings.Count(text, text[i:i+1]) == 1 {
		text, mark, n.fraction = text[:i], text[i:i+1], text[i+1:]
		if !isDigits(n.fraction) {
			return n, false
		}
	}
	if len(n.fraction) == 3 && exponent < 0 && isFirstGroup(text) {
		n.whole, n.doubtful = text, mark
		return n, true
	}
	whole, groupMark, ok := ungroup(text)
	n.whole, n.marks = whole, asDecimal[mark]|asGrouping[groupMark]
	return n, ok
}

func isFirstGroup(text string) bool { return isDigits(text) && len(text) <= 3 && text[0] != '0' }

// ungroup returns the digits of a whole number, and the mark, if any, between its thousands.
func ungroup(text string) (digits, mark string, ok bool) {
	i := strings.IndexAny(text, "., ")
	if i < 0 {
		return "0" + text, "", text == "" || isDigits(text)
	}
	mark = text[i : i+1]
	for group := range strings.SplitSeq(text[i+1:], mark) {
		if len(group) != 3 || !isDigits(group) {
			return "", "", false
		}
	}
	return strings.ReplaceAll(text, mark, ""), mark, isFirstGroup(text[:i])
}

func marksOf(text string) marks {
	if n, ok := scanNumeral(text); ok {
		return n.marks
	}
	return 0
}

// Numeric reports whether the cell is written as a number, even one that [Cell.Number] refuses as
// ambiguous or too long.
func (c Cell) Numeric() bool {
	_, ok := scanNumeral(c.Text())
	return ok
}

// Number returns the cell's value. The error is a whole message, which names the cause.
func (c Cell) Number() (*big.Rat, error) {
	n, ok := scanNumeral(c.Text())
	if !ok {
		return nil, c.notANumber()
	}
	literal := n.whole + "." + n.fraction
	switch {
	case n.doubtful == "" || c.isDecimalMark(n.doubtful):
	case c.isGroupingMark(n.doubtful):
		literal = n.whole + n.fraction
	default:
		return nil, fmt.Errorf("%s is ambiguous, since its `%s` may be a decimal mark or set thousands apart; write %s or %s",
			report.Show(c.Text()), n.doubtful, report.Show(n.whole+n.fraction+n.suffix),
			report.Show(n.whole+n.doubtful+n.fraction+"0"+n.suffix))
	}
	value, err := number.Parse(literal + n.suffix)
	if err != nil {
		return nil, err
	}
	if n.negative {
		value.Neg(value)
	}
	return value, nil
}

// isDecimalMark settles a number such as 1,234 by the others in its column. If those say nothing,
// it looks at the whole table: spreadsheets separate by semicolons where the comma is decimal.
func (c Cell) isDecimalMark(mark string) bool {
	agreeing := decimalPoint | groupingComma
	if mark == "," {
		agreeing = decimalComma | groupingPoint
	}
	t := c.table
	if column := t.Columns[c.column].marks; column != 0 {
		return column&^agreeing == 0
	}
	switch t.separator {
	case ';':
		return t.marks != 0 && t.marks&^agreeing == 0
	case ',':
		return mark == "."
	}
	return mark == "." && t.marks&^agreeing == 0
}

// isGroupingMark reports whether the column sets thousands apart by a mark, and has no other use for it.
func (c Cell) isGroupingMark(mark string) bool {
	column := c.table.Columns[c.column].marks
	return column&asGrouping[mark] != 0 && column&asDecimal[mark] == 0
}

var (
	spreadsheetError = regexp.MustCompile(`^(#[\pL/0]+[!?]?|#+|Err:\d+)$`)
	date             = regexp.MustCompile(`^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|^\d{1,2}[-. ]+(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\b`)
	clockTime        = regexp.MustCompile(`^\d+:\d\d`)
	fraction         = regexp.MustCompile(`^(\d+ )?\d+/\d+$`)
	withUnit         = regexp.MustCompile(`^-?\p{Sc}\s?-?[\d.,]+$|^-?\d[\d.,]*[\s\x{a0}]?[\pL\p{Sc}°]+\.?$`)
)

func (c Cell) notANumber() error {
	text, where := c.Text(), ""
	if name := c.table.Columns[c.column].Name; name != "" {
		where = " in column " + report.Show(name)
	}
	if text == "" {
		return errors.New("this cell" + where + " is empty, but a number is needed")
	}
	cause := "; numbers look like `3`, `0.25`, `0,25` or `5%`"
	switch {
	case spreadsheetError.MatchString(text):
		cause = ", but the error of a spreadsheet's formula; mend that and save the file again"
	case strings.HasPrefix(text, "="):
		cause = ", but a formula; save the sheet with its values"
	case date.MatchString(text):
		cause = ", but a date; format the column as numbers"
	case clockTime.MatchString(text):
		cause = ", but a time; write it in one unit, such as minutes"
	case fraction.MatchString(text):
		cause = ", but a fraction or a date; write it as a decimal"
	case withUnit.MatchString(text):
		cause = ", since it has a unit or a currency; format the column as plain numbers"
	case c.row == 0 && c.table.Len() > 1 && !strings.ContainsFunc(text, unicode.IsDigit) &&
		c.table.Cell(1, int(c.column)).Numeric():
		cause = "; if this row gives the columns' units, delete it"
	}
	return errors.New(report.Show(text) + where + " is not a number" + cause)
}
