package cli

import (
	"bytes"
	"slices"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
)

func init() {
	register(command{"fmt", "Put source in the canonical layout.", 110, func() runner { return new(fmtCommand) }})
}

type fmtCommand struct {
	Files []string `arg:"" name:"file" help:"The .comp files, or - for standard input."`
	Write bool     `short:"w" xor:"mode" help:"Rewrite the files, atomically, and print nothing."`
	Check bool     `xor:"mode" help:"List the files that need formatting, and fail if there are any."`
}

func (*fmtCommand) Help() string {
	return `Comments and meaning are kept. A file with syntax errors is left untouched.

Examples:

	compc fmt garden.comp
	compc fmt -w *.comp
	compc fmt --check *.comp`
}

func (c *fmtCommand) Run(s *session) error {
	if c.Write && slices.ContainsFunc(c.Files, isHandedOver) {
		return usagef("-w cannot rewrite standard input or a pipe")
	}
	return s.eachFile(expandWildcards(c.Files), func(path string) error {
		name, content, err := s.read(path, lang.Read)
		if err != nil {
			return err
		}
		formatted, diagnostics := lang.Format(name, content)
		s.diagnose(diagnostics...)
		switch {
		case diag.HasErrors(diagnostics):
			return errReported
		case !c.Write && !c.Check:
			return s.write(standardStream, formatted)
		case bytes.Equal(formatted, content):
			return nil
		case c.Write:
			return s.write(path, formatted)
		default:
			s.out.Printf("%s\n", terminal.Safe(name))
			s.fail(exitFailed)
			return nil
		}
	})
}
