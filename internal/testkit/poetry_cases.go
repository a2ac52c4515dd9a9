package testkit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// PoetryCase is a project with the verdict of the real Poetry.
type PoetryCase struct {
	// Manifest stands for Files that have nothing else.
	Manifest    string `json:"manifest,omitempty"`
	Files       Files  `json:"files,omitempty"`
	Locks       bool   `json:"locks"`
	CheckPasses bool   `json:"check_passes"`
	// Failure is the start of Poetry's error, on one line.
	Failure string `json:"failure,omitempty"`
}

// Project returns the files of the case.
func (c PoetryCase) Project() Files {
	if c.Manifest != "" {
		return Files{"pyproject.toml": c.Manifest}
	}
	return c.Files
}

// Passes reports whether Poetry has no objection.
func (c PoetryCase) Passes() bool { return c.Locks && c.CheckPasses }

// HasVerdictOf reports whether the same commands succeed in both cases.
func (c PoetryCase) HasVerdictOf(other PoetryCase) bool {
	return c.Locks == other.Locks && c.CheckPasses == other.CheckPasses
}

// Judge returns the case with what Poetry says now.
func (r *PoetryRunner) Judge(c PoetryCase) (PoetryCase, error) {
	result, err := r.Ask(c.Project())
	c.Locks = result.LockError == ""
	c.CheckPasses = result.CheckError == ""
	c.Failure = result.Failure()
	return c, err
}

// Failure returns the start of the error of "poetry lock", or else of "poetry check", on one line.
func (r PoetryResult) Failure() string {
	const mostCharacters = 400
	words := strings.Fields(cmp.Or(r.LockError, r.CheckError))
	return fmt.Sprintf("%.*s", mostCharacters, strings.Join(words, " "))
}

// String shows the files without blank lines, the top manifest first, in the form that [Project] reads.
func (f Files) String() string {
	const top = "pyproject.toml"
	var text strings.Builder
	text.WriteString(f[top])
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if name != top {
			fmt.Fprintf(&text, "-- %s --\n%s", name, f[name])
		}
	}
	return strings.ReplaceAll(text.String(), "\n\n", "\n")
}
