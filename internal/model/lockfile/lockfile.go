// Package lockfile reads poetry.lock, and tells whether it was made from a manifest.
package lockfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// FileName is the name of the lock beside a manifest.
const FileName = "poetry.lock"

// MaxSize is the size in bytes of the largest lock that is read.
const MaxSize = 64 << 20

// Lock is a poetry.lock of a known version.
type Lock struct {
	document *tomltree.Document
	hash     *tomltree.Node
	format   string
	writer   constraints.Version // the Poetry that the first line names, if any
	packages map[string][]Package
}

// Package is one locked version.
type Package struct {
	Version constraints.Version // zero if it cannot be read
	extras  *tomltree.Node
}

// ErrUnknownVersion says that the lock has a format that cannot be judged.
var ErrUnknownVersion = errors.New("its lock-version is unknown")

// ErrTooDeep says that the lock is nested past the limit.
var ErrTooDeep = fmt.Errorf("it is nested deeper than the limit of %d levels", tomltree.MaxDepth)

// Parse reads a lock, and keeps data. Any other error than those above says why Poetry cannot read it.
func Parse(data []byte) (*Lock, error) {
	d := tomltree.Parse(data, "files")
	switch {
	case d.Invalid != nil && d.Invalid.TooDeep:
		return nil, ErrTooDeep
	case d.Encoding != nil:
		return nil, d.Encoding
	case d.Invalid != nil:
		return nil, fmt.Errorf("line %d: %w", d.LineOf(d.Invalid.Span), d.Invalid)
	}
	metadata := d.Root.Get("metadata")
	l := &Lock{document: d, hash: metadata.Get("content-hash"), format: metadata.Get("lock-version").String()}
	switch {
	case metadata == nil:
		return nil, errors.New("it has no [metadata] table")
	case l.format != "1.1" && l.format != "2.0" && l.format != "2.1":
		return nil, ErrUnknownVersion
	case !l.hash.Is(tomltree.String):
		return nil, errors.New("it has no content-hash")
	}
	if _, rest, found := strings.Cut(d.Raw(tomltree.LineAt(d.Source, 0)), "Poetry "); found {
		word, _, _ := strings.Cut(rest, " ")
		l.writer, _ = constraints.ParseVersion(word, constraints.PEP440)
	}
	packages := d.Root.Get("package")
	l.packages = make(map[string][]Package, packages.Len())
	for n := range packages.Children() {
		name := pkgname.Normalize(n.Get("name").String())
		version, _ := constraints.ParseVersion(n.Get("version").String(), constraints.PEP440)
		l.packages[name] = append(l.packages[name], Package{version, n.Get("extras")})
	}
	return l, nil
}

// Source returns the text of the lock.
func (l *Lock) Source() string { return l.document.Source }

// Packages returns the locked versions of a package, given its normalized name.
func (l *Lock) Packages(name string) []Package { return l.packages[name] }

// ByPoetry1 reports whether Poetry 1 wrote the lock.
func (l *Lock) ByPoetry1() bool {
	return l.format != "2.1" && (l.writer.IsZero() || l.writerBefore("2"))
}

// OmitsInstallers reports whether the format leaves out pip, setuptools and wheel.
func (l *Lock) OmitsInstallers() bool { return l.format == "1.1" }

func (l *Lock) writerBefore(version string) bool {
	limit, _ := constraints.ParseVersion(version, constraints.PEP440)
	return !l.writer.IsZero() && l.writer.Compare(limit) < 0
}

// Extras returns the normalized names of the extras that add something to the package.
func (p Package) Extras() []string {
	var extras []string
	for n := range p.extras.Children() {
		extras = append(extras, pkgname.Normalize(n.Key))
	}
	return extras
}
