package syntax

import (
	"slices"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/scan"
)

// A landing is a state at which reading can resume, with the tokens that are missing before it.
type landing struct {
	state   state
	missing []class
}

// landings returns the ends of statements and headers on the shortest way to the end of the file.
func landings(s state) []landing {
	var list []landing
	var missing []class
	for {
		if s.brackets == 0 && (s.complete() || s.fits(scan.LBrace)) {
			list = append(list, landing{s, missing})
		}
		next, c := s.onward()
		if c == class(scan.EOF) {
			return list
		}
		s, missing = next, append(missing, c)
	}
}

// resumes reports whether a statement or a brace starts at a token. A name, or a word in the middle
// of a line, must be borne out by the tokens after it.
func (r *repairer) resumes(s state, token int) bool {
	t := r.Tokens[token]
	next, ok := s.step(r.File, token)
	if !ok || int(next.start) != token {
		return ok && t.Kind == scan.EOF
	}
	const short, long = 2, 4
	switch {
	case t.Kind == scan.LBrace, t.Kind == scan.RBrace, t.Kind != scan.Name && t.StartsLine:
		return true
	case t.Kind != scan.Name || t.StartsLine:
		return r.reach(s, token, token+short) == token+short
	}
	before := r.Tokens[max(token-1, 0)].Kind
	return (before.EndsOperand() || before.Separates()) && r.reach(s, token, token+long) == token+long
}

// skip marks a statement that starts at first as damaged, and moves on to where reading can resume.
func (r *repairer) skip(first int, stray bool) {
	options, depth := landings(r.state), 0
	outermost := options[len(options)-1:]
	for token := r.pos; ; token++ {
		kind, candidates := r.Tokens[token].Kind, options
		switch {
		case r.Tokens[token].Has(scan.Skipped), stray && token == r.pos, stray && kind == scan.LBrace, depth > 0 && !kind.Separates():
			candidates = nil
		case token == r.pos && kind == scan.Name && !r.Tokens[token].StartsLine && !r.state.complete():
			candidates = nil
		case depth > 0:
			candidates = outermost
		}
		for _, l := range candidates {
			if !r.resumes(l.state, token) && !r.resumesMisspelt(l.state, token) {
				continue
			}
			if token == r.pos && !r.Tokens[token].StartsLine {
				r.blamed = token
			}
			r.flag(Range{r.pos, token - 1}, scan.Skipped)
			r.flag(Range{first, token - 1}, scan.Damaged)
			for i := first; i < token; i++ {
				r.Tokens[i].Flags &^= scan.StartsStatement
			}
			r.Tokens[first].Flags |= scan.StartsStatement
			r.skippedOpen += depth
			r.land(l, token)
			return
		}
		switch kind {
		case scan.LBrace:
			depth++
		case scan.RBrace:
			depth = max(depth-1, 0)
		}
	}
}

// land resumes at a token.
func (r *repairer) land(l landing, token int) {
	for _, c := range l.missing {
		flags := scan.Missing | scan.Damaged
		if isBrace(c) {
			flags, r.unbalanced = scan.Missing|scan.StartsStatement, true
		}
		r.missing = append(r.missing, insertion{token, c, flags})
	}
	r.state, r.pos, r.floor = l.state, token, token
	r.state.start = int32(max(token-1, 0))
}

func isBrace(c class) bool { return c == class(scan.LBrace) || c == class(scan.RBrace) }

// mendBraces goes on if a missing or a stray brace is all that stands in the way.
func (r *repairer) mendBraces() bool {
	for _, l := range landings(r.state) {
		opens := slices.Contains(l.missing, class(scan.LBrace))
		if slices.ContainsFunc(l.missing, func(c class) bool { return !isBrace(c) }) || opens && len(l.missing) > 1 {
			break
		}
		if len(l.missing) > 0 && r.resumes(l.state, r.pos) {
			r.missingBrace(opens)
			r.land(l, r.pos)
			return true
		}
	}
	if opened, ok := r.state.probe(class(scan.LBrace)); ok && opened.braces <= limit.Blocks && r.belongs(opened) {
		r.missingBrace(true)
		r.land(landing{opened, []class{class(scan.LBrace)}}, r.pos)
		return true
	}
	brace := r.previous(r.pos)
	if brace < r.earliest() || r.Tokens[brace].Kind != scan.RBrace {
		return false
	}
	inside := r.history[brace%memory]
	if r.Tokens[r.pos].Kind == scan.RBrace || !r.belongs(inside) {
		return false
	}
	r.outside(inside, brace)
	r.Tokens[brace].Flags |= scan.Skipped
	r.state, r.floor = inside, r.pos
	return true
}

// belongs reports whether the statement at the token fits a block, and so does the start of its own.
func (r *repairer) belongs(s state) bool {
	end := r.pos + 1
	for end < min(r.pos+memory, len(r.Tokens)-1) && !r.Tokens[end].Kind.Separates() {
		end++
	}
	opens := end < len(r.Tokens) && r.Tokens[end].Kind == scan.LBrace && r.Tokens[r.pos].Kind == scan.Name
	return r.resumes(s, r.pos) && (!opens || r.reach(s, r.pos, end+2) != end+1)
}
