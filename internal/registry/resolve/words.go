package resolve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
)

// Error says in one sentence what cannot be locked.
func (f *Failure) Error() string {
	var entries []string
	for _, entry := range f.written() {
		entries = append(entries, entry.String())
	}
	subject := phrase.List(entries, "and")
	isDirect := len(f.chain) == 1
	switch {
	case len(f.indexes) > 0 && isDirect:
		return fmt.Sprintf("%s was not found on %s", f.pkg, phrase.List(f.indexes, "or"))
	case isDirect && f.unusable == nil:
		return "no release matches " + subject
	case !f.unsupported().IsEmpty() && isDirect:
		return fmt.Sprintf("%s does not support %s", subject, f.describe(f.unsupported()))
	case !f.unsupported().IsEmpty() && len(entries) == 1:
		return fmt.Sprintf("%s needs %s, which does not support %s", subject, f.pkg, f.describe(f.unsupported()))
	case len(entries) == 1:
		return subject + " cannot be locked"
	}
	return subject + " cannot be locked together"
}

// AtFault returns those of the project's own entries that lead to the conflict, in written order.
func (f *Failure) AtFault() []*Entry {
	var entries []*Entry
	for _, c := range f.chain {
		if c.from == nil {
			entries = withEntry(entries, c.edge.entry)
		}
	}
	slices.SortFunc(entries, compareEntries)
	return entries
}

// written returns the entries whose constraints take part in the conflict, and then the constraints and overrides.
func (f *Failure) written() []*Entry {
	var entries, rules []*Entry
	for _, c := range f.chain {
		rules = withEntry(rules, c.edge.rule)
		if c.from == nil && c.edge.rule == nil {
			entries = withEntry(entries, c.edge.entry)
		}
	}
	slices.SortFunc(entries, compareEntries)
	return append(entries, rules...)
}

// unsupported returns the Pythons on which the package at fault is needed and none of its releases works.
func (f *Failure) unsupported() marker.Marker {
	var needed marker.Marker
	for _, c := range f.unusable {
		if c.kind == wrongPython {
			needed = needed.Or(pyrange.Of(c.where.environments))
		}
	}
	return needed.Without(f.Supported)
}

// describe leaves out the bounds that are those of the project's own Python range.
func (f *Failure) describe(m marker.Marker) string {
	short := m.Given(f.scope)
	isOnlyAboutPython := m.Equal(pyrange.Of(m))
	if !short.IsAlways() && isOnlyAboutPython && m.Pythons()[0] != f.scope.Pythons()[0] {
		return short.Describe()
	}
	return m.Describe()
}

// Steps returns the chain from the entries at fault to the conflict, one clause for each step.
func (f *Failure) Steps() []string {
	const most = 6
	var steps []string
	for _, c := range f.chain {
		if c.from != nil {
			steps = append(steps, f.describeRequirement(c))
		}
	}
	if len(steps) > most {
		steps = slices.Concat(steps[:most/2], []string{"…"}, steps[len(steps)-most/2:])
	}
	if end := f.deadEnd(); end != "" && (len(steps) > 0 || f.unusable != nil) {
		steps = append(steps, end)
	}
	if f.exhausted != nil {
		steps = append(
			steps,
			fmt.Sprintf("no other allowed release of %s works either", phrase.List(f.exhausted, "or")),
		)
	}
	return steps
}

// Holder says in one line what keeps a demand, usually the query's focus, from being met.
func (f *Failure) Holder(demand *Demand) string {
	links := f.asking
	if links == nil {
		links = f.chain[:min(len(f.chain), 4)]
	}
	var clauses []string
	for _, c := range links {
		if c.edge.demand == demand && (c.from == nil && c.edge.rule == nil || demand != nil) {
			continue
		}
		clause := f.describeRequirement(c)
		if top := pathTo(c, f.chain)[0]; c.from != nil && top.pkg != c.from.release.pkg {
			clause += fmt.Sprintf(" (through %s)", top.pkg)
		}
		// What the newer release needs comes first, and then what stands against that.
		isConstraint := c.edge.rule != nil && c.edge.rule.isConstraint()
		if pathTo(c, f.chain)[0].edge.demand == demand && !isConstraint {
			clauses = slices.Insert(clauses, 0, clause)
		} else {
			clauses = append(clauses, clause)
		}
	}
	if end := f.deadEnd(); end != "" {
		clauses = append(clauses, end)
	}
	text := strings.Join(clauses, "; ")
	if last := len(clauses) - 1; last > 0 && f.asking != nil {
		text = strings.Join(clauses[:last], " and ") + ", but " + clauses[last]
	}
	if !f.pythonsDeclared && !f.unsupported().IsEmpty() {
		text += "; declare the project's Python range"
	}
	return text
}

func (f *Failure) describeRequirement(c *cause) string {
	wanted := requirementText(c.pkg, c.edge.Versions)
	text := c.subject() + " needs " + wanted
	if rule := c.edge.rule; rule != nil && rule.isConstraint() {
		text = "a constraint allows only " + wanted
	} else if rule != nil {
		text = fmt.Sprintf("an override makes %s need %s", c.subject(), wanted)
	}
	if when := withoutExtras(c.edge.When); !f.scope.SubsetOf(when) {
		if short := when.Given(f.scope); !short.Mentions(marker.PythonVersion) {
			return text + " on " + short.Describe()
		}
		return text + " on " + f.describe(when.And(pyrange.Of(f.scope)))
	}
	return text
}

// subject names what has a requirement.
func (c *cause) subject() string {
	if c.from != nil && c.from.node.extra != "" {
		pkg := c.from.release.pkg
		return strings.Replace(c.from.release.String(), pkg, pkg+"["+c.from.node.extra+"]", 1)
	}
	if c.from != nil {
		return c.from.release.String()
	}
	entry := c.edge.entry
	isUpdated := c.edge.demand != nil && c.edge.Versions != entry.Versions
	switch {
	case entry.member != "" && isUpdated:
		return "the updated " + entry.member
	case entry.member != "":
		return entry.member
	case isUpdated:
		return "the updated project"
	}
	return "the project"
}

func requirementText(pkg string, versions constraints.Set) string {
	if versions.IsAny() {
		return pkg
	}
	return pkg + versions.String()
}

// deadEnd says why no release of the package at fault can be used, unless it is that requirements contradict.
func (f *Failure) deadEnd() string {
	switch {
	case len(f.indexes) > 0:
		return fmt.Sprintf("%s was not found on %s", f.pkg, phrase.List(f.indexes, "or"))
	case len(f.asking) > 1 && !f.unsupported().IsEmpty():
		return fmt.Sprintf("%s and is needed on %s too", describeUnusable(f.mostTelling()), f.describe(f.unsupported()))
	case f.unusable != nil:
		return describeUnusable(f.mostTelling())
	case len(f.asking) == 1 && f.only != nil && !f.only.version.IsZero():
		return fmt.Sprintf("the project has %s, which is not from an index", f.only)
	case len(f.asking) == 1:
		return "no such release exists"
	}
	return ""
}

// mostTelling picks, of the reasons against releases, the one that comes closest to being usable.
func (f *Failure) mostTelling() *cause {
	best := f.unusable[0]
	for _, c := range f.unusable[1:] {
		isWider := c.kind == wrongPython && best.kind == wrongPython &&
			best.pythons.versions.SubsetOf(c.pythons.versions)
		if isWider || best.kind == yanked {
			best = c
		}
	}
	return best
}

func describeUnusable(c *cause) string {
	r := c.releases[0]
	switch c.kind {
	case wrongPython:
		return fmt.Sprintf("%s needs Python %s", r, c.pythons.text)
	case yanked:
		return fmt.Sprintf("%s is yanked", r)
	case prerelease:
		return fmt.Sprintf("%s is a pre-release, and the project has %s", r, c.setting)
	case cutOff:
		return fmt.Sprintf("%s %s", r, DescribeCutOff(r.source, r.listed))
	case tooNew:
		return fmt.Sprintf("%s is newer than the package manager's minimum release age allows", r)
	}
	return c.gap.String()
}

// String says what is not known, and why.
func (g *Gap) String() string {
	switch g.Kind {
	case NotOnIndex:
		return fmt.Sprintf("the requirements of %s are unknown, because %v", g.Release(), g.Err)
	case NotFollowed:
		return fmt.Sprintf("the resolver ignores %v", g.Err)
	case NoMetadata:
		return fmt.Sprintf("the index has no metadata for %s", g.Release())
	case BrokenMetadata:
		return fmt.Sprintf("the metadata of %s cannot be used: %v", g.Release(), g.Err)
	case UnreadableRequirement:
		return fmt.Sprintf("%s could not be checked fully: %v", g.Release(), g.Err)
	}
	return fmt.Sprintf("%s could not be looked up", g.Release())
}

// DescribeGaps says in a few clauses what a solution leaves unknown.
func DescribeGaps(gaps []*Gap) []string {
	const most = 4
	var clauses, withoutMetadata, failed []string
	for _, gap := range gaps {
		switch gap.Kind {
		case NoMetadata:
			withoutMetadata = append(withoutMetadata, gap.Release())
		case IndexFailure:
			failed = append(failed, gap.Package)
		default:
			clauses = append(clauses, gap.String())
		}
	}
	if len(clauses) > most {
		clauses = append(clauses[:most], fmt.Sprintf("and %d more", len(clauses)-most))
	}
	if withoutMetadata != nil {
		clauses = append(clauses, "the index has no metadata for "+phrase.List(withoutMetadata, "and"))
	}
	if failed != nil {
		clauses = append(clauses, phrase.List(failed, "and")+" could not be looked up")
	}
	return clauses
}
