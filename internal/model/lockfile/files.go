package lockfile

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/parse/wheel"
)

// OnlyWheels returns the tags of a release that has nothing but wheels,
// and so may not install everywhere. It is nil for any other package.
func (l *Lock) OnlyWheels(p *Package) []wheel.Tags {
	// This spares reading the files of most releases. uv has the source archive first, and Poetry last.
	text := p.FileText()
	first, _, _ := strings.Cut(text, "}")
	last := text[strings.LastIndexByte(text, '{')+1:]
	fitsEverywhere := func(file string) bool {
		return strings.Contains(file, ".tar.gz") || strings.Contains(file, "py3-none-any.whl")
	}
	if fitsEverywhere(last) || fitsEverywhere(first) || p.Source().Kind != Index {
		return nil
	}
	// Each file is an inline table, so a search finds them all, unless several versions share the list.
	isAlone := l.PinsNeeds || len(l.Packages(p.Name)) == 1
	if all := wheel.TagsIn(text); len(all) > 0 && len(all) == strings.Count(text, "{") && isAlone {
		return all
	}
	var all []wheel.Tags
	for _, file := range p.Files() {
		tags, isWheel := wheel.TagsOf(file.Name)
		if !isWheel {
			return nil
		}
		all = append(all, tags)
	}
	return all
}

// ForeignFile returns a file of a release if all its files are of other versions, as after a bad merge.
func (p *Package) ForeignFile() (file File, isFound bool) {
	// This spares reading the files of nearly all releases.
	_, rest, _ := strings.Cut(p.FileText(), "-"+p.VersionText)
	if strings.HasPrefix(rest, "-") || strings.HasPrefix(rest, ".tar.") {
		return File{}, false
	}
	if p.Version.IsZero() || p.Source().Kind != Index {
		return File{}, false
	}
	files := p.Files()
	if files == nil || slices.ContainsFunc(files, func(f File) bool { return f.MayBeOf(p.Name, p.VersionText) }) {
		return File{}, false
	}
	return files[0], true
}

// MayBeOf is false if the name of the file shows another version of the package. Local labels do not count.
func (f File) MayBeOf(name, version string) bool {
	public := func(version string) constraints.Version {
		version, _, _ = strings.Cut(version, "+")
		parsed, _ := constraints.ParseVersion(version, constraints.PEP440)
		return parsed
	}
	own, locked := public(f.version(name)), public(version)
	return own.IsZero() || locked.IsZero() || own.Compare(locked) == 0
}

// version returns what follows the name of the package in that of the file, or "".
func (f File) version(name string) string {
	if len(f.Name) <= len(name) || pkgname.Normalize(f.Name[:len(name)]) != name || f.Name[len(name)] != '-' {
		return ""
	}
	rest := f.Name[len(name)+1:]
	if strings.HasSuffix(rest, ".whl") {
		version, _, _ := strings.Cut(rest, "-")
		return version
	}
	for _, extension := range [...]string{".tar.gz", ".tar.bz2", ".zip"} {
		rest = strings.TrimSuffix(rest, extension)
	}
	return rest
}
