package uv

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewDisplaced objects to entries for which uv locks something that they do not allow.
func reviewDisplaced(l *local, found *faults) {
	replacements := newReplacements(l.workspace.root.config)
	reported := map[*manifest.Entry]bool{}
	for group, r := range l.requirements() {
		if reported[r.Entry] || !group.Installs() {
			continue
		}
		known := len(*found)
		if excluded := replacements.exclusionOf(l.config, r.Package); excluded != nil {
			found.add(project.IgnoredEntries, project.Objection{
				At: r.Entry.Span, Dependency: r.Entry.Name.Value, Weight: project.Harmless,
				Message: fmt.Sprintf("uv does not install %s, because exclude-dependencies lists it",
					r.Entry.Name.Value),
				Help:    "remove one of the two, unless the package is installed in another way",
				Related: l.remarkInRoot(excluded.at, "excluded here"),
			})
		} else if overrides := replacements.overridesOf(l.config, group, r.Package); overrides != nil {
			checkOverridden(l, r, overrides, found)
		} else {
			checkLocalVersion(l, r, found)
		}
		reported[r.Entry] = len(*found) > known
	}
	reviewPoetryLists(l, found)
}

func (l *local) remarkInRoot(at manifest.Span, message string) []project.Remark {
	if l.isRoot() {
		return remark(at, message)
	}
	return remarkIn(l.workspace.root.config, at, message)
}

// checkOverridden objects if an override allows no version that the entry does, where both apply.
func checkOverridden(l *local, r requirement, overrides []*manifest.Entry, found *faults) {
	written := r.Entry.Version
	if written == nil || written.Parsed.Set().IsEmpty() {
		return
	}
	for _, override := range overrides {
		if override.Version == nil || !override.Version.Parsed.Set().Intersect(written.Parsed.Set()).IsEmpty() {
			continue
		}
		if !isPossible(r.When.And(override.When).And(l.workspace.scope())) {
			continue
		}
		found.add(project.IgnoredConstraints, project.Objection{
			At: written.Span, Dependency: r.Entry.Name.Value,
			Message: fmt.Sprintf("uv ignores %s for %s, and locks %s, because of an override",
				redact.Quote(written.Value), r.Entry.Name.Value, redact.Quote(override.Version.Value)),
			Help:    "change the constraint or the override so that they agree",
			Related: l.remarkInRoot(override.Span, "the override"),
		})
		return
	}
}

// checkLocalVersion objects if the entry does not allow the version of a local package or a wheel, which uv accepts.
func checkLocalVersion(l *local, r requirement, found *faults) {
	written := r.Entry.Version
	if written == nil || r.source == nil || written.Parsed.Set().IsEmpty() {
		return
	}
	version := wheelVersion(r.Origin)
	var related []project.Remark
	if target := l.targetOf(r); target != nil && target.Package() == r.Package {
		version = target.version()
		related = remarkIn(target.config, target.Version.Span, "its version")
	}
	// A placeholder is replaced when the package is released.
	isUnknown := strings.Trim(version.String(), "0.") == ""
	if isUnknown || written.Parsed.Set().Allows(version) {
		return
	}
	found.add(project.IgnoredConstraints, project.Objection{
		At: written.Span, Dependency: r.Entry.Name.Value,
		Message: fmt.Sprintf("uv ignores %s for %s, and locks version %s from %s",
			redact.Quote(written.Value), r.Entry.Name.Value, version, r.Origin),
		Help:    "make the constraint and that version agree; tools that do not read sources use the constraint",
		Related: related,
	})
}

// reviewPoetryLists objects to dependencies in Poetry's tables, which are usually left over from a move to uv.
func reviewPoetryLists(l *local, found *faults) {
	for _, list := range l.Manifest.Lists {
		if project.IsPoetryTable(list.Table) && len(list.Entries) > 0 && !l.isDynamic() {
			found.add(project.IgnoredEntries, project.Objection{
				At:      list.Key.Span,
				Message: "uv manages this project, and does not install what Poetry's tables list",
				Help:    "move the entries to [project] or [dependency-groups], or remove the table",
			})
		}
	}
}
