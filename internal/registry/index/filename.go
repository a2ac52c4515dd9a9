package index

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

const wheelExtension = ".whl"

// archiveExtension returns the extension of a wheel or a source archive in its usual case, or "" for any other file.
func archiveExtension(filename string) string {
	known := [...]string{
		wheelExtension, ".tar.gz", ".zip", ".tar.bz2", ".tar.xz", ".tar.Z", ".tgz", ".tbz", ".txz", ".tar",
	}
	for _, extension := range known {
		start := len(filename) - len(extension)
		if start >= 0 && strings.EqualFold(filename[start:], extension) {
			return extension
		}
	}
	return ""
}

// acceptedFiles leaves out the types of file that the package manager ignores. It does not change files.
func acceptedFiles(files []File, accepted *project.ArchiveTypes) []File {
	isIgnored := func(f File) bool {
		hasExtension := func(extension string) bool { return strings.HasSuffix(f.Name, extension) }
		return !slices.ContainsFunc(accepted.Extensions, hasExtension)
	}
	if accepted == nil || !slices.ContainsFunc(files, isIgnored) {
		return files
	}
	return slices.DeleteFunc(slices.Clone(files), isIgnored)
}

// versionOf returns the normalized version in the name of a wheel or source archive of pkg, or "".
func versionOf(filename, pkg string) string {
	extension := archiveExtension(filename)
	if extension == "" {
		return ""
	}
	stem := filename[:len(filename)-len(extension)]
	// A package's name may have dashes of its own, so each dash is tried as its end.
	longestName := 2 * len(pkg)
	for dash := range min(len(stem), longestName+1) {
		if stem[dash] != '-' || pkgname.Normalize(stem[:dash]) != pkg {
			continue
		}
		text := stem[dash+1:]
		if extension == wheelExtension {
			text, _, _ = strings.Cut(text, "-")
		}
		if version, err := constraints.ParseVersion(strings.ToLower(text), constraints.PEP440); err == nil {
			return version.String()
		}
	}
	return ""
}

// pureWheelTag returns the Python tag, such as "py3", of a wheel for every platform, or "" for any other wheel.
func pureWheelTag(filename string) string {
	rest, isPure := strings.CutSuffix(filename, "-none-any"+wheelExtension)
	if !isPure {
		return ""
	}
	return rest[strings.LastIndexByte(rest, '-')+1:]
}
