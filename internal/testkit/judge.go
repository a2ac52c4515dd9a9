package testkit

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// This file judges an edit to a manifest by brute force: it tries sample versions in sample environments.
// It does not use the rules, the project model or any set operation, so it does not share their mistakes.
// It relies on the loader, Set.Allows and Marker.Holds, which are tested against recorded answers.

// SameMeaning returns an error unless both manifests support the same Pythons, and every list
// asks for the same versions, extras and location of each package in every sample environment.
func SameMeaning(before, after *manifest.Manifest) error {
	for _, python := range samplePythons(pythonRangeTexts(before, after)) {
		if supports(before, python) != supports(after, python) {
			return fmt.Errorf("only one manifest supports Python %s", python)
		}
	}
	for _, p := range packagesOf(before, after) {
		descriptions := p.describeEntries()
		for _, env := range p.environments {
			was, is := demands(p.before, descriptions, env), demands(p.after, descriptions, env)
			if !slices.Equal(was, is) {
				return fmt.Errorf("%s differs in %v:\n was %q\n is  %q", p.name, env, was, is)
			}
		}
	}
	return nil
}

// NoNewErrors returns an error if after has more invalid values of some kind than before, or if a package newly
// has an entry that allows no version, or entries that apply together and share no version.
// It does not follow path dependencies or included groups, and it does not compare locations.
func NoNewErrors(before, after *manifest.Manifest) error {
	known := problemsByKind(before)
	for kind, problems := range problemsByKind(after) {
		if len(problems) > len(known[kind]) {
			return fmt.Errorf("one of these problems is new: %q", problems)
		}
	}
	for _, p := range packagesOf(before, after) {
		if slices.ContainsFunc(p.after, p.allowsNothing) && !slices.ContainsFunc(p.before, p.allowsNothing) {
			return fmt.Errorf("an entry for %s now allows no version", p.name)
		}
		if _, conflicted := p.findConflict(before, p.before); conflicted {
			continue
		}
		if env, conflicts := p.findConflict(after, p.after); conflicts {
			return fmt.Errorf("the entries for %s now conflict in %v", p.name, env)
		}
	}
	return nil
}

func problemsByKind(m *manifest.Manifest) map[manifest.ProblemKind][]string {
	messages := map[manifest.ProblemKind][]string{}
	for _, problem := range m.Problems {
		if !problem.PoetryAccepts && problem.Kind != manifest.OverLimit {
			messages[problem.Kind] = append(messages[problem.Kind], problem.Message)
		}
	}
	return messages
}

// sampledPackage is the valid entries for one package in both manifests, with the samples to try them on.
type sampledPackage struct {
	name          string
	before, after []*manifest.Entry
	// allowed holds the sample versions that each entry allows.
	allowed      map[*manifest.Entry][]string
	environments []marker.Environment
}

func packagesOf(before, after *manifest.Manifest) []sampledPackage {
	oldEntries, newEntries := validEntries(before), validEntries(after)
	names := slices.Concat(slices.Collect(maps.Keys(oldEntries)), slices.Collect(maps.Keys(newEntries)))
	slices.Sort(names)
	var packages []sampledPackage
	for _, name := range slices.Compact(names) {
		entries := slices.Concat(oldEntries[name], newEntries[name])
		packages = append(packages, sampledPackage{
			name:         name,
			before:       oldEntries[name],
			after:        newEntries[name],
			allowed:      allowedVersions(entries),
			environments: sampleEnvironments(entries, pythonRangeTexts(before, after)),
		})
	}
	return packages
}

func validEntries(m *manifest.Manifest) map[string][]*manifest.Entry {
	byPackage := map[string][]*manifest.Entry{}
	for _, list := range m.Lists {
		for _, e := range list.Entries {
			if !e.Invalid {
				byPackage[e.Package] = append(byPackage[e.Package], e)
			}
		}
	}
	return byPackage
}

// demands returns the sorted descriptions of the entries that apply in env.
func demands(entries []*manifest.Entry, descriptions map[*manifest.Entry]string, env marker.Environment) []string {
	var applying []string
	for _, e := range entries {
		if appliesIn(e, env) {
			applying = append(applying, descriptions[e])
		}
	}
	slices.Sort(applying)
	return applying
}

// describeEntries says what each entry asks for, in a form that does not depend on how its constraint is written.
func (p sampledPackage) describeEntries() map[*manifest.Entry]string {
	descriptions := map[*manifest.Entry]string{}
	for _, e := range slices.Concat(p.before, p.after) {
		parts := []string{fmt.Sprint(e.List.Table, e.List.Key.Value, e.Optional), e.Source.Value}
		for _, extra := range e.Extras {
			parts = append(parts, extra.Value)
		}
		if e.Location != nil {
			parts = append(parts, e.Location.Value, e.Location.Subdirectory)
			for _, reference := range e.Location.References {
				parts = append(parts, reference.Value)
			}
		}
		descriptions[e] = strings.Join(append(parts, p.allowed[e]...), " ")
	}
	return descriptions
}

func (p sampledPackage) allowsNothing(e *manifest.Entry) bool { return len(p.allowed[e]) == 0 }

// findConflict returns a supported environment in which entries that are resolved together share no version.
func (p sampledPackage) findConflict(m *manifest.Manifest, entries []*manifest.Entry) (marker.Environment, bool) {
	entries = slices.DeleteFunc(slices.Clone(entries), p.allowsNothing)
	if len(entries) < 2 {
		return nil, false
	}
	var previous []*manifest.Entry
	for _, env := range p.environments {
		applying := slices.DeleteFunc(slices.Clone(entries), func(e *manifest.Entry) bool { return !appliesIn(e, env) })
		if slices.Equal(applying, previous) || !supports(m, env[marker.PythonFullVersion]) {
			continue
		}
		if p.conflict(m, applying) {
			return env, true
		}
		previous = applying
	}
	return nil, false
}

func (p sampledPackage) conflict(m *manifest.Manifest, entries []*manifest.Entry) bool {
	for _, e := range entries {
		shared := slices.Clone(p.allowed[e])
		for _, other := range entries {
			if other != e && resolvedWith(m, e.List, other.List) {
				shared = p.keepAllowed(shared, other)
			}
		}
		if len(shared) == 0 {
			return true
		}
	}
	return false
}

func (p sampledPackage) keepAllowed(versions []string, e *manifest.Entry) []string {
	return slices.DeleteFunc(versions, func(v string) bool {
		_, isAllowed := slices.BinarySearch(p.allowed[e], v)
		return !isAllowed
	})
}

// resolvedWith reports whether resolving list also takes other into account. Poetry resolves all groups
// and extras at once; an installer takes one of them with the main list. Build requirements stand alone.
func resolvedWith(m *manifest.Manifest, list, other *manifest.List) bool {
	if list == other {
		return true
	}
	if list.Table == manifest.BuildRequires || other.Table == manifest.BuildRequires {
		return false
	}
	return m.UsesPoetry || other.Table == manifest.ProjectDependencies
}

// appliesIn tests each restriction by itself, rather than the loader's intersection of them.
func appliesIn(e *manifest.Entry, env marker.Environment) bool {
	return !slices.ContainsFunc(e.Restrictions, func(r manifest.Restriction) bool { return !r.When.Holds(env) })
}

func supports(m *manifest.Manifest, python string) bool {
	version, _ := constraints.ParseVersion(python, constraints.PEP440) // every sample is valid
	for _, c := range []*manifest.Constraint{m.RequiresPython, m.PoetryPython} {
		if c != nil && !c.Parsed.Set().Allows(version) {
			return false
		}
	}
	return true
}

// allowedVersions returns, for each entry, the sample versions that it allows, sorted as text.
func allowedVersions(entries []*manifest.Entry) map[*manifest.Entry][]string {
	versions := sampleVersions(entries)
	allowed := map[*manifest.Entry][]string{}
	for _, e := range entries {
		for _, v := range versions {
			if e.Version == nil || e.Version.Parsed.Set().Allows(v) {
				allowed[e] = append(allowed[e], v.String())
			}
		}
		slices.Sort(allowed[e])
	}
	return allowed
}

// sampleVersions returns each bound that the entries name or imply, and versions close to it on both sides.
func sampleVersions(entries []*manifest.Entry) []constraints.Version {
	dialect := constraints.PEP440
	texts := []string{"0.dev0", "0.0.0", "99999999.0.0"}
	for _, e := range entries {
		if e.Version == nil {
			continue
		}
		if e.Version.Dialect == constraints.SemVer {
			dialect = constraints.SemVer
		}
		for _, clause := range e.Version.Parsed.Clauses() {
			if v := clause.Version; !v.IsZero() {
				texts = append(texts, neighbours(v)...)
			}
		}
	}
	slices.Sort(texts)
	var versions []constraints.Version
	for _, text := range slices.Compact(texts) {
		if v, err := constraints.ParseVersion(text, dialect); err == nil { // not every suffix suits every version
			versions = append(versions, v)
		}
	}
	return versions
}

func neighbours(v constraints.Version) []string {
	bases := []constraints.Version{v, v.Truncate(v.Precision())}
	for segment := 1; segment <= max(v.Precision(), 3); segment++ {
		bases = append(bases, v.Next(segment)) // where "^", "~" and wildcards end
	}
	var texts []string
	for _, base := range bases {
		for _, suffix := range []string{"", ".dev0", ".dev9", "b9", "rc9", ".post9", "+zz", ".0.0.0.1"} {
			texts = append(texts, base.String()+suffix)
		}
	}
	return texts
}

func pythonRangeTexts(manifests ...*manifest.Manifest) []string {
	var texts []string
	for _, m := range manifests {
		for _, c := range []*manifest.Constraint{m.RequiresPython, m.PoetryPython} {
			if c != nil {
				texts = append(texts, c.Value)
			}
		}
	}
	return texts
}

// samplePythons returns the first two releases of each minor version, and the patch releases that texts mention.
func samplePythons(texts []string) []string {
	pythons := []string{"2.7.18", "4.0.0"}
	for minor := 5; minor <= 16; minor++ {
		pythons = append(pythons, fmt.Sprintf("3.%d.0", minor), fmt.Sprintf("3.%d.1", minor))
	}
	isSeparator := func(r rune) bool { return r != '.' && !unicode.IsDigit(r) }
	for word := range strings.FieldsFuncSeq(strings.Join(texts, " "), isSeparator) {
		if v, err := constraints.ParseVersion(word, constraints.PEP440); err == nil && v.Precision() == 3 {
			pythons = append(pythons, v.String(), v.Next(3).String())
		}
	}
	slices.Sort(pythons)
	return slices.Compact(pythons)
}

// sampleEnvironments combines Pythons with machines, and with the kernel releases and extras that entries mention.
// It leaves out a dimension that no entry depends on, to keep the property tests quick.
func sampleEnvironments(entries []*manifest.Entry, pythonRanges []string) []marker.Environment {
	texts := slices.Clone(pythonRanges)
	mentioned := map[marker.Variable][]string{}
	dependsOnMachine := false
	for _, e := range entries {
		for _, r := range e.Restrictions {
			texts = append(texts, r.Value)
			dependsOnMachine = dependsOnMachine || r.Python == nil
			for _, c := range r.Comparisons {
				mentioned[c.Variable] = append(mentioned[c.Variable], c.Value)
			}
		}
	}
	environments := []marker.Environment{{}}
	if dependsOnMachine {
		environments = sampleMachines()
	}
	environments = combine(environments, marker.PythonFullVersion, samplePythons(texts))
	if releases := mentioned[marker.PlatformRelease]; releases != nil {
		environments = combine(environments, marker.PlatformRelease, append(releases, "0", "999"))
	}
	if extras := mentioned[marker.Extra]; extras != nil {
		environments = combine(environments, marker.Extra, append(extras, "", strings.Join(extras, ",")))
	}
	return environments
}

func sampleMachines() []marker.Environment {
	machine := func(platform, system, osName, processor, implementation string) marker.Environment {
		return marker.Environment{
			marker.SysPlatform:                  platform,
			marker.PlatformSystem:               system,
			marker.OSName:                       osName,
			marker.PlatformMachine:              processor,
			marker.PlatformPythonImplementation: implementation,
			marker.ImplementationName:           strings.ToLower(implementation),
		}
	}
	return []marker.Environment{
		machine("linux", "Linux", "posix", "x86_64", "CPython"),
		machine("linux", "Linux", "posix", "aarch64", "PyPy"),
		machine("darwin", "Darwin", "posix", "arm64", "CPython"),
		machine("win32", "Windows", "nt", "AMD64", "CPython"),
	}
}

// combine returns each environment with each of the values for a variable.
func combine(environments []marker.Environment, variable marker.Variable, values []string) []marker.Environment {
	var combined []marker.Environment
	for _, value := range slices.Compact(slices.Sorted(slices.Values(values))) {
		for _, env := range environments {
			extended := maps.Clone(env)
			extended[variable] = value
			combined = append(combined, extended)
		}
	}
	return combined
}
