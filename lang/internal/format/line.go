package format

import (
	"unicode/utf8"

	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

func (p *printer) hugsLeft(token int) bool {
	switch t := p.Tokens[token]; t.Kind {
	case scan.Comma, scan.Colon, scan.RParen, scan.RBracket, scan.Dot, scan.Through:
		return true
	case scan.LParen, scan.LBracket:
		return !t.Has(scan.StartsOperand)
	}
	return false
}

// spaceBefore reports whether a space sets a token off from the one before it on a line.
func (p *printer) spaceBefore(token int) bool {
	switch previous := p.Tokens[token-1]; previous.Kind {
	case scan.LParen, scan.LBracket, scan.Not, scan.Dot, scan.Through:
		return false
	case scan.Minus:
		return previous.Has(scan.Infix)
	default:
		return !p.hugsLeft(token) && (p.Tokens[token].Kind != scan.LParen || !previous.Kind.IsTemporalPrefix())
	}
}

// breaksBefore reports whether a line may start with a token in the middle of a statement.
func (p *printer) breaksBefore(token int) bool {
	switch t := p.Tokens[token]; t.Kind {
	case scan.Arrow, scan.Or:
		return true
	case scan.Name:
		return t.Has(scan.Contextual) && p.Text(token) == "where"
	default:
		return t.Has(scan.Infix) && t.Kind != scan.Through && !t.Kind.IsComparison()
	}
}

// measure returns the width of some tokens on one line.
func (p *printer) measure(first, last int) int {
	total := 0
	for token := first; token <= last; token++ {
		total += utf8.RuneCountInString(p.Text(token))
		if token > first && p.spaceBefore(token) {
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

// splits returns the tokens at which a long statement is broken first.
func (p *printer) splits(s syntax.Statement) []int {
	switch node := s.Node.(type) {
	case *syntax.Offer:
		if node.Transition != nil {
			return transitionSplits(node.Transition)
		}
	case *syntax.Decl:
		if node.Service != nil && node.Service.Body == nil && node.Service.Family != nil {
			return []int{node.Service.Template.Token}
		}
	}
	return p.loosestOperators(s.Range)
}

// transitionSplits returns the arrow after a guard, the bars and the cost.
func transitionSplits(t *syntax.Transition) []int {
	var tokens []int
	for i, outcome := range t.Outcomes {
		if i > 0 || t.Guard.Term != nil {
			tokens = append(tokens, outcome.First-1)
		}
	}
	if t.Cost.Term != nil && len(tokens) > 0 {
		tokens = append(tokens, t.Cost.Term.First-1)
	}
	return tokens
}

// loosestOperators returns the loosest logical operators outside brackets.
func (p *printer) loosestOperators(r syntax.Range) []int {
	var tokens []int
	depth, loosest := 0, syntax.Level(scan.Until)
	for token := r.First + 1; token <= r.Last; token++ {
		kind := p.Tokens[token].Kind
		switch level := syntax.Level(kind); {
		case kind == scan.LParen, kind == scan.LBracket:
			depth++
		case kind == scan.RParen, kind == scan.RBracket:
			depth--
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
			column++
			if column+size > width {
				wraps[start], column = indent, indent
			}
		}
		column += size
	}
	for start, end := first, first; start <= last; start, end = end+1, end+1 {
		for end < last && !p.breaksBefore(end+1) {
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
	return Substituted(file, r, func(token int) (string, int) { return file.Text(token), token })
}

// Substituted is Line with other text for some tokens. replace returns that for a token, and the last
// token that it stands for.
func Substituted(file *syntax.File, r syntax.Range, replace func(token int) (text string, last int)) string {
	const most = 1000
	p := printer{File: file}
	for token := r.First; token <= r.Last; token++ {
		if p.Tokens[token].Has(scan.Missing) {
			continue
		}
		if p.out.Len() > most {
			p.out.WriteString(" …")
			break
		}
		if token > r.First && p.spaceBefore(token) {
			p.out.WriteByte(' ')
		}
		var text string
		text, token = replace(token)
		p.out.WriteString(text)
	}
	return p.out.String()
}
