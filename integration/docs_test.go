package integration_test

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// blocks returns the fenced blocks of one language in a page.
func blocks(t *testing.T, page, language string) []string {
	var found []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(testkit.Read(t, filepath.Join(testkit.Root(), page)), -1) {
		found = append(found, match[1])
	}
	if found == nil {
		t.Fatalf("%s has no %s block", page, language)
	}
	return found
}

func TestDocsShowRealOutput(t *testing.T) {
	program := install(t)
	sessions := append(blocks(t, "docs/commands.md", "console"), "$ pylint-deps lint examples/conflict\n"+blocks(t, "README.md", "text")[0])
	for _, session := range sessions {
		line, want, _ := strings.Cut(session, "\n")
		command := exec.Command(program, strings.Fields(line)[2:]...)
		command.Dir = testkit.Root()
		if got, _ := command.Output(); string(got) != want {
			t.Errorf("%s prints:\n%s", line, got)
		}
	}
}

func TestLibraryExampleRuns(t *testing.T) {
	source := filepath.Join(t.TempDir(), "main.go")
	testkit.Write(t, source, blocks(t, "docs/library.md", "go")[0])
	output := testkit.Run(t, testkit.Root(), "", "go", "run", source, "examples/conflict/pyproject.toml")
	contains(t, output, "the constraints on alpha conflict on Python 3.10", `+  { version = "^1", python = "<3.10" },`)
}

func TestConfigurationExamplesAreAccepted(t *testing.T) {
	install(t)
	examples := blocks(t, "docs/configuration.md", "toml")
	path := testkit.Project(t, examples[0]+"[tool.poetry.dependencies]\npython = '^3.9'\n"+examples[1])
	testkit.Run(t, filepath.Dir(path), "", "pylint-deps", "lint")
}
