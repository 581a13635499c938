package syntax

import (
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/spell"
)

// operatorWords are what people write for operators, in lower case.
var operatorWords = map[string]scan.Kind{
	"not": scan.Not, "and": scan.And, "or": scan.Or, "implies": scan.Arrow, "iff": scan.Iff,
	"next": scan.Next, "weak_next": scan.WeakNext, "eventually": scan.Eventually, "finally": scan.Eventually,
	"always": scan.Always, "globally": scan.Always,
	"until": scan.Until, "weak_until": scan.WeakUntil, "unless": scan.WeakUntil, "release": scan.Release,
	"x": scan.Next, "wx": scan.WeakNext, "f": scan.Eventually, "g": scan.Always,
	"u": scan.Until, "w": scan.WeakUntil, "r": scan.Release,
	"to": scan.Through,
}

// otherKeywords are what people write for keywords, beyond misspelling them.
var otherKeywords = map[string][]string{"if": {"when", "where"}, "where": {"when"}, "when": {"where"}}

// otherSymbols are what a symbol may be meant as.
var otherSymbols = map[string][]scan.Kind{
	"=": {scan.Equal, scan.Colon}, "==": {scan.Assign}, ":": {scan.Assign}, ",": {scan.Or},
}

// PrefixOperator returns the prefix operator that a word such as "eventually" stands for.
func PrefixOperator(word string) (scan.Kind, bool) {
	kind := operatorWords[strings.ToLower(word)]
	return kind, prefixLevels[kind] > 0
}

// SplitOperators takes the letters X, F and G off the front of a word such as GFwork, and returns
// them with spaces between, and the rest.
func SplitOperators(word string) (operators, rest string) {
	rest = strings.TrimLeft(word, "XFG")
	return strings.Join(strings.Split(word[:len(word)-len(rest)], ""), " "), rest
}

// A guess is what a token may have been meant as.
type guess struct {
	token int
	// class is the one meant, or EOF if the token is one too many.
	class class
	// joins counts the tokens after it that are part of the same mistake.
	joins int
	// proof counts the tokens after it that must then fit.
	proof  int
	report func(guess)
}

// mend looks for a near miss at or shortly before the token that does not fit. Of the guesses that
// get past that token, it takes the first that gets furthest. It reports whether there was one.
func (r *repairer) mend() bool {
	const back, ahead = 2, 6
	// A lookahead may have seen the tokens that are guessed at, so trials start before them.
	from := max(r.earliest(), r.pos-back-2)
	var best guess
	furthest := r.pos
	for token := max(from, r.pos-back); token <= r.pos; token++ {
		for _, g := range r.guesses(r.history[token%memory], token) {
			undo := r.try(g)
			reached := r.reach(r.history[from%memory], from, r.pos+ahead)
			undo()
			if reached > max(furthest, g.token+g.joins+g.proof) {
				best, furthest = g, reached
			}
		}
	}
	if best.report == nil {
		return false
	}
	best.report(best)
	r.try(best)
	r.rewind(from)
	return true
}

// try applies a guess, and returns what undoes it.
func (r *repairer) try(g guess) (undo func()) {
	tokens := r.Tokens[g.token : g.token+g.joins+1]
	saved := append([]scan.Token(nil), tokens...)
	for i := range tokens {
		tokens[i].Flags = scan.Skipped
	}
	switch {
	case isWord(g.class):
		tokens[0].Flags, r.meant[g.token] = 0, g.class.String()
	case g.class == class(scan.Name):
		tokens[0].Flags, tokens[0].Kind, r.meant[g.token] = 0, scan.Name, scan.InQuotes(r.NameAt(g.token).Text)
	case g.class != class(scan.EOF):
		tokens[0].Flags, tokens[0].Kind = 0, scan.Kind(g.class)
	}
	return func() {
		copy(tokens, saved)
		delete(r.meant, g.token)
	}
}

// guesses returns what a token may be meant as in a state, the likeliest first.
func (r *repairer) guesses(s state, token int) []guess {
	t := r.Tokens[token]
	if _, guessed := r.meant[token]; guessed || t.Has(scan.Skipped) || t.Kind == scan.EOF {
		return nil
	}
	var list []guess
	add := func(c class, joins, proof int, report func(guess)) {
		list = append(list, guess{token, c, joins, proof, report})
	}
	next := r.Tokens[token+1].Kind
	switch kind, _ := scan.Keyword(r.Text(token)); {
	case r.isDecimalComma(token):
		add(class(scan.BadNumber), 2, 0, r.decimalComma)
	case t.Kind == scan.Empty:
		add(class(scan.Name), 0, 0, func(guess) { r.errorf(report.InvalidName, token, EmptyName) })
	case t.Kind == scan.LBracket && next == scan.RBracket:
		add(class(scan.Always), 1, 1, r.respell)
	case t.Kind == scan.Comma && s.complete(),
		(t.Kind == scan.Colon || t.Kind == scan.Assign) && !s.complete() && s.fits(scan.Number) && r.Tokens[token-1].Kind != t.Kind:
		add(class(scan.EOF), 0, 1, r.drop)
	case kind == t.Kind:
		if role, ok := r.mayBeName(s, token); ok {
			proof := 1
			// A name after it would fit merely as the start of a transition.
			if next == scan.Name && !r.Tokens[token+1].StartsLine {
				proof = 3
			}
			add(class(scan.Name), 0, proof, func(g guess) { r.reserved(g, role) })
		}
	case t.Kind == scan.Name:
		if operator := operatorWords[strings.ToLower(r.Text(token))]; operator != scan.EOF {
			add(class(operator), 0, 1, r.respell)
		}
		list = append(list, r.keywordGuesses(s, token)...)
	}
	for _, other := range otherSymbols[r.Text(token)] {
		if after, ok := s.probe(class(other)); ok && (t.Kind != scan.Comma || after.at.name == "") {
			add(class(other), 0, 1, r.respell)
		}
	}
	return list
}

// mayBeName reports whether a reserved word is likely meant as a name, and in what role.
func (r *repairer) mayBeName(s state, token int) (Role, bool) {
	t := r.Tokens[token]
	after, ok := s.probe(class(scan.Name))
	switch {
	case !ok:
		return "", false
	case t.StartsLine && after.start == -1:
		return after.role(), true
	}
	// At the start of a line, a statement's keyword more likely ends an unfinished statement.
	return after.role(), token == r.pos && (!t.StartsLine || !t.Kind.Separates())
}

// EmptyName is the error for "" where a name is needed.
const EmptyName = "a name cannot be empty"

// keywordGuesses returns the keywords that fit, and that a name may be meant as.
func (r *repairer) keywordGuesses(s state, token int) []guess {
	if misplaced[r.Text(token)] != "" {
		return nil
	}
	var words []string
	proofs := map[string]int{}
	for _, o := range s.options() {
		if !scan.IsWord(o.String()) || o.at.name != "" && !isWord(o.class) {
			continue
		}
		words, proofs[o.String()] = append(words, o.String()), 1
		// Prose has words such as "the ask", with nothing of a statement after them.
		if o.startsStatement() {
			proofs[o.String()] = 2
		}
	}
	nearest, _ := spell.Nearest(r.Text(token), words)
	var list []guess
	for _, word := range append([]string{nearest}, otherKeywords[r.Text(token)]...) {
		if proofs[word] > 0 {
			list = append(list, guess{token, language().classes[word], 0, proofs[word], r.respell})
		}
	}
	return list
}

// resumesMisspelt reports whether a line starts with a statement whose keyword is misspelt.
func (r *repairer) resumesMisspelt(s state, token int) bool {
	if t := r.Tokens[token]; t.Kind != scan.Name || !t.StartsLine || token == r.pos {
		return false
	}
	for _, g := range r.keywordGuesses(s, token) {
		undo := r.try(g)
		ok := r.resumes(s, token) && r.reach(s, token, token+g.proof+1) > token+g.proof
		undo()
		if ok {
			return true
		}
	}
	return false
}

func (r *repairer) respell(g guess) {
	entry := r.errorf(report.Misspelling, g.token, "")
	entry.Span = r.Span(Range{g.token, g.token + g.joins})
	entry.Message = "write " + report.Show(g.class.String()) + " instead of " + report.Show(entry.Span.Text())
	if strings.EqualFold(entry.Span.Text(), g.class.String()) {
		entry.Message += "; case matters"
	}
	entry.Replace(scan.SetApart(entry.Span, g.class.String()))
}

func (r *repairer) drop(g guess) {
	entry := r.errorf(report.Misspelling, g.token, "no %s is needed here", r.show(g.token))
	entry.Replace(scan.SetApart(entry.Span, ""))
}

// Reserved returns the error for a reserved word that is used as a name.
func Reserved(word string) string {
	return report.Show(word) + " is a reserved word; as a name it is written " + scan.InQuotes(word)
}

func (r *repairer) reserved(g guess, role Role) {
	word := r.Text(g.token)
	if role == AsAmount && word == scan.Cost.String() {
		r.errorf(report.Syntax, g.token, "the cost comes first, and without a comma, as in `cost 2, time 30`")
		return
	}
	r.errorf(report.ReservedWord, g.token, "%s", Reserved(word)).Replace(scan.InQuotes(word))
}

// isDecimalComma reports whether a token starts a number such as 0,5.
func (r *repairer) isDecimalComma(token int) bool {
	t := r.Tokens[token:]
	return len(t) > 3 && t[0].Kind == scan.Number && t[1].Kind == scan.Comma && t[2].Kind == scan.Number &&
		t[0].End == t[1].Start && t[1].End == t[2].Start
}

func (r *repairer) decimalComma(g guess) {
	whole, fraction := r.Text(g.token), r.Text(g.token+2)
	entry := r.errorf(report.InvalidNumber, g.token, "a number has a decimal point and no commas")
	entry.Span = r.Span(Range{g.token, g.token + 2})
	const group = 3
	var readings []string
	if !strings.Contains(entry.Span.Text(), ".") {
		readings = append(readings, whole+"."+fraction)
	}
	if len(whole) <= group && whole[0] != '0' && len(strings.Split(fraction, ".")[0]) == group {
		readings = append(readings, whole+fraction)
	}
	if len(readings) > 0 {
		entry.Message += ": write " + report.Either(showAll(readings))
	}
	for _, reading := range readings {
		entry.Replace(reading)
	}
}
