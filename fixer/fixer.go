// Package fixer applies the fixes that findings carry, proves that the safe
// ones change no meaning, and writes the result as a diff or to the disk.
package fixer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// Options says what to fix.
type Options struct {
	Rules rules.Options
	// Unsafe also applies fixes that may change what gets installed. One that would add an error is left out.
	Unsafe bool
	// Files is where the lock and path packages are read from. Nil is the disk.
	Files rules.Files
}

// Change is the old and the new content of one file.
type Change struct {
	Path          string
	Before, After string
}

// Result is what fixing one manifest comes to. Nothing has been written yet.
type Result struct {
	// Changes is empty, or holds the manifest and then, if its hash is refreshed, the lock.
	Changes []Change
	// Fixed are the findings whose fixes were applied. Their places are those of the pass that found them.
	Fixed []rules.Finding
	// NeedsLock says that the changes call for "poetry lock".
	NeedsLock bool
}

// maxPasses ends the work on fixes that keep colliding.
const maxPasses = 40

// Fix works out the changes for the manifest at path, whose content is data.
// It returns an error, and no changes, if it cannot prove a safe fix to be so.
func Fix(path string, data []byte, options Options) (Result, error) {
	return run(path, data, options, func(s *session) (err error) {
		for pass, more := 0, true; more && err == nil && pass < maxPasses; pass++ {
			more, err = s.pass()
		}
		return err
	})
}

// FixOne is [Fix] for the fix of one finding in data, safe or not. around is [Options.Files].
func FixOne(path string, data []byte, finding rules.Finding, around rules.Files) (Result, error) {
	if finding.Fix == nil || slices.ContainsFunc(finding.Fix.Edits, func(e rules.Edit) bool { return e.End > len(data) }) {
		return Result{}, nil
	}
	return run(path, data, Options{Files: around}, func(s *session) error { return s.apply([]rules.Finding{finding}) })
}

func run(path string, data []byte, options Options, work func(*session) error) (Result, error) {
	if options.Files == nil {
		options.Files = fsys.Disk{}
	}
	around := fsys.NewCache(options.Files)
	original, err := manifest.Parse(path, data)
	if err != nil {
		return Result{}, err
	}
	opened, err := manager.NewLoader(around).Open(original)
	if err != nil {
		return Result{}, err
	}
	s := session{Options: options, linter: rules.NewLinter(around), poetry: opened.Manager.Habits().SpecifierDialect == constraints.Poetry, text: string(data), manifest: original, rejected: map[string]bool{}}
	if err := work(&s); err != nil {
		return Result{}, fmt.Errorf("nothing was changed in %s: %w", path, err)
	}
	if s.text == string(data) {
		return Result{}, nil
	}
	result := Result{Changes: []Change{{path, string(data), s.text}}, Fixed: s.fixed}
	before, after := opened.Document.Root, tomltree.DocumentOf(s.manifest).Root
	switch {
	case before == nil || !opened.HasLock:
	case opened.Lock == nil, slices.ContainsFunc(s.fixed, func(f rules.Finding) bool { return !f.Fix.Safe }):
		result.NeedsLock = opened.Manager.LockFormat().Invalidates(before, after)
	default:
		if edit, ok := opened.Lock.Refresh(before, after); ok {
			source := opened.Lock.Source
			result.Changes = append(result.Changes, Change{opened.LockPath(), source, tomltree.Apply(source, []rules.Edit{edit})})
		}
	}
	return result, nil
}

// Apply makes edits that are meant to change the meaning, and has a second parser check the result.
func Apply(path, before string, edits []rules.Edit) (Change, error) {
	end := 0
	for _, edit := range slices.SortedStableFunc(slices.Values(edits), func(a, b rules.Edit) int { return a.Start - b.Start }) {
		if edit.Start < end || edit.End < edit.Start || edit.End > len(before) {
			return Change{}, fmt.Errorf("nothing was changed in %s: the edit at byte %d overlaps another or leaves the file", path, edit.Start)
		}
		end = edit.End
	}
	change := Change{path, before, tomltree.Apply(before, edits)}
	if _, err := parseTwice(path, change.After); err != nil {
		return Change{}, fmt.Errorf("nothing was changed in %s: %w", path, err)
	}
	return change, nil
}

type session struct {
	Options
	linter   *rules.Linter
	poetry   bool
	text     string
	manifest *manifest.Manifest
	fixed    []rules.Finding
	rejected map[string]bool
}

// pass applies one batch of fixes, and reports whether there may be more.
func (s *session) pass() (more bool, err error) {
	findings, err := s.linter.Lint(s.manifest, s.Rules)
	if err != nil {
		return false, err
	}
	findings = slices.DeleteFunc(findings, func(f rules.Finding) bool {
		return f.Fix == nil || !f.Fix.Safe && (!s.Unsafe || s.rejected[identity(f)])
	})
	if len(findings) == 0 {
		return false, nil
	}
	first := stageOf(slices.MinFunc(findings, func(a, b rules.Finding) int { return cmp.Compare(stageOf(a), stageOf(b)) }))
	return true, s.apply(withoutCollisions(slices.DeleteFunc(findings, func(f rules.Finding) bool { return stageOf(f) != first })))
}

// apply takes fixes that are all safe or all unsafe.
func (s *session) apply(batch []rules.Finding) error {
	if !batch[0].Fix.Safe {
		s.applyUnsafe(batch)
		return nil
	}
	text := tomltree.Apply(s.text, editsOf(batch))
	next, err := manifest.Parse(s.manifest.Path, []byte(text))
	if err == nil {
		err = proveSame(s.manifest.Source, next.Source, s.poetry)
	}
	if err == nil {
		s.accept(batch, text, next)
	}
	return err
}

func (s *session) accept(batch []rules.Finding, text string, next *manifest.Manifest) {
	s.fixed, s.text, s.manifest = append(s.fixed, batch...), text, next
}

// applyUnsafe takes the batch, or else the longest first part of it that halving finds to add no error.
func (s *session) applyUnsafe(batch []rules.Finding) {
	known := baseline.Errors(s.linter, s.manifest)
	for {
		text := tomltree.Apply(s.text, editsOf(batch))
		next, err := parseTwice(s.manifest.Path, text)
		switch {
		case err == nil && text != s.text && baseline.AddedErrors(known, baseline.Errors(s.linter, next)) == nil:
			s.accept(batch, text, next)
			return
		case len(batch) == 1:
			s.rejected[identity(batch[0])] = true
			return
		}
		batch = batch[:len(batch)/2]
	}
}

func identity(f rules.Finding) string { return f.Rule + "\x00" + f.Dependency + "\x00" + f.Message }

// stageOf says when the fix of a finding is applied.
func stageOf(f rules.Finding) trait.Stage {
	if f.Fix.Safe {
		return trait.SafeStage
	}
	rule, _ := rules.Lookup(f.Rule) // an unknown rule gets the default stage
	return trait.Of(rule).FixStage
}

// withoutCollisions keeps fixes whose edits stay apart. The others wait for the next pass.
func withoutCollisions(findings []rules.Finding) []rules.Finding {
	slices.SortStableFunc(findings, func(a, b rules.Finding) int {
		return tomltree.Reach(a.Fix.Edits).Start - tomltree.Reach(b.Fix.Edits).Start
	})
	rearranged := map[string]bool{}
	last := manifest.Span{End: -1}
	return slices.DeleteFunc(findings, func(f rules.Finding) bool {
		name, at := pkgname.Normalize(f.Dependency), tomltree.Reach(f.Fix.Edits)
		// Two rearrangements of one package can undo each other even where their bytes stay apart.
		if at.Start < last.End || at.Start == last.Start && last.End >= 0 || rearranged[name] {
			return true
		}
		rearranged[name], last = stageOf(f).Rearranges(), at
		return false
	})
}

func editsOf(findings []rules.Finding) []rules.Edit {
	var edits []rules.Edit
	for _, f := range findings {
		edits = append(edits, f.Fix.Edits...)
	}
	return edits
}
