package lang_test

import (
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

func seed(f *testing.F) {
	for _, pattern := range []string{"testdata/*.comp", "testdata/*.txt", "testdata/conformance/*.comp"} {
		for _, path := range glob(f, pattern) {
			for text := range strings.SplitSeq(read(f, path), "\n---\n") {
				f.Add([]byte(text))
			}
		}
	}
}

// loadAlone keeps the fuzzer's imports off the disk.
func loadAlone(content []byte) *lang.Program {
	return lang.Load("test.comp", content, lang.Options{ReadFile: func(string) ([]byte, error) { return nil, fs.ErrNotExist }})
}

func checkSpan(t *testing.T, span source.Span) {
	t.Helper()
	if span.File == nil || span.Start < 0 || span.Start > span.End || span.End > len(span.File.Text) {
		t.Fatalf("bad span %d to %d", span.Start, span.End)
	}
}

// checkProgram holds a program to what is promised of any input.
func checkProgram(t *testing.T, content []byte, offsets ...int) {
	p := loadAlone(content)
	file := p.Files[0]
	for _, d := range p.Diagnostics {
		checkSpan(t, d.Span)
		for _, fix := range d.Fixes {
			for _, edit := range fix.Edits {
				checkSpan(t, edit.Span)
			}
		}
	}
	tasks := 0
	for _, symbol := range p.Symbols(file) {
		checkSpan(t, symbol.Span)
		if symbol.Kind == lang.TaskSymbol {
			tasks++
		}
	}
	if !diag.HasErrors(p.Diagnostics) && len(p.Spec.Tasks) != tasks {
		t.Fatalf("%d of %d tasks are kept, with no error", len(p.Spec.Tasks), tasks)
	}
	for _, service := range p.Spec.Services {
		serviceText(service)
	}
	for _, token := range p.Tokens(file) {
		checkSpan(t, token.Span)
		if token.Kind == lang.NameToken && token.Symbol == nil && len(p.Diagnostics) == 0 {
			t.Fatalf("the checker knows %s, and the index does not", token.Span.Text())
		}
	}
	p.Folds(file)
	p.Requires(file)
	for _, offset := range offsets {
		offset = min(offset, len(file.Text))
		checkSpan(t, p.CompletionAt(file, offset).Span)
		p.CallAt(file, offset)
		if occurrence, ok := p.OccurrenceAt(file, offset); ok {
			_, _ = p.Rename(occurrence.Symbol, "a")
		}
	}
}

func FuzzLoad(f *testing.F) {
	seed(f)
	f.Fuzz(func(t *testing.T, content []byte) {
		checkProgram(t, content, 0, len(content)/3, len(content)/2, len(content))
	})
}

func TestEveryPrefix(t *testing.T) {
	text := read(t, "testdata/plant.comp")
	for i := range len(text) {
		checkProgram(t, []byte(text[:i]), i)
	}
}

// Edits of whole tokens reach further into the checker than a fuzzer's bytes do.
func TestEditedTokens(t *testing.T) {
	original := split(read(t, "testdata/plant.comp"))
	words := append(strings.Fields(`"" "press[1]" 0 .5 0,5 1e9999 and eventually Service exactly end import [] $ "`), original...)
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		tokens := slices.Clone(original)
		for range 1 + rng.IntN(6) {
			at := rng.IntN(len(tokens))
			tokens = slices.Delete(tokens, at, min(at+rng.IntN(3), len(tokens)))
			if rng.IntN(3) > 0 {
				tokens = slices.Insert(tokens, at, words[rng.IntN(len(words))])
			}
		}
		text := respace(rng, tokens, []string{" ", " ", "\n"}, 0)
		checkProgram(t, []byte(text), rng.Perm(len(text))[:10]...)
	}
}

func FuzzFormat(f *testing.F) {
	seed(f)
	f.Fuzz(func(t *testing.T, before []byte) {
		once, list := lang.Format("test.comp", before)
		if (once == nil) != diag.HasErrors(list) {
			t.Fatalf("got %q and %v", once, list)
		}
		if once == nil {
			return
		}
		twice, _ := lang.Format("test.comp", once)
		equal(t, "second pass", string(twice), string(once))
		p, q := loadAlone(before), loadAlone(once)
		equal(t, "tokens and comments", content(q.Files[0].Text), content(p.Files[0].Text))
		equal(t, "errors", codes(errorsOf(q)), codes(errorsOf(p)))
	})
}
