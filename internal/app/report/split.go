package report

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/rules"
)

// Split takes a manifest with all its findings, and moves the one that is in the text of its lock file, if any,
// to a file of its own.
func (f File) Split(files fsys.Source) []File {
	i := slices.IndexFunc(f.Findings, func(finding rules.Finding) bool { return finding.File != f.Path })
	if i < 0 {
		return []File{f}
	}
	inLock := f.Findings[i]
	data, _ := files.ReadFile(inLock.File, lockfile.MaxSize) // the linter has just read it
	lock := File{Path: inLock.File, Source: tomltree.Parse(data).Source, Findings: []rules.Finding{inLock}}
	f.Findings = slices.Delete(slices.Clone(f.Findings), i, i+1)
	return []File{f, lock}
}
