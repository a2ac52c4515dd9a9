package standard

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
)

// SolvePolicy serves two kinds of tool. A solution for all groups and extras at once suits
// one that writes a lock file, such as uv. The scenarios are all that an installer such as pip needs.
func (Manager) SolvePolicy(p *project.Project) project.SolvePolicy {
	policy := project.SolvePolicy{
		Environments:         p.Pythons.And(pyrange.Real()),
		Caveat:               unreadSettings(p),
		PythonCheck:          project.LowerBoundOnly,
		SplitsByOldestPython: true,
		MaySplitAnywhere:     true,
	}
	// With no oldest Python declared, tools start from the one that runs them, which can be any current one.
	if flips := p.Pythons.Pythons(); flips[0] == (constraints.Release{}) {
		policy.PythonCheck = project.IgnorePython
		if current := policy.Environments.And(marker.ForReleases(constraints.Release{3, 10})); !current.IsEmpty() {
			policy.Environments = current
		}
	}
	var groups []project.Group
	for _, d := range p.Dependencies {
		if d.Group.Kind == project.Build {
			continue
		}
		policy.Dependencies = append(policy.Dependencies, inOwnExtra(d))
		if !slices.Contains(groups, d.Group) {
			groups = append(groups, d.Group)
		}
	}
	// uv locks all extras and groups together, unless it is told that some conflict.
	if usesUV(p) && policy.Caveat == "" {
		return policy
	}
	graph := newIncludeGraph(p)
	for _, group := range groups {
		installed := graph.reachableFrom(project.MainGroup(), group)
		isLeftOut := func(d *project.Dependency) bool { return !slices.Contains(installed, d.Group) }
		policy.Scenarios = append(policy.Scenarios, slices.DeleteFunc(slices.Clone(policy.Dependencies), isLeftOut))
	}
	return policy
}

// inOwnExtra evaluates a dependency's marker for the extra that lists it, or for none.
func inOwnExtra(d *project.Dependency) *project.Dependency {
	evaluated := *d
	evaluated.When = d.When.WithExtras()
	if d.Group.Kind == project.Extra {
		evaluated.When = d.When.WithExtras(d.Group.Name)
	}
	return &evaluated
}

// unreadSettings names a setting of uv or PDM that changes which versions can be locked, or returns "".
func unreadSettings(p *project.Project) string {
	if setting := unreadUVSetting(p); setting != "" {
		return setting
	}
	if key := firstKey(p.Document.Root.Get("tool", "pdm"), "resolution", "dev-dependencies"); key != "" {
		return fmt.Sprintf("[tool.pdm.%s]", key)
	}
	if p.IsDynamic("dependencies") || p.IsDynamic("optional-dependencies") {
		return "the dynamic dependencies"
	}
	return ""
}

// AsPackage returns the main list and the extras.
func (Manager) AsPackage(p *project.Project) project.LocalPackage {
	var local project.LocalPackage
	local.Version, _ = constraints.ParseVersion(p.Version.Value, constraints.PEP440)
	for _, d := range p.Dependencies {
		switch d.Group.Kind {
		case project.Main:
			local.Dependencies = append(local.Dependencies, d)
		case project.Extra:
			local.Dependencies = append(local.Dependencies, d.Narrowed(project.WithExtra(d.Group.Name)))
		}
	}
	return local
}

// LockCommand recognizes uv and PDM by their lock files, and else by their settings.
func (Manager) LockCommand(p *project.Project) (project.LockCommand, error) {
	if filepath.Base(p.Path) != project.FileName {
		return project.LockCommand{}, fmt.Errorf("only a file named %s can be locked", project.FileName)
	}
	dir := filepath.Dir(p.Path)
	uv := project.LockCommand{Arguments: []string{"uv", "lock"}, LockPath: filepath.Join(dir, "uv.lock")}
	pdm := project.LockCommand{
		Arguments: []string{"pdm", "lock", "--update-reuse"},
		LockPath:  filepath.Join(dir, "pdm.lock"),
	}
	exists := func(path string) bool {
		_, err := p.Files().Stat(path)
		return err == nil
	}
	root, tool := workspaceRoot(p), p.Document.Root.Get("tool")
	switch {
	case exists(uv.LockPath):
		return uv, nil
	case exists(pdm.LockPath):
		return pdm, nil
	case root != nil:
		uv.LockPath = filepath.Join(filepath.Dir(root.Path), "uv.lock")
		return uv, nil
	case tool.Get("uv") != nil, exists(filepath.Join(dir, uvSettingsName)):
		return uv, nil
	case tool.Get("pdm") != nil:
		return pdm, nil
	}
	return project.LockCommand{}, errors.New("it has no lock file and no settings of Poetry, uv or PDM")
}
