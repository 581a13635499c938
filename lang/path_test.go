package lang_test

import (
	"os"
	"path/filepath"
	"testing"

	"example.com/compc/lang"
)

func TestParentOfLinkedFolder(t *testing.T) {
	dir := t.TempDir()
	for path, text := range map[string]string{
		"real/lib.comp":    "service right { initial final state i { go -> i } }",
		"real/plans/.keep": "",
		"work/lib.comp":    "service wrong { initial final state i { go -> i } }",
	} {
		path = filepath.Join(dir, path)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if os.Symlink("../real/plans", filepath.Join(dir, "work/plans")) != nil {
		t.Skip("this file system has no links")
	}
	for _, test := range []struct{ folder, root, text, want string }{
		{".", "work/plans/m.comp", `import "../lib.comp"`, "right"},
		{".", "work/m.comp", `import "plans/../lib.comp"`, "right"},
		{".", "work/plans/../m.comp", `import "lib.comp"`, "right"},
		{".", "work/plans/m.comp", `import "./../../real/lib.comp"`, "right"},
		{".", "real/m.comp", `import "missing/../lib.comp"`, "right"},
		{".", dir + "/work/plans/m.comp", `import "../lib.comp"`, "right"},
		{"work/plans", "m.comp", `import "../lib.comp" import ` + lang.Quote(dir+"/work/lib.comp"), "rightwrong"},
	} {
		t.Chdir(filepath.Join(dir, test.folder))
		got := ""
		for _, service := range lang.Load(test.root, []byte(test.text), lang.Options{}).Spec.Services {
			got += service.Name
		}
		if got != test.want {
			t.Errorf("%s in %s has the services %q, want %q", test.text, test.root, got, test.want)
		}
	}
}
