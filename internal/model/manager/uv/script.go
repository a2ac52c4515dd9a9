package uv

import (
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// ScriptLockSuffix turns the name of a script into that of its lock file.
const ScriptLockSuffix = ".lock"

// scriptManager is uv for one script, whose name is part of its lock file's and of the command that writes that.
type scriptManager struct {
	Manager
	format scriptLockFormat
}

// ForScript returns the manager of the script at path.
func ForScript(path string) project.Manager {
	return scriptManager{format: scriptLockFormat{script: filepath.Base(path)}}
}

func (m scriptManager) LockFormat() lockfile.Format { return m.format }

// LockCommand runs in the script's folder, where uv finds the settings that "uv run" would.
func (m scriptManager) LockCommand(p *project.Project) (project.LockCommand, error) {
	return lockCommand(p, m.format.arguments()), nil
}

// Review says nothing about the lock file unless uv sees a block, because the file is then not made from one.
func (m scriptManager) Review(p *project.Project, topic project.Topic) []project.Objection {
	isAboutLock := topic == project.LockFreshness || topic == project.LockedPackages
	if isAboutLock && (p.Document.Script.Opening.End == 0 || whyUnseen(p.Document) != nil) {
		return nil
	}
	return m.Manager.Review(p, topic)
}

func (m scriptManager) Habits() project.Habits {
	habits := m.Manager.Habits()
	habits.LockIsOptional = true
	return habits
}

// scriptLockFormat is the format of uv.lock under the name of a script.
type scriptLockFormat struct {
	lockFormat
	script string
}

func (f scriptLockFormat) FileName() string { return f.script + ScriptLockSuffix }

func (f scriptLockFormat) Command() string { return strings.Join(f.arguments(), " ") }

func (f scriptLockFormat) arguments() []string {
	script := f.script
	if strings.HasPrefix(script, "-") { // uv would take it for a flag
		script = "./" + script
	}
	return []string{"uv", "lock", "--script", script}
}

func (scriptLockFormat) Invalidates(before, after *tomltree.Node) bool {
	return tomltree.DiffersAt(before, after,
		[]string{"requires-python"},
		[]string{"dependencies"},
		[]string{"tool", "uv"},
	)
}

// lockFormatOf returns the format of a project's uv lock file, with the name that it has there.
func lockFormatOf(p *project.Project) lockfile.Format {
	if p.IsScript() {
		return p.Manager.LockFormat()
	}
	return lockFormat{}
}

// lockedCommand returns the usual command that fails if the lock file is out of date.
func lockedCommand(p *project.Project) string {
	if p.IsScript() {
		return "uv run --locked"
	}
	return "uv sync --locked"
}

// compareScript compares the dependencies of a script. The lock file has no package for it to keep them in.
func (c *comparison) compareScript(locked *tomltree.Node) {
	if !c.root.IsScript() {
		return
	}
	main := project.MainGroup()
	declared := c.recordsOf(c.root, main, c.root.lowered().byGroup[main])
	c.compareRecords(c.root, declared, c.readRecords(locked), "the dependencies")
}
