package check

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/number"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/table"
)

type valueKind uint8

const (
	// unknown is the value of what has an error, and of a parameter that has no argument.
	unknown valueKind = iota
	// wholeValue is a whole number within the limit on variables, so that no product overflows.
	wholeValue
	// fractionValue is any other number. Its ref is a *big.Rat, as a wholeValue's may be.
	fractionValue
	// nameValue has a *label.
	nameValue
	// cellValue has a *column, and rowValue the table's object. Both have their row in whole.
	cellValue
	rowValue
	// setValue has a *set, and formulaValue a *formula.
	setValue
	formulaValue
)

// A value is what an expression comes to. Unfolding computes millions, so small ones need no memory.
type value struct {
	kind  valueKind
	whole int64
	ref   any
}

// A label is a name as a value.
type label struct {
	text string
	// origin is the object that its text in the source is bound to, if any.
	origin *resolve.Object
}

var one = big.NewRat(1, 1)

func whole(n int64) value {
	if n < -limit.Variable || n > limit.Variable {
		return value{kind: fractionValue, ref: new(big.Rat).SetInt64(n)}
	}
	return value{kind: wholeValue, whole: n}
}

func exact(r *big.Rat) value {
	if r.IsInt() && r.Num().IsInt64() {
		v := whole(r.Num().Int64())
		v.ref = r
		return v
	}
	return value{kind: fractionValue, ref: r}
}

func (v value) isNumber() bool { return v.kind == wholeValue || v.kind == fractionValue }

// rat returns a number, or nil for any other value.
func (v value) rat() *big.Rat {
	if r, ok := v.ref.(*big.Rat); ok {
		return r
	}
	if v.kind != wholeValue {
		return nil
	}
	return new(big.Rat).SetInt64(v.whole)
}

func compareNumbers(a, b value) int {
	if a.kind == wholeValue && b.kind == wholeValue {
		return cmp.Compare(a.whole, b.whole)
	}
	return a.rat().Cmp(b.rat())
}

func (v value) cell() table.Cell {
	if v.kind == rowValue {
		return v.ref.(*resolve.Object).Data.Cell(int(v.whole), 0)
	}
	return v.ref.(*column).cell(int(v.whole))
}

// text returns the value as it stands in an index.
func (v value) text() string {
	switch v.kind {
	case wholeValue:
		return strconv.FormatInt(v.whole, 10)
	case fractionValue:
		return number.Exact(v.rat())
	case nameValue:
		return v.ref.(*label).text
	case cellValue, rowValue:
		return v.cell().Text()
	}
	return ""
}

// brief writes the value for people.
func (v value) brief() string {
	const longest = 200
	text := v.text()
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	switch {
	case v.kind == rowValue:
		return cmp.Or(text, `""`) + " (line " + strconv.Itoa(v.cell().Span().Position().Line) + ")"
	case v.kind == setValue:
		return v.ref.(*set).brief()
	case text == "":
		return scan.InQuotes(text)
	}
	return text
}

func (v value) noun() string {
	return [...]string{"unknown", "a number", "a number", "a name", "a cell", "a row", "a set", "a formula"}[v.kind]
}

// A set has its members in order.
type set struct {
	size int
	at   func(int) value
}

func listOf(members []value) value {
	return value{kind: setValue, ref: &set{len(members), func(i int) value { return members[i] }}}
}

func (s *set) brief() string {
	const most = 12
	var texts []string
	for i := range min(s.size, most) {
		texts = append(texts, s.at(i).brief())
	}
	if s.size > most {
		texts = append(texts, "…")
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
