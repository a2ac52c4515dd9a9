package cli

import (
	"flag"
	"path/filepath"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestAnInterruptIsReportedOnceAndStopsAllWrites(t *testing.T) {
	const text = "dependency-groups.dev = ['alpha >= 1']\n"
	dir := t.TempDir()
	paths := []string{filepath.Join(dir, "a.toml"), filepath.Join(dir, "b.toml"), filepath.Join(dir, "c.toml")}
	for _, path := range paths {
		testkit.Write(t, path, text)
	}
	s, stderr := newTestSession()
	in, err := s.findInputs(cli.NewContext(s.app(), &flag.FlagSet{}, nil), paths)
	if err != nil {
		t.Fatal(err)
	}
	s.interrupted = true
	s.writeFixes(in, s.computeFixes(in, false))
	if strings.Count(stderr.String(), "interrupted") != 1 || s.code != exitFailure {
		t.Errorf("got the exit code %d and: %s", s.code, stderr)
	}
	for _, path := range paths {
		if testkit.Read(t, path) != text {
			t.Errorf("%s was written", path)
		}
	}
}
