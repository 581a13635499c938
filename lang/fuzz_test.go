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
	for _, pattern := range []string{"testdata/*.comp", "testdata/*.txt", "testdata/conformance/*.comp", "testdata/valid/*.comp"} {
		for _, path := range glob(f, pattern) {
			for text := range strings.SplitSeq(read(f, path), "\n---\n") {
				f.Add([]byte(text))
			}
		}
	}
}

// loadAlone keeps the fuzzer's imports off the disk, and its loops short. Every table is the same.
func loadAlone(content []byte) *lang.Program {
	return lang.Load("test.comp", content, lang.Options{MaxWork: 5000, ReadFile: func(path string) ([]byte, error) {
		if strings.HasSuffix(path, ".csv") {
			return []byte("Machine,Job,Unit Price,Minutes,Risk,After\nsaw,cut,2,3,5%,\ntorch,weld,1.5,4,10%,cut\n"), nil
		}
		return nil, fs.ErrNotExist
	}})
}

func checkSpan(t *testing.T, span source.Span) {
	t.Helper()
	if span.File == nil || span.Start < 0 || span.Start > span.End || span.End > len(span.File.Text) {
		t.Fatalf("bad span %d to %d", span.Start, span.End)
	}
}

// checkProgram holds a program to what is promised of any input.
func checkProgram(t *testing.T, content []byte, offsets ...int) {
	finished := false
	defer func() {
		if !finished {
			t.Logf("in this text:\n%s", content)
		}
	}()
	p := loadAlone(content)
	file := p.Files[0]
	for _, d := range p.Diagnostics {
		checkSpan(t, d.Span)
		if d.Message == "this cannot be read" {
			t.Fatalf("the tokens are not repaired")
		}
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
	if !diag.HasErrors(p.Diagnostics) && !p.Unfinished && len(p.Spec.Tasks) != tasks {
		t.Fatalf("%d of %d tasks are kept, with no error", len(p.Spec.Tasks), tasks)
	}
	for _, service := range p.Spec.Services {
		serviceText(service)
	}
	for _, token := range p.Tokens(file) {
		checkSpan(t, token.Span)
		if token.Kind == lang.NameToken && token.Symbol == nil && token.Span.Text() != `""` && len(p.Diagnostics) == 0 {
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
	finished = true
}

func FuzzLoad(f *testing.F) {
	seed(f)
	f.Fuzz(func(t *testing.T, content []byte) {
		checkProgram(t, content, 0, len(content)/3, len(content)/2, len(content))
	})
}

func TestEveryPrefix(t *testing.T) {
	for _, text := range []string{read(t, "testdata/plant.comp"), read(t, "testdata/line.comp")} {
		for i := range len(text) {
			checkProgram(t, []byte(text[:i]), i)
		}
	}
}

// Edits of whole tokens reach further into the checker than a fuzzer's bytes do.
func TestEditedTokens(t *testing.T) {
	var originals [][]string
	for _, path := range []string{"plant.comp", "line.comp", "valid/tables.comp"} {
		originals = append(originals, split(read(t, "testdata/"+path)))
	}
	odd := strings.Fields(`"" "press[1]" 0 .5 0,5 1e9999 and eventually Service exactly end import [] $ " if size cost buffer`)
	for seed := range uint64(900) {
		rng := rand.New(rand.NewPCG(seed, 0))
		tokens := slices.Clone(originals[seed%3])
		words := slices.Concat(odd, tokens)
		for range 1 + rng.IntN(1+int(seed%7)) {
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
