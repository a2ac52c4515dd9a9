package resolve

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// Gap is a package whose requirements are not fully known, so that a solution may still break them.
type Gap struct {
	Kind    GapKind
	Package string
	// Version is zero if it is not known either.
	Version constraints.Version
	Err     error
}

// GapKind says why requirements are not known.
type GapKind uint8

// The kinds of gap.
const (
	// NotOnIndex is a package from git, a URL, or a path that cannot be read.
	NotOnIndex GapKind = iota
	NoMetadata
	BrokenMetadata
	// UnreadableRequirement means that the other requirements of the release are known.
	UnreadableRequirement
	IndexFailure
	// NotFollowed is something in the manifest that plays a part in locking, but not here. It has no package.
	NotFollowed
)

// Release names the package with its version.
func (g *Gap) Release() string { return (&release{pkg: g.Package, version: g.Version}).String() }

func (g *Gap) same(other *Gap) bool { return g.String() == other.String() }

type parsedRequirement struct {
	project.Requirement
	err error
}

// maxRequirements is far above the few hundred that the largest real releases have with all their extras.
const maxRequirements = 5000

func (r *Resolver) parseMetadata(of *release, metadata index.Metadata) *contents {
	c := &contents{pythons: anyPython()}
	if versions, declared := metadata.Pythons(); declared {
		c.pythons = pythonRange{marker.ForPythons(versions), metadata.RequiresPython}
	}
	if len(metadata.RequiresDist) > maxRequirements {
		err := fmt.Errorf("it has more than %d requirements", maxRequirements)
		c.gap = &Gap{Kind: BrokenMetadata, Package: of.pkg, Version: of.version, Err: err}
		return c
	}
	for _, text := range metadata.RequiresDist {
		parsed := r.parsed.compute(text, func() parsedRequirement {
			requirement, err := parseRequirement(text)
			return parsedRequirement{requirement, err}
		})
		e := &edge{Requirement: parsed.Requirement}
		if parsed.err != nil {
			err := fmt.Errorf("its requirement %s %w", redact.Quote(text), parsed.err)
			e.skipped = &Gap{Kind: UnreadableRequirement, Package: of.pkg, Version: of.version, Err: err}
		}
		c.edges = append(c.edges, e)
	}
	return c
}

var (
	errInvalid = errors.New("is not valid")
	errURL     = errors.New("is a URL")
)

// parseRequirement reads one Requires-Dist. With an error, the result still says where that matters.
func parseRequirement(text string) (project.Requirement, error) {
	r := project.Requirement{Versions: constraints.Any(), When: marker.Always()}
	parts, err := pep508.Split(text)
	if err != nil {
		return r, errInvalid
	}
	if parts.HasMarker {
		parsed, err := marker.Parse(parts.Marker.Text)
		if err != nil || parsed.TooComplex() {
			return r, errInvalid
		}
		r.When = parsed.Marker
	}
	if parts.URL.Text != "" {
		return r, errURL
	}
	r.Package = pkgname.Normalize(parts.Name.Text)
	for _, extra := range parts.Extras {
		r.Extras = append(r.Extras, pkgname.Normalize(extra.Text))
	}
	slices.Sort(r.Extras)
	specifier := parts.Specifier.Text
	parsed, err := constraints.Parse(specifier, constraints.PEP440)
	if err != nil { // old releases have specifiers such as ">=1.2.*", which package managers still read
		parsed, err = constraints.Parse(specifier, constraints.Poetry)
	}
	if err != nil {
		return r, errInvalid
	}
	r.Versions = parsed.Set()
	return r, nil
}
