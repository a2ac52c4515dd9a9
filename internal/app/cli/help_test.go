package cli

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

func outputOf(t *testing.T, arguments ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := Run(arguments, nil, &stdout, &stderr); code != exitClean || stdout.Len() == 0 {
		t.Fatalf("%v gave the exit code %d and: %s", arguments, code, &stderr)
	}
	return stdout.String()
}

func TestAllHelpFits80Columns(t *testing.T) {
	requests := [][]string{{"--help"}, {"help"}, {"help", "help"}}
	for _, name := range commandNames(new(session).app().Commands) {
		requests = append(requests, []string{name, "--help"}, []string{"help", name})
	}
	for _, arguments := range requests {
		for line := range strings.SplitSeq(outputOf(t, arguments...), "\n") {
			if display.Width(line) > 80 {
				t.Errorf("%v has a line of %d columns: %s", arguments, display.Width(line), line)
			}
		}
	}
}

func TestHelpAndCompletionHaveEveryFlag(t *testing.T) {
	bash := outputOf(t, "completion", "bash")
	for _, command := range new(session).app().Commands {
		_, offered, _ := strings.Cut(bash, `"`+command.Name+` "*" -"*) words="`)
		offered, _, _ = strings.Cut(offered, `"`)
		help := outputOf(t, command.Name, "--help")
		for _, flag := range command.VisibleFlags() {
			if !strings.Contains(help, "\n  "+strings.Join(spellings(flag), ", ")) {
				t.Errorf("the help of %s lacks %v", command.Name, flag.Names())
			}
			if !strings.Contains(offered, strings.Join(spellings(flag), " ")) {
				t.Errorf("the completion of %s lacks %v", command.Name, flag.Names())
			}
		}
	}
}
