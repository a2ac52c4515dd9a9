package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/lsp"
)

func (s *session) lspCommand() *cli.Command {
	return &cli.Command{
		Name:  "lsp",
		Usage: "run the language server on standard input and output",
		Flags: []cli.Flag{
			switchFlag("stdio", "ignored; accepted because editors pass it"),
			&cli.IntFlag{Name: "clientProcessId", Usage: "exit when the process `PID` ends", DefaultText: "none"},
		},
		Action: func(c *cli.Context) error {
			if !lsp.Serve(s.stdin, s.stdout, version, c.Int("clientProcessId")) {
				s.exit(exitFindings) // the protocol requires exit code 1 if there was no shutdown request
			}
			return nil
		},
	}
}
