// Package fixer applies the fixes of findings, proves that the safe ones
// do not change the meaning, and outputs the result as a diff or writes it to disk.
package fixer

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/impact"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// Options says what to fix.
type Options struct {
	Rules rules.Options
	// Unsafe also applies fixes that may change what gets installed. Each changes only what its finding names.
	Unsafe bool
	// Files is where the lock file and path dependencies are read from. Nil means the disk.
	Files rules.Files
}

// Change is the old and the new content of one file.
type Change struct {
	Path          string
	Before, After string
}

// Result is the outcome of fixing one manifest. Nothing has been written yet.
type Result struct {
	// Changes is empty, or holds the manifest, followed by the lock file if its hash is updated.
	Changes []Change
	// Fixed are the findings whose fixes were applied. Their positions refer to the text in the pass that found them.
	Fixed []rules.Finding
	// NeedsLock means that the changes make the lock file stale, so the user must lock again.
	NeedsLock bool
	// UnsafeLeft is the number of further findings that [Options.Unsafe] would fix.
	UnsafeLeft int
}

// Fix computes the changes for the manifest at path, whose content is data. It keeps no reference to data.
// It returns an error, and no changes, if it cannot prove that a safe fix preserves the meaning,
// which it does not attempt for a manifest of more than 1 MiB or 20,000 values.
func Fix(path string, data []byte, options Options) (Result, error) {
	return edit(path, data, options, (*draft).applyAll)
}

// FixOne is [Fix] for one finding in data, whether its fix is safe or not. files is as in [Options].
// A fix that reaches past the end of data is for another text, and changes nothing. Edits that overlap are an error.
func FixOne(path string, data []byte, finding rules.Finding, files rules.Files) (Result, error) {
	isOutside := func(e rules.Edit) bool { return e.End > len(data) }
	if finding.Fix == nil || slices.ContainsFunc(finding.Fix.Edits, isOutside) {
		return Result{}, nil
	}
	return edit(path, data, Options{Files: files}, func(d *draft) error {
		if err := checkEdits(finding.Fix.Edits, len(data)); err != nil {
			return err
		}
		return d.apply([]rules.Finding{finding})
	})
}

// edit lets applyFixes work on a draft of the manifest, and turns the final draft into a result.
func edit(path string, data []byte, options Options, applyFixes func(*draft) error) (Result, error) {
	if options.Files == nil {
		options.Files = fsys.Disk{}
	}
	files := manager.Share(options.Files) // every pass reads the same files
	m, err := manifest.Parse(path, data)
	if err != nil {
		return Result{}, err
	}
	if err := checkLimits(m); err != nil {
		return Result{}, fmt.Errorf("nothing was changed in %s: %w", path, err)
	}
	loader := manager.NewLoader(files)
	original, err := loader.Open(m)
	if err != nil {
		return Result{}, err
	}
	before := string(data)
	d := &draft{
		options:  options,
		loader:   loader,
		linter:   rules.NewLinter(files),
		proof:    proof{specifierDialect: original.Manager.Habits().SpecifierDialect, isScript: isScript(m)},
		text:     before,
		manifest: m,
		rejected: map[findingKey]bool{},
	}
	impact.DeferUnsafe(d.linter, &d.budget)
	if err := applyFixes(d); err != nil {
		return Result{}, fmt.Errorf("nothing was changed in %s: %w", path, err)
	}
	result := Result{UnsafeLeft: d.unsafeLeft}
	if d.text == before {
		return result, nil
	}
	result.Changes = []Change{{Path: path, Before: before, After: d.text}}
	result.Fixed = d.fixed
	result.updateLock(original, d.manifest)
	return result, nil
}

// updateLock keeps a fresh lock file fresh if every fix was safe. Otherwise it notes whether the file becomes stale.
func (r *Result) updateLock(original *project.Project, fixed *manifest.Manifest) {
	before, after := original.Document.Root, tomltree.DocumentOf(fixed).Root
	if before == nil || !original.HasLock {
		return
	}
	anyUnsafe := slices.ContainsFunc(r.Fixed, func(f rules.Finding) bool { return !f.Fix.Safe })
	if anyUnsafe || original.Lock == nil {
		r.NeedsLock = original.Manager.LockFormat().Invalidates(before, after)
		return
	}
	if refresh, ok := original.Lock.Refresh(before, after); ok {
		r.Changes = append(r.Changes, Change{
			Path:   original.LockPath(),
			Before: original.Lock.Source,
			After:  tomltree.Apply(original.Lock.Source, []rules.Edit{refresh}),
		})
	}
}

// Apply makes edits that are meant to change the meaning. It checks only that two
// parsers accept the result, and for a script that nothing outside its block has changed.
func Apply(path, before string, edits []rules.Edit) (Change, error) {
	after, err := applyChecked(path, before, edits)
	if err != nil {
		return Change{}, fmt.Errorf("nothing was changed in %s: %w", path, err)
	}
	return Change{Path: path, Before: before, After: after}, nil
}

func applyChecked(path, before string, edits []rules.Edit) (after string, err error) {
	if err := checkEdits(edits, len(before)); err != nil {
		return "", err
	}
	old, err := manifest.Parse(path, []byte(before))
	if err != nil {
		return "", err
	}
	if err := checkLimits(old); err != nil {
		return "", err
	}
	after = tomltree.Apply(before, edits)
	_, err = parseTwice(old, after)
	return after, err
}

func checkEdits(edits []rules.Edit, fileSize int) error {
	sorted := slices.SortedStableFunc(slices.Values(edits), func(a, b rules.Edit) int { return a.Start - b.Start })
	previousEnd := 0
	for _, e := range sorted {
		if e.Start < previousEnd || e.End < e.Start || e.End > fileSize {
			return fmt.Errorf("the edit at byte %d overlaps another or is outside the file", e.Start)
		}
		previousEnd = e.End
	}
	return nil
}
