// Package uv is the behaviour of uv: its settings, sources and workspaces, how it solves, and its lock file.
//
// A config is what one manifest says by itself. A local is a config within its workspace, which
// gives it the root's sources. The graph has all lists that are solved, with those behind paths.
package uv

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// SettingsFileName is the name of the file that can hold uv's settings in place of [tool.uv].
const SettingsFileName = "uv.toml"

// Manager implements [project.Manager]. It embeds the behaviour in which uv follows the standards.
type Manager struct{ standard.Manager }

// HasSigns reports whether anything shows that a project is used with uv. The build backend shows nothing.
func HasSigns(p *project.Project) bool {
	table := p.Document.Root.Get("tool", "uv")
	if isFalse(table.Get("managed")) {
		return false
	}
	if table != nil || p.Exists(p.Beside(LockFileName)) || p.Exists(p.Beside(SettingsFileName)) || rootOf(p) != p {
		return true
	}
	broken := brokenAbove(p)
	return broken != nil && broken.looksLikeRoot
}

// Name is "uv".
func (Manager) Name() string { return "uv" }

// OwnLists returns the lists of [tool.uv].
func (Manager) OwnLists(m *manifest.Manifest) manifest.ToolLists { return m.UV }

// Dependencies returns each valid entry once for every source that it has.
func (Manager) Dependencies(p *project.Project) (counted []*project.Dependency, ignored []*manifest.Entry) {
	reader := lowering{own: configOf(p), root: configOf(rootOf(p))}
	replacements := newReplacements(reader.root)
	sections, _ := p.Sections()
	for _, section := range sections {
		for _, e := range section.Entries {
			if project.InPoetryTable(e) {
				ignored = append(ignored, e)
				continue
			}
			if !p.IsValid(e) {
				continue
			}
			for _, r := range reader.lower(e, project.GroupOf(e.List), reader.own.pythonsOf(e.List)) {
				r.Displaced = replacements.describe(reader.own, r.Dependency)
				counted = append(counted, r.Dependency)
			}
		}
	}
	return counted, ignored
}

// Addresses returns the URLs and paths of the sources and the indexes.
func (Manager) Addresses(p *project.Project) []project.Address { return configOf(p).addresses }

// Heeds is false for an entry that is displaced or never applies, and for a constraint that nothing is known to meet.
func (Manager) Heeds(p *project.Project, e *manifest.Entry) bool {
	l := localOf(p)
	return project.InPoetryTable(e) || l.workspace.graph().heeded[place{dir: l.dir, offset: e.Span.Start}]
}

// LockFormat is that of uv.lock.
func (Manager) LockFormat() lockfile.Format { return lockFormat{} }

// LockPath is next to the root of the workspace, or next to a script.
func (Manager) LockPath(p *project.Project) string {
	if p.IsScript() {
		return p.Path + ScriptLockSuffix
	}
	return rootOf(p).Beside(LockFileName)
}

// AcceptsLock reports whether nothing is known to have changed since the lock file was written.
func (Manager) AcceptsLock(p *project.Project) bool { return localOf(p).workspace.lockChanges() == nil }

// LockCommand is "uv lock", which keeps the locked versions that still fit.
func (Manager) LockCommand(p *project.Project) (project.LockCommand, error) {
	if p.LockPath() == "" {
		return project.LockCommand{}, fmt.Errorf("only a file named %s can be locked", project.FileName)
	}
	return lockCommand(p, []string{"uv", "lock"}), nil
}

func lockCommand(p *project.Project, arguments []string) project.LockCommand {
	return project.LockCommand{
		Arguments: arguments,
		LockPath:  p.LockPath(),
		Unset:     []string{"UV_FROZEN", "UV_LOCKED", "UV_PROJECT", "UV_WORKING_DIR", "UV_WORKING_DIRECTORY"},
	}
}

// Habits returns uv's habits.
func (Manager) Habits() project.Habits {
	return project.Habits{
		SpecifierDialect:     constraints.PEP440,
		SolvesGroupsTogether: true,
		IndependentVariables: true,
		AllowsSelfDependency: true,
		ChecksWheelPython:    true,
		SkipsUnknownExtras:   true,
		PasswordVariable:     "UV_INDEX_<NAME>_PASSWORD",
	}
}
