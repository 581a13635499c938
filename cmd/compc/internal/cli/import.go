package cli

import (
	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/source"
)

func init() {
	register(command{"import", "Print a DECLARE model as a specification.", 100, func() runner { return new(importCommand) }})
}

type importCommand struct {
	Model             string `arg:"" help:"A .decl file of Declare4Py or RuM, or - for standard input."`
	Output            string `short:"o" default:"-" placeholder:"OUT" help:"The file to write (default: standard output)."`
	DropConditions    bool   `help:"Import constraints without their data and time conditions, and not as comments."`
	ReversePrecedence bool   `help:"Read Precedence[A, B] as the Alloy log generator does, with B as the earlier activity."`
}

func (*importCommand) Help() string {
	return `Each activity becomes a one-state service of cost 1, for you to refine, and the constraints become one task. Whatever is left out is reported.

Examples:

	compc import claims.decl -o claims.comp
	compc import claims.decl --drop-conditions | compc solve -`
}

func (c *importCommand) Run(s *session) error {
	name, content, err := s.read(c.Model, lang.Read)
	if err != nil {
		return err
	}
	if err := s.checkOutput(c.Output, &compiler.Program{Files: []*source.File{source.NewFile(name, "")}}); err != nil {
		return err
	}
	text, diagnostics := compiler.ImportDeclare(name, content, compiler.ImportOptions{
		DropConditions: c.DropConditions, ReversePrecedence: c.ReversePrecedence,
	})
	// One at a time, so that none is held back: each tells of something that the output lacks.
	for _, d := range diagnostics {
		s.diagnose(d)
	}
	if text == nil {
		return errReported
	}
	return s.write(c.Output, text)
}
