package syntax

import "encoding/binary"

// A shape is the entries that the grammar cannot tell apart.
type shape struct {
	key     string
	entries []int32
	// kept is set if the memo is to keep parsed, participle's tree for them, which then never changes.
	kept   bool
	parsed any
}

// A Memo hands the parses of shapes from one version of a program to the next. It keeps only those
// that its own version has. A nil Memo keeps none.
type Memo struct{ earlier, current map[string]any }

// Next returns the memo for a later version. It only reads m.
func (m *Memo) Next() *Memo {
	next := &Memo{current: map[string]any{}}
	if m != nil {
		next.earlier = m.current
	}
	return next
}

// keeps reports whether a shape is worth its memory, which is some hundred bytes a token.
func (m *Memo) keeps(key string, index int) bool {
	const longestKey, most = 400, 5000
	return m != nil && len(key) <= longestKey && len(m.current)+index < most
}

func (m *Memo) keep(shapes []shape) {
	for _, s := range shapes {
		if s.kept && s.parsed != nil {
			m.current[s.key] = s.parsed
		}
	}
}

// shapes groups the entries.
func (b *builder) shapes() []shape {
	var shapes []shape
	var key []byte
	var tokens []int32
	index := map[string]int{}
	for i := range b.outline.entries {
		e := &b.outline.entries[i]
		key, tokens = binary.AppendUvarint(key[:0], uint64(e.rule.order)), b.outline.tokens(tokens[:0], e)
		for _, token := range tokens {
			key = append(key, byte(b.Tokens[token].Kind), byte(b.class(int(token))))
		}
		at, known := index[string(key)]
		if !known {
			s := shape{key: string(key)}
			if b.memo.keeps(s.key, len(shapes)) {
				s.kept, s.parsed = true, b.memo.earlier[s.key]
			}
			at, index[s.key], shapes = len(shapes), len(shapes), append(shapes, s)
		}
		shapes[at].entries = append(shapes[at].entries, int32(i))
	}
	return shapes
}
