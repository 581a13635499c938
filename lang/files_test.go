package lang_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
)

const accented = "// Café\nservice s {\n  initial final state prêt { \"thé vert\" -> prêt cost 2 }\n}\n\n" +
	"task t {\n  require F \"thé vert\"\n}\n"

func codes(list []diag.Diagnostic) string {
	var all []string
	for _, d := range list {
		all = append(all, d.Code)
	}
	return strings.Join(all, " ")
}

func TestEncodings(t *testing.T) {
	want := describe(requireSound(t, load(accented)).Spec)
	for _, test := range []struct {
		codec   encoding.Encoding
		warning string
	}{
		{unicode.UTF8, ""},
		{unicode.UTF8BOM, ""},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), ""},
		{unicode.UTF16(unicode.BigEndian, unicode.UseBOM), ""},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), ""},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), ""},
		{utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), ""},
		{charmap.Windows1252, "legacy-encoding"},
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			name := fmt.Sprintf("%v %q", test.codec, lineEnd)
			encode := func(text string) []byte {
				content, err := test.codec.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", lineEnd)))
				if err != nil {
					t.Fatal(err)
				}
				return content
			}
			untidy := encode(strings.NewReplacer("  ", "\t", " -> ", "\u00a0->\u00a0").Replace(accented))
			p := lang.Load("a.comp", untidy, lang.Options{})
			equal(t, name, describe(p.Spec), want)
			equal(t, name, codes(p.Diagnostics), test.warning)
			equal(t, name, p.Spec.Tasks[0].Span.Position().Line, 6)
			formatted, _ := lang.Format("a.comp", untidy)
			equal(t, name, formatted, encode(accented))
		}
	}
	body, task, _ := strings.Cut(accented, "task")
	equal(t, "decomposed accents and a stray mark", describe(load(norm.NFD.String(body)+"\ufefftask"+task+"\x1a").Spec), want)
}

func TestUndecodable(t *testing.T) {
	for content, want := range map[string]string{
		"\xef\xbb\xbfconst \xe9 = 1": "bad-encoding",
		"\xff\xfea\x00b":             "bad-encoding",
		"\xff\xfea\x00\x00\xd8":      "bad-encoding",
		"const \x81 = 1":             "bad-encoding",
		"PK\x03\x04\x00\x00\x08":     "not-a-spec",
	} {
		_, list := lang.Decode("a.comp", []byte(content))
		equal(t, content, codes(list), want)
		equal(t, content, codes(load(content).Diagnostics), want)
	}
}

// loadAll loads main.comp from files in memory.
func loadAll(files map[string]string) *lang.Program {
	return lang.Load("main.comp", []byte(files["main.comp"]), lang.Options{ReadFile: func(path string) ([]byte, error) {
		if text, ok := files[filepath.ToSlash(path)]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}})
}

func TestImports(t *testing.T) {
	p := requireSound(t, loadAll(map[string]string{
		"main.comp":       `import "my lib/a.comp" import "./bé.comp" service m = t(go) task job { require f }`,
		"my lib/a.comp":   "import \"../be\u0301.comp\" import \"../main.comp\" service a = t(run) task job { require nope }",
		"be\u0301.comp":   `import "my lib/a.comp" template t(x: action) { initial final state i { x -> i } } formula f = F go`,
		"unimported.comp": "!",
	}))
	equal(t, "files", len(p.Files), 3)
	equal(t, "root", p.Files[0].Path, "main.comp")
	equal(t, "model", describe(p.Spec)[2:], []string{"job[a m] []", "F go"})
}

func TestErrorsInImports(t *testing.T) {
	p := loadAll(map[string]string{
		"main.comp": `import "a.comp" const k = 2`,
		"a.comp":    "const k = 1\nconst j = 1 / 0",
	})
	equal(t, "codes", codes(p.Diagnostics), "duplicate-name division-by-zero")
	equal(t, "note", p.Diagnostics[0].Notes[0].Span.File.Path, "a.comp")

	p = loadAll(map[string]string{"main.comp": `import "gone.comp" service s = m(a) task t { require F b }`})
	equal(t, "nothing follows from a missing import", codes(p.Diagnostics), "bad-import")
}

func TestImportsOnDisk(t *testing.T) {
	dir := t.TempDir()
	lib := filepath.Join(dir, "lib.comp")
	if err := os.WriteFile(lib, []byte("const k = 1"), 0o600); err != nil {
		t.Fatal(err)
	}
	if os.Symlink(lib, filepath.Join(dir, "soft.comp")) != nil || os.Link(lib, filepath.Join(dir, "hard.comp")) != nil {
		t.Skip("this file system has no links")
	}
	open := func(text string) *lang.Program {
		return lang.Load(filepath.Join(dir, "main.comp"), []byte(text), lang.Options{})
	}
	p := requireSound(t, open(`import "soft.comp" import "lib.comp" import "hard.comp" import `+lang.Quote(lib)))
	equal(t, "files", len(p.Files), 2)
	equal(t, "folder", open(`import "."`).Diagnostics[0].Message, `cannot import ".": it is a folder`)

	if err := os.Truncate(lib, 16<<20+1); err != nil {
		t.Fatal(err)
	}
	equal(t, "too large", codes(open(`import "lib.comp"`).Diagnostics), "limit-exceeded")
}

func TestRead(t *testing.T) {
	content := make([]byte, 16<<20+1)
	if got, err := lang.Read(bytes.NewReader(content[1:])); err != nil || len(got) != 16<<20 {
		t.Errorf("at the limit: %d bytes, %v", len(got), err)
	}
	if _, err := lang.Read(bytes.NewReader(content)); err == nil {
		t.Error("no error past the limit")
	}
}
