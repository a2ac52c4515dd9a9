package fixer

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestProofRejectsAChangeOfMeaning(t *testing.T) {
	for before, after := range map[string]string{
		"tool.poetry.dependencies.a = '^1.2'":                    "tool.poetry.dependencies.a = '>=1.2'",
		"tool.poetry.dependencies.a = '>=1a1,>=2'":               "tool.poetry.dependencies.a = '>=2'",
		"tool.poetry.dependencies.a.python = '3.9'":              "tool.poetry.dependencies.a.python = '3.9.0'",
		"tool.poetry.dependencies.a.python = ['~2.7', '^3.2']":   "tool.poetry.dependencies.a.python = '^3.2'",
		"tool.poetry.dependencies.a.rev = '1.0'":                 "tool.poetry.dependencies.a.rev = '1'",
		"tool.poetry.group.g.other.a = '1.0'":                    "tool.poetry.group.g.other.a = '1'",
		"tool.poetry.version = '1.0'":                            "tool.poetry.version = '1'",
		"project.dependencies = ['a>=1; os_name == \"nt\"']":     "project.dependencies = ['a>=1']",
		"project.dependencies = ['a>=1.0RC1']":                   "project.dependencies = ['a>=1.0rc1']",
		"project.dependencies = ['a', 'b']":                      "project.dependencies = ['a']",
		"tool.poetry.dependencies = { a = '1', optional = true}": "tool.poetry.dependencies = { a = '1' }",
		"a = 1": "a = ",
	} {
		p := proof{specifierDialect: constraints.Poetry}
		if err := p.proveSame(before, after); err == nil {
			t.Errorf("%s is accepted as equivalent to %s", after, before)
		}
	}
}

// twoFiles creates a manifest and a lock file, and returns changes to both.
func twoFiles(t *testing.T) (dir string, changes []Change) {
	dir = t.TempDir()
	for _, name := range []string{"pyproject.toml", "poetry.lock"} {
		change := Change{Path: filepath.Join(dir, name), Before: "old " + name, After: "new " + name}
		testkit.Write(t, change.Path, change.Before)
		changes = append(changes, change)
	}
	return dir, changes
}

func checkUntouched(t *testing.T, dir string, changes []Change, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want %q", err, cause)
	}
	for _, change := range changes {
		if got := testkit.Read(t, change.Path); got != change.Before {
			t.Errorf("%s is now %q", change.Path, got)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("something is left behind: %v", entries)
	}
}

func TestAFailedWriteOfTheLockRestoresTheManifest(t *testing.T) {
	dir, changes := twoFiles(t)
	err := writer{rename: func(from, to string) error {
		if filepath.Base(to) == "poetry.lock" {
			return errors.New("the disk is full")
		}
		return os.Rename(from, to)
	}}.write(changes)
	checkUntouched(t, dir, changes, err, "poetry.lock: the disk is full")
}

func TestAFileChangedMeanwhileStopsBothWrites(t *testing.T) {
	dir, changes := twoFiles(t)
	testkit.Write(t, changes[1].Path, "someone's work")
	err := Write(changes...)
	changes[1].Before = "someone's work"
	checkUntouched(t, dir, changes, err, "changed since it was read")
}

func TestWriteKeepsModeAndLink(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such modes")
	}
	dir, changes := twoFiles(t)
	target, link := changes[0].Path, filepath.Join(dir, "link.toml")
	changes[0].Path = link
	if err := errors.Join(os.Chmod(target, 0o640), os.Symlink(target, link), Write(changes...)); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Readlink(link); err != nil {
		t.Errorf("the link was replaced: %v", err)
	}
	if info, _ := os.Stat(target); info.Mode().Perm() != 0o640 {
		t.Errorf("the mode is now %v", info.Mode())
	}
	if got := testkit.Read(t, target); got != changes[0].After {
		t.Errorf("got the content %q, want %q", got, changes[0].After)
	}
}
