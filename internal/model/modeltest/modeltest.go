// Package modeltest has what the tests of the model share.
package modeltest

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// Open writes the files of a [testkit.Project] archive to a new directory, and opens its manifest.
func Open(t testing.TB, archive string) *project.Project {
	t.Helper()
	manifestPath := testkit.Project(t, archive)
	m := testkit.Parse(t, manifestPath, testkit.Read(t, manifestPath))
	p, err := manager.NewLoader(fsys.Disk{}).Open(m)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Conflicts describes each conflict of a project by its dependencies, as in "main <2; dev >=2".
func Conflicts(p *project.Project) []string {
	var described []string
	conflicts, _ := p.Conflicts()
	for _, c := range conflicts {
		var parts []string
		for _, d := range c.Dependencies {
			parts = append(parts, d.Group.Name+" "+d.Versions.String())
		}
		described = append(described, strings.Join(parts, "; "))
	}
	return described
}
