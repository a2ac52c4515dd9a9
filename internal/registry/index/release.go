package index

import (
	"slices"
	"strings"
	"time"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// Release is one version with its files.
type Release struct {
	Version constraints.Version
	Files   []File
}

// File is what a page says about one wheel or source archive.
type File struct {
	Name string
	// Version is in its normalized form.
	Version string
	// URL is absolute and has no user, password or fragment. It is empty unless the page gives an http(s) URL.
	URL            string
	RequiresPython string
	Hash           Hash
	// MetadataHash is that of the metadata file.
	MetadataHash Hash
	// Size is in bytes, or 0 if it is unknown.
	Size int64
	// Uploaded is zero if it is unknown.
	Uploaded time.Time
	// HasMetadata says that the index serves the file's metadata on its own (PEP 658, 714).
	HasMetadata bool
	Yanked      bool
}

// Yanked reports whether all files are yanked.
func (r Release) Yanked() bool {
	return !slices.ContainsFunc(r.Files, func(f File) bool { return !f.Yanked })
}

// Pythons returns the Python versions that some file supports, and how the index wrote them.
// If some files declare a range, those that declare none do not count.
func (r Release) Pythons() (versions constraints.Set, written string) {
	var declared []string
	for _, f := range r.Files {
		if f.Yanked || slices.Contains(declared, f.RequiresPython) {
			continue
		}
		if supported, ok := parsePythons(f.RequiresPython); ok {
			versions = versions.Union(supported)
			declared = append(declared, f.RequiresPython)
		}
	}
	if declared == nil {
		return constraints.Any(), "*"
	}
	return versions, strings.Join(declared, " or ")
}

// parsePythons reads a Requires-Python. It is lenient, because old releases have specifiers such as ">=3.6.*".
func parsePythons(text string) (constraints.Set, bool) {
	if text == "" {
		return constraints.Any(), false
	}
	for _, dialect := range []constraints.Dialect{constraints.PEP440, constraints.Poetry} {
		if parsed, err := constraints.Parse(text, dialect); err == nil {
			return parsed.Set(), true
		}
	}
	return constraints.Any(), false
}

// Uploaded returns when the last file was uploaded, if the index has that time for every file.
func (r Release) Uploaded() (last time.Time, known bool) {
	for _, f := range r.Files {
		if f.Uploaded.IsZero() {
			return time.Time{}, false
		}
		if f.Uploaded.After(last) {
			last = f.Uploaded
		}
	}
	return last, true
}

// Releases groups files by version, the newest first. The result shares memory with files.
func Releases(files []File) []Release {
	// Pages list the files of a version together, so most releases are a slice of the page and need no copy.
	var runs []Release
	for start := 0; start < len(files); {
		end := start + 1
		for end < len(files) && files[end].Version == files[start].Version {
			end++
		}
		if version, err := constraints.ParseVersion(files[start].Version, constraints.PEP440); err == nil {
			runs = append(runs, Release{Version: version, Files: files[start:end:end]})
		}
		start = end
	}
	// Pages usually list the oldest first, and sorting what is nearly sorted takes few comparisons.
	slices.SortStableFunc(runs, func(a, b Release) int { return a.Version.Compare(b.Version) })

	var releases []Release
	for _, run := range runs {
		last := len(releases) - 1
		if last >= 0 && releases[last].Version.Compare(run.Version) == 0 { // also 1.0 and 1.0.0
			releases[last].Files = append(releases[last].Files, run.Files...)
		} else {
			releases = append(releases, run)
		}
	}
	slices.Reverse(releases)
	return releases
}
