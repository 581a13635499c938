package table

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/compc/lang/source"
)

// The layout is judged from the start of the file.
const (
	sampleBytes   = 256 << 10
	sampleRecords = 100
)

// separators are the candidates. The one that is least likely to stand in a cell comes first, and
// wins a tie.
const separators = "\t;,"

// separatorLine is Excel's way to state the separator.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([\t!#-/:-@^|~])"?[ \t,;]*(?:[\r\n]|$)`)

// A layout tells how a file is split, and which record is the header.
type layout struct {
	separator byte
	// header is the offset of the header's first field.
	header int32
	// misfit weighs the records of the sample that this reading does not explain.
	misfit int
}

// findLayout returns the reading that fits best. If none has a header, the first record is taken.
func findLayout(file *source.File) layout {
	candidates, from := separators+string(rune(noSeparator)), 0
	if match := separatorLine.FindStringSubmatch(file.Text); match != nil {
		candidates, from = match[1], file.Line(1).End
	}
	best := layout{separator: candidates[len(candidates)-1], header: int32(from), misfit: math.MaxInt}
	for _, separator := range []byte(candidates) {
		if l, ok := tryLayout(file, from, separator); ok && l.misfit < best.misfit {
			best = l
		}
	}
	return best
}

func tryLayout(file *source.File, from int, separator byte) (layout, bool) {
	// A title is common. A row that does not fit its header is not.
	const titleWeight, rowWeight = 1, 3
	var sample []record
	failure := eachRecord(file, min(len(file.Text), sampleBytes), separator, func(r record) bool {
		if int(r[0].start) >= from {
			sample = append(sample, slices.Clone(r))
		}
		return len(sample) < sampleRecords
	})
	if failure != nil && failure.pastLimit {
		// So many separators leave no doubt. Reading the rows reports the limit.
		return layout{separator: separator, header: int32(from)}, true
	}
	index, ok := findHeader(file, sample, separator)
	if !ok {
		return layout{}, false
	}
	header := sample[index]
	l := layout{separator: separator, header: header[0].start, misfit: index * titleWeight}
	for _, r := range sample[index:] {
		tooLong := len(r) > len(header) && r[len(header):].filled() > 0
		unsplit := len(r) == 1 && !r[0].quoted(file) && strings.ContainsAny(r[0].text, separators)
		if tooLong || unsplit {
			l.misfit += rowWeight
		}
	}
	// The end of the sample may cut a quoted cell, which is no fault of the reading.
	if failure != nil && (len(file.Text) <= sampleBytes || failure.offset < sampleBytes/2) {
		l.misfit += rowWeight * (sampleRecords - len(sample))
	}
	return l, true
}

func (f field) quoted(file *source.File) bool {
	return strings.HasSuffix(strings.TrimRight(file.Text[:f.start], " "), `"`)
}

// findHeader returns the index of the first record that names the columns which most of the later
// ones fill. It fails if the separator gives no such record.
func findHeader(file *source.File, sample []record, separator byte) (int, bool) {
	if !slices.ContainsFunc(sample, func(r record) bool { return r.filled() > 1 }) {
		index := loneHeader(file, sample)
		return index, len(sample) > 0 && (separator == noSeparator || len(sample[index]) > 1)
	}
	margin := math.MaxInt
	for _, r := range sample {
		margin = min(margin, r.firstFilled())
	}
	for i, r := range sample {
		if r[min(margin+1, len(r)):].filled() == 0 || !r.heads(sample[i+1:], margin) {
			continue
		}
		// A column of notes with no name makes the first row look like a better header than the true one.
		if i > 0 && r.numbers() > 0 && sample[i-1].filled() > 1 && sample[i-1].numbers() == 0 {
			return i - 1, true
		}
		return i, r.numbers() < r.filled() || r[margin].text == ""
	}
	return 0, false
}

// loneHeader returns the index of the header of one column. Titles are as wide as it is, so only a
// comment's mark, a code fence or an empty line after them tells them apart.
func loneHeader(file *source.File, sample []record) int {
	line := func(r record) int { return file.Position(int(r[0].start)).Line }
	index := 0
	for index+1 < len(sample) && sample[index].isRemark() {
		index++
	}
	if index+2 < len(sample) && line(sample[index+1]) > line(sample[index])+1 &&
		line(sample[index+2]) == line(sample[index+1])+1 && sample[index+1].numbers() == 0 {
		index++
	}
	return index
}

const codeFence = "```"

func (r record) isRemark() bool {
	return strings.HasPrefix(r[0].text, "# ") || strings.HasPrefix(r[0].text, codeFence)
}

// heads reports whether at least half of the rows have no cell in a column that r leaves unnamed.
// The first column needs no name, since it may hold the rows' labels.
func (r record) heads(rows []record, margin int) bool {
	fitting := 0
	for _, row := range rows {
		fits := true
		for i := margin + 1; i < len(row) && fits; i++ {
			fits = row[i].text == "" || i < len(r) && r[i].text != ""
		}
		if fits {
			fitting++
		}
	}
	return 2*fitting >= len(rows)
}

func (r record) firstFilled() int {
	return slices.IndexFunc(r, func(f field) bool { return f.text != "" })
}

// numbers counts the fields that are written as numbers.
func (r record) numbers() int {
	count := 0
	for _, f := range r {
		if _, ok := scanNumeral(f.text); ok {
			count++
		}
	}
	return count
}
