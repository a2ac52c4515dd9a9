package project

import (
	"iter"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Entries yields every entry of the manifest, valid or not.
func (p *Project) Entries() iter.Seq[*manifest.Entry] {
	return func(yield func(*manifest.Entry) bool) {
		for _, list := range p.Lists {
			for _, e := range list.Entries {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// OwnEntries yields the entries that count, except those that only add detail to another one.
func (p *Project) OwnEntries() iter.Seq2[*manifest.Entry, Group] {
	return func(yield func(*manifest.Entry, Group) bool) {
		for i, d := range p.Dependencies {
			isRepeat := i > 0 && p.Dependencies[i-1].Entry == d.Entry // an entry has one for each of its sources
			if d.Enriches == nil && !isRepeat && !yield(d.Entry, d.Group) {
				return
			}
		}
	}
}

// Versions returns what an entry allows by itself.
func (p *Project) Versions(e *manifest.Entry) constraints.Set {
	if e.Version == nil {
		return constraints.Any()
	}
	return p.Interpret(e, e.Version).Set()
}

// IsValid reports whether an entry parses and allows some version.
// Any other entry has a finding of its own, and is left out of further analysis.
func (p *Project) IsValid(e *manifest.Entry) bool { return !e.Invalid && !p.Versions(e).IsEmpty() }

// InPoetryTable reports whether an entry is written in Poetry's syntax.
func InPoetryTable(e *manifest.Entry) bool { return IsPoetryTable(e.List.Table) }

// IsPoetryTable reports whether a table is one of Poetry's own.
func IsPoetryTable(table manifest.Table) bool {
	switch table {
	case manifest.PoetryDependencies, manifest.PoetryDevDependencies, manifest.PoetryGroup:
		return true
	}
	return false
}

// IsRequirement reports whether an entry is a PEP 508 string.
func IsRequirement(e *manifest.Entry) bool {
	return !InPoetryTable(e) && e.List.Table != manifest.SemVerDependencies
}

// ExtrasOf returns the extras that an entry asks for, normalized and sorted.
func ExtrasOf(e *manifest.Entry) []string {
	var extras []string
	for _, extra := range e.Extras {
		extras = append(extras, pkgname.Normalize(extra.Value))
	}
	slices.Sort(extras)
	return slices.Compact(extras)
}

// ExtrasKey is equal for entries that ask for the same extras.
func ExtrasKey(e *manifest.Entry) string { return strings.Join(ExtrasOf(e), ",") }

// SpanOf returns what a finding about an entry points at: its constraint or location if it has one.
func SpanOf(e *manifest.Entry) manifest.Span {
	switch {
	case e.Version != nil:
		return e.Version.Span
	case e.Location != nil && e.Location.IsSet():
		return e.Location.Span
	}
	return e.Span
}
