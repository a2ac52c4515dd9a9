package integration_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func writeProgram(t *testing.T, path, script string) {
	testkit.Write(t, path, "#!/bin/sh\n"+script+"\n")
	if err := os.Chmod(path, 0o755); err != nil {
		t.Fatal(err)
	}
}

// The script builds a small module in place of this one, because it starts with empty caches.
func TestActionLeavesTheJobsGoAlone(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-ins for go and curl are shell scripts")
	}
	if action := testkit.Read(t, filepath.Join(testkit.Root(), "action.yml")); strings.Contains(action, "uses:") {
		t.Error("another action may change the job's environment")
	}
	module, callers, programs, temp := t.TempDir(), t.TempDir(), t.TempDir(), t.TempDir()
	testkit.Write(t, filepath.Join(module, "go.mod"), "module example.com/small\n\ngo 1.21.3\n")
	testkit.Write(t, filepath.Join(module, "main.go"), "package main\n\nfunc main() { println(\"built\") }\n")

	// The stand-in for curl records its arguments, and gives an archive whose go starts the real one.
	release := t.TempDir()
	writeProgram(t, filepath.Join(release, "go", "bin", "go"), fmt.Sprintf(`exec %q "$@"`, testkit.Need(t, "go")))
	requests := filepath.Join(programs, "requests")
	writeProgram(t, filepath.Join(programs, "curl"), fmt.Sprintf(`echo "$@" >>%q; tar -czf - -C %q go`, requests, release))

	environment := append(os.Environ(),
		"PATH="+programs+string(filepath.ListSeparator)+os.Getenv("PATH"),
		"RUNNER_TEMP="+temp, "RUNNER_OS=macOS", "RUNNER_ARCH=ARM64",
		"GOPROXY=off", "GOFLAGS=-mod=vendor -race", "GOOS=plan9", "GOARCH=arm", "GOTOOLCHAIN=go1.21.0", "GO111MODULE=off")
	for _, name := range []string{"GOROOT", "GOPATH", "GOCACHE", "GOMODCACHE", "GOWORK", "GITHUB_ENV", "GITHUB_PATH"} {
		environment = append(environment, name+"="+filepath.Join(callers, name))
	}
	build := func() {
		t.Helper()
		command := exec.Command(testkit.Need(t, "bash"), filepath.Join(testkit.Root(), "tools", "action", "build.sh"))
		command.Dir, command.Env = module, environment
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		binary := filepath.Join(temp, "pylint-deps", "small")
		contains(t, testkit.Run(t, module, "", binary), "built")
		if err := os.Remove(binary); err != nil {
			t.Fatal(err)
		}
		if written, err := os.ReadDir(callers); err != nil || len(written) > 0 {
			t.Errorf("the job's own files have changed: %v, %v", written, err)
		}
	}

	build()
	if _, err := os.Stat(requests); err == nil {
		t.Error("Go was downloaded although the job has a usable one")
	}
	for _, unusable := range []string{"echo go1.20.14", "exit 127"} {
		writeProgram(t, filepath.Join(programs, "go"), unusable)
		build()
	}
	if got := testkit.Read(t, requests); strings.Count(got, "/go1.21.3.darwin-arm64.tar.gz\n") != 2 {
		t.Errorf("want two downloads of the version in go.mod, got:\n%s", got)
	}
}
