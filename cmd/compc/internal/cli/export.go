package cli

import (
	"example.com/compc/compiler"
)

func init() {
	register(command{"export", "Write a model for PRISM or Storm.", 80, func() runner { return new(exportCommand) }})
}

type exportCommand struct {
	Format string `required:"" enum:"prism" placeholder:"prism" help:"What to write."`
	Output string `short:"o" default:"-" placeholder:"OUT" help:"The file to write (default: standard output)."`
	specFlags
	budgetFlags
}

func (*exportCommand) Help() string {
	return `Examples:

	compc export garden.comp --format prism -o tend.prism`
}

func (c *exportCommand) Run(s *session) error {
	program, err := s.load(c.File, &c.setFlag)
	if err != nil {
		return err
	}
	task, err := c.oneTask(program)
	if err != nil {
		return err
	}
	if err := s.checkOutput(c.Output, program); err != nil {
		return err
	}
	b := c.start(s)
	defer b.release()
	data, err := compiler.ExportPRISM(b.ctx, task, compiler.Options{MaxMemory: b.tables})
	if err != nil {
		return err
	}
	return s.write(c.Output, data)
}
