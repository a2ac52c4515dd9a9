package uv

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// reviewTargets checks what the paths of a member point to, and the packages behind those.
func reviewTargets(l *local, found *faults) {
	w := l.workspace
	replacements := newReplacements(w.root.config)
	// uv opens a member's paths before it looks at their markers.
	for group, r := range l.requirements() {
		if group.Installs() && replacements.describe(l.config, r.Dependency) == "" {
			checkPath(l, r, found)
			checkSelf(l, group, r, found)
		}
	}
	for _, n := range w.graph().byEntrance[l] {
		if n.list.parent != nil {
			checkBehindPath(l, n, found)
			continue
		}
		if !n.Group.Installs() {
			checkPath(l, n.requirement, found)
		}
		objection := cmp.Or(n.whyUnusable(), n.whyWrongPython())
		if l.isDetached && n.Package != l.Package() {
			objection = cmp.Or(objection, n.whyWrongMemberVersion())
		}
		if objection != nil {
			l.rejectOrigin(found, objection.topic, n.requirement, objection.Objection)
		}
	}
}

func checkPath(l *local, r requirement, found *faults) {
	if objection := l.whyBroken(r); objection != nil {
		l.rejectOrigin(found, project.LocalPaths, r, *objection)
	}
}

// whyBroken says why uv finds no package at the path of one of the manifest's requirements, or returns nil.
func (l *local) whyBroken(r requirement) *project.Objection {
	if r.Origin.Kind != project.Path || strings.ContainsAny(r.Origin.Location, "{$") {
		return nil
	}
	if r.source == nil && !strings.HasPrefix(r.Entry.Location.Value, "file:") { // it is up to the build backend
		return nil
	}
	path := filepath.Join(r.Origin.Location, r.Origin.Subdirectory)
	written, name := redact.Quote(r.Origin.Written), r.Entry.Name.Value
	objection := &project.Objection{Help: "correct the path; it is relative to the manifest that has the source"}
	info, err := l.Files().Stat(path)
	target := l.targetOf(r)
	switch {
	case target != nil && target.hasProject() && target.Package() != r.Package:
		objection.Message = fmt.Sprintf("%s contains the package %s, not %s",
			written, redact.Quote(target.Name.Value), name)
		objection.Help = "rename the dependency to " + redact.Quote(target.Name.Value) + ", or correct the path"
		objection.Related = remarkIn(target.config, target.Name.Span, "the package's name")
	case target != nil, l.workspace.isSubmodule(path):
		return nil
	case fsys.Absent(err), fsys.IsLoop(err):
		objection.Message = fmt.Sprintf("the path %s for %s does not exist", written, name)
		l.workspace.allowForSubmodule(path, objection)
	case err != nil:
		return nil
	case !info.IsDir() && !isArchive(path):
		objection.Message = written + " is not a package: it is not a directory, a wheel or a source archive"
	case !info.IsDir() && r.Origin.Editable:
		objection.Message = fmt.Sprintf("%s is an archive, so it cannot be editable", written)
		objection.Help = "remove editable = true"
	case info.IsDir() && !l.Exists(filepath.Join(path, project.FileName)) && !l.Exists(filepath.Join(path, "setup.py")):
		objection.Message = "the directory " + written + " is not a package: it has no pyproject.toml or setup.py"
	case info.IsDir() && l.ProjectIn(path) != nil:
		objection.Message = fmt.Sprintf("the manifest in %s is not valid TOML", written)
		objection.Help = "correct that manifest"
	default:
		return nil
	}
	return objection
}

// whyUnusable says why uv cannot take the project that a need points to, or returns nil.
func (n *need) whyUnusable() *fault {
	if n.Origin.Kind != project.Path && n.Origin.Location == "" || n.target == nil {
		return nil
	}
	member := n.entrance().list.owner.workspace.byName[n.Package]
	isSameCopy := member == n.target && n.foundOrigin().Editable == (member.installation() == editable)
	if member != nil && !isSameCopy {
		return &fault{topic: project.LocalPaths, Objection: project.Objection{
			Message: fmt.Sprintf("this path gives a second copy of %s, which the workspace already has",
				n.Entry.Name.Value),
			Help: fmt.Sprintf("point it to the same folder, with editable = %t", member.installation() == editable),
		}}
	}
	if cause := n.target.whyUnreadable(); cause != nil && member == nil {
		return &fault{topic: project.LocalPaths, Objection: project.Objection{
			Message: fmt.Sprintf("uv cannot read the package %s, because its manifest has an error",
				n.Entry.Name.Value),
			Help:    "correct it in " + filepath.ToSlash(n.target.Path),
			Related: remarkIn(n.target.config, cause.At, cause.Message),
		}}
	}
	return nil
}

// whyWrongPython objects to a local package that needs a newer Python than the need does. uv ignores its upper bound.
func (n *need) whyWrongPython() *fault {
	w := n.entrance().list.owner.workspace
	if n.target == nil || w.pythons.IsAlways() {
		return nil
	}
	unsupported := n.When.And(w.scope().Without(n.target.profile().pythons))
	if !isPossible(unsupported) {
		return nil
	}
	declared := n.target.RequiresPython
	witness, _ := project.Witness(unsupported)
	return &fault{topic: project.PythonRanges, Objection: project.Objection{
		Message: fmt.Sprintf("%s does not support %s, but this project does, so locking fails",
			n.Entry.Name.Value, pyrange.Of(unsupported).Describe()),
		Help: fmt.Sprintf("raise requires-python, or restrict the entry with the marker %q",
			n.target.profile().pythons),
		Witness: witness,
		Related: remarkIn(n.target.config, declared.Span, "supports only "+declared.Value),
	}}
}

// checkBehindPath reports a fault in the list of a path package at the entry that leads there.
func checkBehindPath(l *local, n *need, found *faults) {
	cause := cmp.Or(n.whyUnusable(), n.whyWrongPython(), n.whyWrongMemberVersion())
	if broken := n.whyBroken(); broken != nil {
		cause = &fault{topic: project.LocalPaths, Objection: *broken}
	}
	if n.Versions.IsEmpty() && n.owner == n.list.owner {
		cause = &fault{topic: project.LocalPaths, Objection: *unsatisfiableEntry(n.Entry)}
	}
	if cause == nil {
		return
	}
	entrance := n.entrance()
	l.rejectOrigin(found, cause.topic, entrance.requirement, project.Objection{
		Message: fmt.Sprintf("uv cannot lock %s, because of the requirement of %s on %s",
			entrance.Entry.Name.Value, n.list.owner.Name.Value, n.Entry.Name.Value),
		Help:    cause.Help,
		Weight:  cause.Weight,
		Related: append(remarkIn(n.owner.config, n.Entry.Span, cause.Message), cause.Related...),
	})
}

// whyWrongMemberVersion objects to a need without a source on a member, which then has to have that version.
func (n *need) whyWrongMemberVersion() *fault {
	member := n.entrance().list.owner.workspace.byName[n.Package]
	if member == nil || member.version().IsZero() || n.Versions.Allows(member.version()) {
		return nil
	}
	return &fault{topic: project.LocalPaths, Objection: project.Objection{
		Message: fmt.Sprintf("this needs %s %s, but the workspace has version %s",
			n.Entry.Name.Value, n.Versions, member.version()),
		Help: "change that constraint, or the version",
	}}
}

// checkSelf objects to a requirement on the project itself that its own version does not meet.
func checkSelf(l *local, group project.Group, r requirement, found *faults) {
	version := l.version()
	isHeeded := l.workspace.graph().heeded[place{dir: l.dir, offset: r.Entry.Span.Start}]
	if r.Package != l.Package() || version.IsZero() || r.Versions.Allows(version) || r.Versions.IsEmpty() || !isHeeded {
		return
	}
	if group != r.Group { // its own group has the finding
		return
	}
	found.add(project.SelfReferences, project.Objection{
		At: r.Entry.Span, Dependency: r.Entry.Name.Value, Weight: project.Fatal,
		Message: fmt.Sprintf("%s requires itself at %s, but its version is %s", l.Name.Value, r.Versions, version),
		Help:    "remove the constraint, or rename the project if another package is meant",
		Related: remark(l.Version.Span, "the project's own version"),
	})
}
