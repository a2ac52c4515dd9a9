package rules

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var conflictingConstraints = Rule{
	Name:     "conflicting-constraints",
	Severity: Error,
	Summary:  "Entries apply together but have no version or source in common.",
	Why: `Locking fails, although "poetry check" passes. The entries can be in one array, in different groups or
extras, in [project] and [tool.poetry.dependencies], in a path dependency, in uv's constraints, or in other
members of a uv workspace. Three entries can conflict even if every pair of them is compatible.

Poetry and uv resolve all groups and extras together, except those that uv's "conflicts" keeps apart. In other
projects two extras or two groups may differ, but each must be compatible with the main dependencies.

Poetry treats marker variables as independent, so for Poetry sys_platform == 'win32' overlaps
platform_system == 'Linux'. uv knows that pair, but not all others. It also needs one version for entries
in different lists whose markers never overlap, unless something else makes it solve those environments apart.

Poetry 2.5 locks some projects that older releases cannot: where entries for a package differ in extras, or a
path dependency needs another version under other markers. That is a note, or a warning if an older release
wrote the lock file and it is out of date.`,
	Fix: `Unsafe: makes two entries of one list exclusive, or adds two extras to uv's "conflicts".`,
	Bad: poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.12\" },\n" +
		"  { version = \"^2\", python = \">=3.11\" },\n]\n",
	Good: poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.11\" },\n" +
		"  { version = \"^2\", python = \">=3.11\" },\n]\n",
	traits: trait.Declare(trait.Set{
		FixStage:        trait.ArrangementStage,
		FixMayChange:    trait.Versions,
		ReadsOtherFiles: true,
	}),
	run: runConflictingConstraints,
}

func runConflictingConstraints(p *pass) {
	conflicts, _ := p.Conflicts()
	for _, c := range conflicts {
		reportConflict(p, c)
	}
}

func reportConflict(p *pass, c project.Conflict) {
	first, last := c.First(), c.Last()
	where := "" // for a conflict in every environment
	if c.IsTiedToEnvironment() && !p.Realistic(marker.Always()).SubsetOf(c.Where) {
		where = p.Describe(c.Where)
	}
	places := make([]*manifest.Entry, len(c.Dependencies))
	for i, d := range c.Dependencies {
		places[i] = d.Place()
	}
	f := Finding{
		Severity:   p.severityFor(places...),
		Dependency: last.Entry.Name.Value,
		Message:    conflictMessage(p, c, where),
		Label:      describeDemand(last, c),
		Help:       cmp.Or(c.Advice, conflictHelp(p, c)),
		Fix:        fixFrom(c.Remedy),
		Witness:    c.Witness,
		Related:    conflictRelated(p, c, where),
	}
	f.Severity = min(f.Severity, cmp.Or(severityOf(c.Weight), Error))
	isPairInOneList := len(c.Dependencies) == 2 && first.From == nil && last.From == nil &&
		first.Entry.List == last.Entry.List && first.Entry != last.Entry
	if isPairInOneList && c.Advice == "" {
		f.Fix = makeExclusive(p, first.Entry, last.Entry)
	}
	if f.Fix != nil && !c.Implausible && c.Advice == "" {
		p.helpWithFix(&f)
	}
	if isInOtherMember(last) {
		f.Label = ""
	}
	p.reportUnlessEcho(cmp.Or(c.At, spanIn(last, c)), c.EchoOf, f)
}

func isInOtherMember(d *project.Dependency) bool { return d.From != nil && d.Via == nil }

// isAboutOrigins reports whether the dependencies of a conflict would agree on a version.
func isAboutOrigins(c project.Conflict) bool {
	return c.Cause == project.DifferentOrigins ||
		c.Cause == project.SharedAcrossMarkers && !project.SharedVersions(c.Dependencies).IsEmpty()
}

// spanIn returns the place of a dependency's part in a conflict: in this manifest, unless it is in another member.
func spanIn(d *project.Dependency, c project.Conflict) manifest.Span {
	if isAboutOrigins(c) && d.Via == nil {
		return cmp.Or(d.OriginAt, project.SpanOf(d.Entry))
	}
	return project.SpanOf(d.Place())
}

func conflictMessage(p *pass, c project.Conflict, where string) string {
	name := c.Last().Entry.Name.Value
	switch {
	case c.Cause == project.DifferentExtras:
		return fmt.Sprintf("%s cannot lock these entries for %s, because they ask for different extras",
			c.OnlyWith, name)
	case c.Cause == project.SharedAcrossMarkers && c.OnlyWith != "":
		return fmt.Sprintf("%s cannot lock these two entries for %s, although their markers never overlap",
			c.OnlyWith, name)
	case c.Cause == project.SharedAcrossMarkers:
		return fmt.Sprintf("the two entries for %s conflict: their markers never overlap, but %s solves them together",
			name, p.Manager.Name())
	case c.Cause == project.DifferentOrigins && where == "":
		return fmt.Sprintf("%s is required from two different sources", name)
	case c.Cause == project.DifferentOrigins:
		return fmt.Sprintf("%s is required from two different sources on %s", name, where)
	case where != "":
		return fmt.Sprintf("the constraints on %s conflict on %s", name, where)
	case len(c.Dependencies) == 2:
		return fmt.Sprintf("the two constraints on %s conflict", name)
	}
	return fmt.Sprintf("no version of %s satisfies all %d of these constraints", name, len(c.Dependencies))
}

// conflictRelated points at the other entries of a conflict, and at those in the manifests of path packages.
func conflictRelated(p *pass, c project.Conflict, where string) []Related {
	last := c.Last()
	var related []Related
	for _, d := range c.Dependencies {
		hasSamePlace := d == last || d.Via != nil && d.Via == last.Via
		if !hasSamePlace || isInOtherMember(d) {
			message := describeDemand(d, c)
			if where != "" {
				message = fmt.Sprintf("also applies on %s, and %s", where, message)
			}
			if d.Group != last.Group {
				message += ", in " + d.Group.String()
			}
			var in *manifest.Manifest
			if isInOtherMember(d) {
				in = d.From
			}
			related = append(related, p.relatedIn(in, spanIn(d, c), message)...)
		}
		if d.Via != nil {
			message := fmt.Sprintf("%s needs %s %s here", d.From.Name.Value, last.Entry.Name.Value, d.Versions)
			if isAboutOrigins(c) {
				message = fmt.Sprintf("%s takes %s from %s here", d.From.Name.Value, last.Entry.Name.Value, d.Origin)
			}
			related = append(related, p.relatedIn(d.From, project.SpanOf(d.Entry), message)...)
		}
	}
	return related
}

// describeDemand says what a dependency contributes to a conflict.
func describeDemand(d *project.Dependency, c project.Conflict) string {
	switch {
	case c.Cause == project.DifferentExtras && d.Extras == nil:
		return "asks for no extra"
	case c.Cause == project.DifferentExtras:
		return fmt.Sprintf("asks for [%s]", strings.Join(d.Extras, ","))
	case isAboutOrigins(c) && d.Via != nil:
		return fmt.Sprintf("%s takes %s from %s", d.From.Name.Value, d.Entry.Name.Value, d.Origin)
	case isAboutOrigins(c):
		return "comes from " + d.Origin.String()
	case d.From != nil && d.From.Name.IsSet():
		return fmt.Sprintf("%s needs %s %s", d.From.Name.Value, d.Entry.Name.Value, d.Versions)
	case d.Origin.Kind == project.Path:
		return "has version " + strings.TrimPrefix(d.Versions.String(), "==")
	}
	return "needs " + d.Versions.String()
}

func enrichesStandardEntry(d *project.Dependency) bool {
	return d.Enriches != nil && project.IsRequirement(d.Enriches)
}

func conflictHelp(p *pass, c project.Conflict) string {
	first, last := c.First(), c.Last()
	tool := p.Manager.Name()
	switch {
	case c.Implausible:
		return "no real machine matches both, but " + tool + " treats marker variables as independent; " +
			"use one variable, such as sys_platform, in all entries"
	case c.Cause == project.DifferentOrigins:
		return "use the same source in all entries, or give them markers that do not overlap"
	case first.Via != nil || last.Via != nil:
		return "change one of the packages so that they agree on a version"
	case enrichesStandardEntry(first) || enrichesStandardEntry(last):
		return "an entry in [" + p.Manager.Habits().OwnTable + "] can only narrow the standard list's entry; " +
			"change one of them so that they have a version in common"
	case !first.Group.Installs() || !last.Group.Installs():
		return "change one entry so that they have a version in common"
	case first.Group != last.Group && p.Manager.Habits().SolvesGroupsTogether:
		return tool + " resolves all groups and extras together, even optional ones; " +
			"change one entry so that they have a version in common"
	}
	return "change one entry so that they have a version in common, or give them markers that do not overlap"
}
