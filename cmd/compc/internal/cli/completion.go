package cli

import (
	"github.com/alecthomas/kong"

	"example.com/compc/cmd/compc/internal/completion"
)

func init() {
	register(command{"completion", "Print a script that makes a shell complete compc's commands.", 200, func() runner { return new(completionCommand) }})
}

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish,powershell" help:"One of bash, zsh, fish and powershell."`
	// Word is how a script asks what fits: it gives each word after "compc", up to the cursor.
	Word []string `hidden:"" sep:"none"`

	grammar *kong.Node
}

func (*completionCommand) Help() string {
	return `It completes commands, flags and their values, files of the right type, and the names of tasks and constants. Put the line for your shell in its start-up file.

Examples:

	eval "$(compc completion bash)"                               ~/.bashrc
	eval "$(compc completion zsh)"                                ~/.zshrc, after compinit
	compc completion fish | source                                ~/.config/fish/config.fish
	compc completion powershell | Out-String | Invoke-Expression  $PROFILE`
}

// AfterApply is called by kong.
func (c *completionCommand) AfterApply(ctx *kong.Context) error {
	c.grammar = ctx.Model.Node
	return nil
}

func (c *completionCommand) Run(s *session) error {
	if len(c.Word) > 0 {
		return s.write(standardStream, completion.Complete(c.grammar, c.Word).Marshal())
	}
	script, err := completion.Script(c.Shell)
	if err != nil {
		return err
	}
	return s.write(standardStream, script)
}
