package format

import (
	"unicode/utf8"

	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

func hugsLeft(kind scan.Kind) bool {
	return kind == scan.Comma || kind == scan.Colon || kind == scan.RParen || kind == scan.LBracket || kind == scan.RBracket
}

// spaceBefore reports whether a space sets a token off from the one before it on a line.
func (p *printer) spaceBefore(token int) bool {
	previous, kind := p.Tokens[token-1].Kind, p.Tokens[token].Kind
	switch {
	case hugsLeft(kind), previous == scan.LParen, previous == scan.LBracket, previous == scan.Not:
		return false
	case kind == scan.LParen && (previous == scan.Name || previous.IsTemporalPrefix()):
		return false
	}
	return previous != scan.Minus || p.isInfix(token-1)
}

func (p *printer) isInfix(token int) bool {
	return syntax.Level(p.Tokens[token].Kind) > 0 && p.Tokens[token-1].Kind.EndsOperand()
}

// measure returns the width of some tokens on one line.
func (p *printer) measure(first, last int) int {
	total := 0
	for token := first; token <= last; token++ {
		if total += utf8.RuneCountInString(p.Text(token)); token > first && p.spaceBefore(token) {
			total++
		}
	}
	return total
}

// wrap returns the tokens of a long statement that start lines, with their indentation. Each
// operand of the loosest operator gets a line, and a line that is still too long is filled.
func (p *printer) wrap(s syntax.Statement, indent int) map[int]int {
	if indent+p.measure(s.First, s.Last) <= width {
		return nil
	}
	wraps := map[int]int{}
	splits := p.splits(s)
	fillIndent := indent + step
	if len(splits) > 0 {
		fillIndent += step
	}
	first, column := s.First, indent
	for _, next := range splits {
		p.fill(wraps, first, next-1, column, fillIndent)
		first, column = next, indent+step
		wraps[first] = column
	}
	p.fill(wraps, first, s.Last, column, fillIndent)
	return wraps
}

// splits returns the loosest logical operators outside parentheses, or a transition's bars and cost.
func (p *printer) splits(s syntax.Statement) []int {
	var tokens []int
	depth, loosest := 0, syntax.Level(scan.Until)
	for token := s.First + 1; token <= s.Last; token++ {
		kind := p.Tokens[token].Kind
		switch level := syntax.Level(kind); {
		case kind == scan.LParen:
			depth++
		case kind == scan.RParen:
			depth--
		case s.Kind == scan.Arrow:
			if kind == scan.Or || kind == scan.Cost && len(tokens) > 0 {
				tokens = append(tokens, token)
			}
		case depth == 0 && level > 0 && level < loosest:
			tokens, loosest = append(tokens[:0], token), level
		case depth == 0 && level == loosest:
			tokens = append(tokens, token)
		}
	}
	return tokens
}

// fill breaks a run of tokens into full lines: before operators, and after commas where what stands
// between two operators is too long for a line of its own.
func (p *printer) fill(wraps map[int]int, first, last, column, indent int) {
	place := func(start, end int) {
		size := p.measure(start, end)
		if start > first {
			if column++; column+size > width {
				wraps[start], column = indent, indent
			}
		}
		column += size
	}
	for start, end := first, first; start <= last; start, end = end+1, end+1 {
		for end < last && !p.isInfix(end+1) {
			end++
		}
		room := width - indent
		if start == first {
			room = width - column
		}
		if p.measure(start, end) > room {
			for token := start; token < end; token++ {
				if p.Tokens[token].Kind == scan.Comma {
					place(start, token)
					start = token + 1
				}
			}
		}
		place(start, end)
	}
}

// Line returns some tokens on one line, without comments. It cuts a long one short.
func Line(file *syntax.File, r syntax.Range) string {
	const most = 1000
	p := printer{File: file}
	for token := r.First; token <= r.Last; token++ {
		if p.out.Len() > most {
			p.out.WriteString(" …")
			break
		}
		if token > r.First && p.spaceBefore(token) {
			p.out.WriteByte(' ')
		}
		p.out.WriteString(p.Text(token))
	}
	return p.out.String()
}
