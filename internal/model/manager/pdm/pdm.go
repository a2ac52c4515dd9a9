// Package pdm is what is known of PDM: it follows the standards, has
// development groups of its own, and has a lock file whose content is not read.
package pdm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// LockFileName is the name of PDM's lock file.
const LockFileName = "pdm.lock"

// Manager implements [project.Manager].
type Manager struct{ standard.Manager }

// HasSigns reports whether a manifest has PDM's table or its build backend.
func HasSigns(p *project.Project) bool {
	root := p.Document.Root
	backend := root.Get("build-system", "build-backend").String()
	return root.Get("tool", "pdm") != nil || strings.HasPrefix(backend, "pdm.")
}

// Name is "PDM".
func (Manager) Name() string { return "PDM" }

// OwnLists returns the groups of [tool.pdm.dev-dependencies]. No other tool reads them, so PDM's syntax is right there.
func (m Manager) OwnLists(of *manifest.Manifest) manifest.ToolLists {
	own := of.PDM
	if own.Problems != nil {
		own.Problems = slices.DeleteFunc(slices.Clone(own.Problems), m.Tolerates)
	}
	return own
}

// Tolerates is true for "-e" and for a URL or a path without a name, in a development group.
func (Manager) Tolerates(problem manifest.Problem) bool {
	return problem.Kind == manifest.BadRequirement && isUnnamed(tomltree.Of(problem.At))
}

// isUnnamed reports whether an item of a list is an editable or unnamed one, in a place where PDM installs those.
func isUnnamed(item *tomltree.Node) bool {
	if _, ok := pep508.Unnamed(item.Text); !ok || item.Parent.Kind != tomltree.Array {
		return false
	}
	table := item.Parent.Parent.Key
	return table == "dependency-groups" || table == "dev-dependencies"
}

// LockFormat is that of pdm.lock.
func (Manager) LockFormat() lockfile.Format { return lockFormat{} }

// LockPath is next to the manifest.
func (Manager) LockPath(p *project.Project) string { return p.Beside(LockFileName) }

// LockSettings returns the sources.
func (Manager) LockSettings(p *project.Project) []project.LockSetting {
	options := []project.IndexOption{
		{Key: "type", Default: "index"},
		{Key: "verify_ssl", Default: "true"},
		{Key: "include_packages", Default: "[]"},
		{Key: "exclude_packages", Default: "[]"},
	}
	return project.IndexSettings(p, "tool.pdm.source", options...)
}

// SolvePolicy names the settings that change what PDM locks, which are not followed.
func (m Manager) SolvePolicy(p *project.Project, environment *project.Environment) project.SolvePolicy {
	policy := m.Manager.SolvePolicy(p, environment)
	if p.Document.Root.Get("tool", "pdm", "resolution") != nil {
		policy.Caveat = "[tool.pdm.resolution]"
	}
	for e := range p.Entries() {
		if isUnnamed(tomltree.Of(e)) {
			policy.Caveat = "the editable and unnamed dependencies"
		}
	}
	return policy
}

// LockCommand keeps the locked versions that still fit, which a plain "pdm lock" does not.
func (Manager) LockCommand(p *project.Project) (project.LockCommand, error) {
	if p.LockPath() == "" {
		return project.LockCommand{}, fmt.Errorf("only a file named %s can be locked", project.FileName)
	}
	return project.LockCommand{
		Arguments: []string{"pdm", "lock", "--update-reuse"},
		LockPath:  p.LockPath(),
		Unset:     []string{"PDM_FROZEN_LOCKFILE", "PDM_LOCKFILE", "PDM_NO_LOCK", "PDM_PROJECT"},
	}, nil
}

// lockFormat implements [lockfile.Format].
type lockFormat struct{}

func (lockFormat) FileName() string { return LockFileName }

func (lockFormat) Command() string { return "pdm lock --update-reuse" }

func (lockFormat) Parse([]byte) (*lockfile.Lock, error) { return nil, lockfile.ErrUnknownVersion }

// Invalidates follows the lock file's hash, which covers these values as they are written.
func (lockFormat) Invalidates(before, after *tomltree.Node) bool {
	return tomltree.DiffersAt(before, after,
		[]string{"project", "requires-python"},
		[]string{"project", "dependencies"},
		[]string{"project", "optional-dependencies"},
		[]string{"dependency-groups"},
		[]string{"tool", "pdm"},
	)
}

func (lockFormat) Survives(_, _ constraints.Constraint) bool { return false }
