// Package index reads the releases of packages from indexes that speak the Simple API.
package index

import (
	"slices"
	"strings"
	"time"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// Release is one version with its files.
type Release struct {
	Version constraints.Version
	Files   []File
}

// File is what a page says of one file.
type File struct {
	Version        string    `json:"version"`
	RequiresPython string    `json:"requires_python,omitempty"`
	Yanked         bool      `json:"yanked,omitempty"`
	Uploaded       time.Time `json:"uploaded,omitzero"`
}

// Yanked reports whether all files are.
func (r Release) Yanked() bool {
	return !slices.ContainsFunc(r.Files, func(f File) bool { return !f.Yanked })
}

// Pythons returns the versions of Python that some file supports, with that as
// the index wrote it. Where some files declare a range, the silent ones do not count.
func (r Release) Pythons() (versions constraints.Set, written string) {
	var declared []string
	for _, f := range r.Files {
		if f.Yanked || f.RequiresPython == "" || slices.Contains(declared, f.RequiresPython) {
			continue
		}
		parsed, err := constraints.Parse(f.RequiresPython, constraints.PEP440)
		if err != nil { // old releases have specifiers such as ">=3.6.*"
			parsed, err = constraints.Parse(f.RequiresPython, constraints.Poetry)
		}
		if err == nil {
			versions, declared = versions.Union(parsed.Set()), append(declared, f.RequiresPython)
		}
	}
	if declared == nil {
		return constraints.Any(), "*"
	}
	return versions, strings.Join(declared, " or ")
}

// Uploaded returns when the last file came, if the index says that of every file.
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

// Releases groups files by version, the newest first.
func Releases(files []File) []Release {
	var releases []Release
	byText := map[string]int{}
	for _, f := range files {
		if i, known := byText[f.Version]; known {
			releases[i].Files = append(releases[i].Files, f)
		} else if version, err := constraints.ParseVersion(f.Version, constraints.PEP440); err == nil {
			byText[f.Version], releases = len(releases), append(releases, Release{version, []File{f}})
		}
	}
	slices.SortStableFunc(releases, func(a, b Release) int { return b.Version.Compare(a.Version) })
	merged := releases[:0]
	for _, r := range releases {
		if last := len(merged) - 1; last >= 0 && merged[last].Version.Compare(r.Version) == 0 { // 1.0 and 1.0.0
			merged[last].Files = append(merged[last].Files, r.Files...)
		} else {
			merged = append(merged, r)
		}
	}
	return merged
}

// versionOf reads the version from the name of a wheel or a source archive of the package, or returns "".
func versionOf(filename, pkg string) string {
	extension := archiveExtension(filename)
	if extension == "" {
		return ""
	}
	stem := strings.TrimSuffix(strings.ToLower(filename), extension)
	// A source archive's name may have dashes of its own.
	for dash := range min(len(stem), 2*len(pkg)+1) {
		if stem[dash] != '-' || pkgname.Normalize(stem[:dash]) != pkg {
			continue
		}
		text := stem[dash+1:]
		if extension == ".whl" {
			text, _, _ = strings.Cut(text, "-")
		}
		if version, err := constraints.ParseVersion(text, constraints.PEP440); err == nil {
			return version.String()
		}
	}
	return ""
}

func archiveExtension(filename string) string {
	for _, extension := range [...]string{".whl", ".tar.gz", ".zip", ".tar.bz2", ".tar.xz", ".tgz", ".tbz", ".txz", ".tar"} {
		if strings.HasSuffix(strings.ToLower(filename), extension) {
			return extension
		}
	}
	return ""
}
