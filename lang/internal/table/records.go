package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/source"
)

const (
	// noSeparator reads a table of one column. It is the ASCII unit separator, which no text has.
	noSeparator = 0x1f
	// literalQuote stands in for a quote inside an unquoted cell. Decoded text never has it.
	literalQuote = "\x00"
)

// A field is one cell of a record.
type field struct {
	extent
	text string
}

// A record is the fields of one line, with the empty ones.
type record []field

// filled counts the fields that are not empty.
func (r record) filled() int {
	count := 0
	for _, f := range r {
		if f.text != "" {
			count++
		}
	}
	return count
}

// A formatError is a place at which the text is no table.
type formatError struct {
	offset  int
	message string
	// pastLimit tells that the text may be sound, but is too large.
	pastLimit bool
}

// eachRecord visits the records in the first size bytes of a file that are not empty, until visit
// returns false. It reuses the record.
func eachRecord(file *source.File, size int, separator byte, visit func(record) bool) *formatError {
	text, failure := standardize(file.Text[:size], separator)
	if failure != nil {
		return failure
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = rune(separator), -1, true
	start := func(index int) int {
		line, column := reader.FieldPos(index)
		return file.Line(line).Start + column - 1
	}
	var fields record
	for {
		values, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			offset := 0
			if parse, ok := errors.AsType[*csv.ParseError](err); ok {
				offset = file.Line(parse.StartLine).Start
			}
			return &formatError{offset: offset, message: "a quote in this row is not closed at the end of its cell; " +
				"inside quotes, write a quote twice"}
		}
		fields = fields[:0]
		for i, value := range values {
			end := int(reader.InputOffset())
			if i+1 < len(values) {
				end = start(i+1) - 1
			}
			fields = append(fields, field{content(file.Text, start(i), end), tidy(value)})
		}
		if fields.filled() > 0 && !visit(fields) {
			return nil
		}
	}
}

// standardize rewrites what people and spreadsheets write but RFC 4180 forbids, and keeps every
// cell at its offset. A lone CR becomes LF, padding moves inside the quotes, and a quote within an
// unquoted cell, as in 5" pipe, is masked. It refuses a record that is too wide to hold in memory.
func standardize(original string, separator byte) ([]byte, *formatError) {
	text := []byte(original)
	isPadding := func(i int) bool { return i < len(text) && text[i] != separator && (text[i] == ' ' || text[i] == '\t') }
	cell, separators := 0, 0
	quoted, blank := false, true
	for i := 0; i < len(text); i++ {
		if text[i] == '\r' && !strings.HasPrefix(original[i:], "\r\n") {
			text[i] = '\n'
		}
		switch c := text[i]; {
		case quoted && strings.HasPrefix(original[i:], `""`):
			i++
		case quoted && c == '"':
			for isPadding(i + 1) {
				text[i], text[i+1] = text[i+1], text[i]
				i++
			}
			quoted = false
		case quoted:
		case c == '\n':
			cell, separators, blank = i+1, 0, true
		case c == separator:
			cell, blank = i+1, true
			separators++
			if separators > limit.TableColumns {
				message := "this row has more than the limit of " + limit.Text(limit.TableColumns) + " columns"
				return nil, &formatError{offset: i, message: message, pastLimit: true}
			}
		case c == '"' && blank:
			text[cell], text[i] = text[i], text[cell]
			quoted, blank = true, false
		case c == '"':
			text[i] = literalQuote[0]
		case !isPadding(i):
			blank = false
		}
	}
	return text, nil
}

// isBlank takes the invisible characters that come with text pasted from elsewhere, and the mark
// with which DOS ends a file.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a' }

// content narrows a field to what is inside its padding and quotes.
func content(text string, start, end int) extent {
	trim := func() {
		end = start + len(strings.TrimRightFunc(text[start:end], isBlank))
		start = end - len(strings.TrimLeftFunc(text[start:end], isBlank))
	}
	quoted := strings.HasPrefix(strings.TrimLeft(text[start:end], " \t"), `"`)
	trim()
	if quoted && end-start >= 2 {
		start, end = start+1, end-1
		trim()
	}
	return extent{int32(start), int32(end)}
}

// tidy turns the value of a field into a name.
func tidy(value string) string {
	value = strings.TrimFunc(strings.ReplaceAll(value, literalQuote, `"`), isBlank)
	if strings.ContainsAny(value, "\r\n") {
		value = strings.Join(strings.Fields(value), " ")
	}
	return norm.NFC.String(value)
}
