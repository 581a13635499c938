package syntax

import (
	"slices"
	"strings"
)

// Doc returns the comments right above a token, without their markers.
func (f *File) Doc(token int) string {
	floor := int32(0)
	if token > 0 {
		floor = f.Tokens[token-1].End
	}
	end := f.FirstComment(int(f.Tokens[token].Start))
	first, below := end, f.Tokens[token]
	for i := end - 1; i >= 0 && below.Breaks < 2 && f.Comments[i].Start >= floor; i-- {
		// A comment on the line of the token before belongs to that one.
		below = f.Comments[i]
		if below.StartsLine {
			first = i
		}
	}
	var lines []string
	for _, comment := range f.Comments[first:end] {
		lines = append(lines, commentLines(f.Source.Text[comment.Start:comment.End])...)
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Lines splits text at line ends of any kind.
func Lines(text string) []string { return strings.Split(lineEnds.Replace(text), "\n") }

func commentLines(comment string) []string {
	body, isBlock := strings.CutPrefix(comment, "/*")
	if !isBlock {
		return []string{strings.TrimRight(strings.TrimPrefix(strings.TrimLeft(comment, "/#"), " "), " \t")}
	}
	lines := Lines(strings.Trim(strings.TrimSuffix(body, "*/"), "*"))
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	// A column of stars down the left side is decoration.
	if !slices.ContainsFunc(lines[1:], func(line string) bool { return line != "" && line[0] != '*' }) {
		for i := 1; i < len(lines); i++ {
			lines[i] = strings.TrimPrefix(strings.TrimPrefix(lines[i], "*"), " ")
		}
	}
	return lines
}
