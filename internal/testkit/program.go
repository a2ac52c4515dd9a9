package testkit

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Missing skips the test for lack of something, or fails it if PYLINT_DEPS_REQUIRE_PROGRAMS is set.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("PYLINT_DEPS_REQUIRE_PROGRAMS") != "" {
		t.Fatalf("%s is required, but missing", what)
	}
	t.Skipf("%s is missing", what)
}

// Need returns the path of a program, or calls [Missing].
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		Missing(t, program)
	}
	return path
}

// Run runs a program in a folder with some input, and returns all its output. It fails the test if the program fails.
func Run(t testing.TB, dir, input, program string, arguments ...string) string {
	t.Helper()
	command := exec.Command(Need(t, program), arguments...)
	command.Dir = dir
	command.Stdin = strings.NewReader(input)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", program, strings.Join(arguments, " "), err, output)
	}
	return string(output)
}
