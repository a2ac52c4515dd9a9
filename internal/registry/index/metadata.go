package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
)

// Metadata is what a release requires, as it wrote it. The requirements have not been parsed, and may be invalid.
type Metadata struct {
	RequiresPython string
	RequiresDist   []string
	ProvidesExtra  []string
}

// Pythons returns the versions that RequiresPython allows. If it is missing or invalid, that is all versions,
// and declared is false.
func (m Metadata) Pythons() (versions constraints.Set, declared bool) {
	return parsePythons(m.RequiresPython)
}

func noMetadata(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrNoMetadata, fmt.Sprintf(format, args...))
}

func badMetadata(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrBadMetadata, fmt.Sprintf(format, args...))
}

// candidates sorts the files of a release by how well they stand for all of it.
type candidates struct {
	universal, python3, python2 *File // wheels for every platform
	platform, source            *File
}

// candidatesOf picks the same files as Poetry, because the wheels of one release sometimes disagree:
// the last of each type of pure wheel, and the first of the others.
func candidatesOf(release Release) candidates {
	var c candidates
	allYanked := release.Yanked()
	for i := range release.Files {
		file := &release.Files[i]
		if file.Yanked && !allYanked {
			continue
		}
		if archiveExtension(file.Name) != wheelExtension {
			c.source = cmp.Or(c.source, file)
			continue
		}
		switch pureWheelTag(file.Name) {
		case "":
			c.platform = cmp.Or(c.platform, file)
		case "py2.py3":
			c.universal = file
		case "py2":
			c.python2 = file
		default:
			c.python3 = file
		}
	}
	return c
}

func (r *remote) releaseMetadata(ctx context.Context, pkg string, release Release) (Metadata, error) {
	c := candidatesOf(release)
	best := cmp.Or(c.universal, c.python3, c.python2, c.platform, c.source)
	if best == nil {
		return Metadata{}, noMetadata("the release has no files")
	}
	metadata, err := r.fileMetadata(ctx, pkg, release.Version, *best)
	if err != nil || best != c.python3 || c.python2 == nil {
		return metadata, err
	}
	python2, err := r.fileMetadata(ctx, pkg, release.Version, *c.python2)
	if errors.Is(err, ErrNoMetadata) {
		return metadata, nil
	}
	if err != nil {
		return Metadata{}, err
	}
	return mergePythons(python2, metadata), nil
}

func (r *remote) fileMetadata(
	ctx context.Context, pkg string, version constraints.Version, file File,
) (Metadata, error) {
	index := r.root.String()
	core, isCached := r.cache.readMetadata(index, file)
	if !isCached {
		var err error
		core, err = r.fetchMetadata(ctx, pkg, file)
		if err != nil {
			return Metadata{}, err
		}
	}
	if err := core.checkIdentity(file.Name, pkg, version); err != nil {
		return Metadata{}, err
	}
	if !isCached {
		r.cache.writeMetadata(index, file, core)
	}
	if archiveExtension(file.Name) != wheelExtension && !core.isStatic {
		return core.Metadata, noMetadata("it has no wheel, and %s must be built to get its requirements", file.Name)
	}
	return core.Metadata, nil
}

// mergePythons combines a release's separate wheels for Python 2 and 3 as Poetry does.
// RequiresPython may then have a "||".
func mergePythons(python2, python3 Metadata) Metadata {
	merged := Metadata{RequiresPython: python3.RequiresPython}
	if python2.RequiresPython != python3.RequiresPython {
		merged.RequiresPython = cmp.Or(python2.RequiresPython, ">=2.7,<3") + " || " +
			cmp.Or(python3.RequiresPython, ">=3,<4")
	}
	merged.ProvidesExtra = slices.Concat(python2.ProvidesExtra, python3.ProvidesExtra)
	slices.Sort(merged.ProvidesExtra)
	merged.ProvidesExtra = slices.Compact(merged.ProvidesExtra)

	// If one wheel lists nothing, Poetry applies the other's requirements to every Python.
	if len(python2.RequiresDist) == 0 || len(python3.RequiresDist) == 0 {
		merged.RequiresDist = slices.Concat(python2.RequiresDist, python3.RequiresDist)
		return merged
	}
	for _, requirement := range python3.RequiresDist {
		if !slices.Contains(python2.RequiresDist, requirement) {
			requirement = restrict(requirement, `python_version >= "3"`)
		}
		merged.RequiresDist = append(merged.RequiresDist, requirement)
	}
	for _, requirement := range python2.RequiresDist {
		if !slices.Contains(python3.RequiresDist, requirement) {
			merged.RequiresDist = append(merged.RequiresDist, restrict(requirement, `python_version == "2.7"`))
		}
	}
	return merged
}

// restrict adds a marker to a requirement.
func restrict(requirement, marker string) string {
	head, existing, _ := strings.Cut(requirement, ";")
	if existing != "" {
		marker = pep508.BothMarkers(strings.TrimSpace(existing), marker)
	}
	return strings.TrimSpace(head) + " ; " + marker
}
