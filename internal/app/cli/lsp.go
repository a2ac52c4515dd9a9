package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/lsp"
)

func (s *session) lspCommand() *cli.Command {
	return &cli.Command{
		Name:  "lsp",
		Usage: "run the language server on standard input and output",
		Flags: []cli.Flag{switchFlag("stdio", "ignored; accepted because editors pass it")},
		Action: func(*cli.Context) error {
			if !lsp.Serve(s.stdin, s.stdout, version) {
				s.exit(exitFindings) // the protocol requires exit code 1 if there was no shutdown request
			}
			return nil
		},
	}
}
