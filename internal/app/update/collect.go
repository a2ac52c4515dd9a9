package update

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// collect turns what the tasks have settled on into changes, and into what is said about them.
func collect(files []*file, mode Mode) Outcome {
	var o Outcome
	changed := map[string]bool{}
	for _, f := range files {
		result := f.outcome(&o, mode)
		changed[resolve.FileOf(f.Project)] = result.Changes != nil
		o.Files = append(o.Files, result)
	}
	for i, f := range files {
		// A lock file also records what the packages behind paths need.
		own := resolve.FileOf(f.Project)
		isOtherChange := func(path string) bool { return path != own && changed[path] }
		isLockStale := len(o.Files[i].Changes) == 1 // a second change refreshes the lock file
		o.Files[i].NeedsLock = f.ExpectsLock() && (isLockStale || slices.ContainsFunc(f.unit.pathFiles, isOtherChange))
		o.Files[i].IsPathPackage = f.unit.indexes.Users != nil
	}
	o.fail(unknownNames(files)...)
	return o
}

func (o *Outcome) fail(failures ...error) {
	for _, err := range failures {
		isKnown := func(known error) bool { return known.Error() == err.Error() }
		if err != nil && !slices.ContainsFunc(o.Failures, isKnown) {
			o.Failures = append(o.Failures, err)
		}
	}
}

func (f *file) outcome(o *Outcome, mode Mode) FileOutcome {
	u := f.unit
	result := FileOutcome{Project: f.Project, Root: u.root().Path, HitLimit: u.hitLimit, IsRepaired: u.isRepaired}
	changes, err := f.changes(mode)
	if err := cmp.Or(f.err, err); err != nil {
		o.fail(err)
		return result
	}
	result.Changes = changes
	if mode == Resolve && f == u.firstUpdatable() {
		for _, each := range u.files {
			result.Faults = append(result.Faults, each.brokenEntries()...)
		}
		result.IsRepaired = result.IsRepaired && result.Faults == nil
		for _, fault := range u.faults {
			result.Faults = append(result.Faults, describeFault(fault))
		}
	}
	if changes != nil {
		result.Unverified = u.unverified
	}
	for _, t := range f.tasks {
		entry := t.outcome()
		if entry.IsFailed {
			o.fail(t.failure)
		}
		result.Entries = append(result.Entries, entry)
	}
	o.fail(u.failures...)
	return result
}

func (f *file) changes(mode Mode) ([]fixer.Change, error) {
	edits := f.edits()
	if edits == nil {
		return nil, nil
	}
	change, err := fixer.Apply(f.Path, f.Source, edits)
	if err != nil {
		return nil, err
	}
	changes := []fixer.Change{change}
	if mode != FromLock {
		return changes, nil
	}
	// The new constraints allow all locked versions, so only the lock file's hash is out of date.
	if edit, ok := f.Lock.Refresh(f.Document.Root, tomltree.Parse([]byte(change.After)).Root); ok {
		refreshed := tomltree.Apply(f.Lock.Source, []tomltree.Edit{edit})
		changes = append(changes, fixer.Change{Path: f.LockPath(), Before: f.Lock.Source, After: refreshed})
	}
	return changes, nil
}

// brokenEntries returns the entries that stop the package manager before it resolves anything.
func (f *file) brokenEntries() []Fault {
	// An entry that is past one of our limits may well be valid.
	isPastLimit := slices.ContainsFunc(
		f.Problems,
		func(p manifest.Problem) bool { return p.Kind == manifest.OverLimit },
	)
	lines := tomltree.NewLines(f.Source)
	var faults []Fault
	for e := range f.Entries() {
		fault := Fault{
			Place: Place{filepath.ToSlash(f.Path), lines.Number(e.Span.Start), redact.Text(e.Name.Value)},
			Help:  `run "pylint-deps lint" for details`,
		}
		switch {
		case project.GroupOf(e.List).Kind == project.Build, slices.Contains(f.Ignored, e):
			continue
		case e.Invalid && !isPastLimit:
			fault.Message = "this entry is invalid"
		case f.Target(e).Kind == project.Missing && !e.When.And(f.Pythons).IsEmpty():
			fault.Message = fmt.Sprintf("the path of %s does not exist", fault.Dependency)
		default:
			continue
		}
		faults = append(faults, fault)
	}
	return faults
}

func describeFault(fault resolve.Fault) Fault {
	entry := fault.AtFault()[0]
	described := Fault{
		Place: Place{
			filepath.ToSlash(entry.Project.Path),
			entry.Project.Document.LineOf(project.SpanOf(entry.Dependency.Entry)),
			entry.Name(),
		},
		Message: redact.Text(fault.Error()),
		Help:    redact.Text(fault.Help()),
	}
	for _, step := range fault.Steps() {
		described.Steps = append(described.Steps, redact.Text(step))
	}
	return described
}

func (t *task) outcome() Entry {
	entry := Entry{
		Place:          Place{filepath.ToSlash(t.file.Path), t.line, t.dependency.Entry.Name.Value},
		Current:        t.written().Value,
		Reason:         redact.Text(t.reason()),
		Status:         redact.Text(t.status),
		IsUnresolvable: t.isLeftOut,
		IsFailed:       t.failure != nil && t.leftAlone == "",
	}
	locked := t.versionsIn(t.file)
	for _, version := range locked {
		entry.Locked = strings.TrimPrefix(entry.Locked+", "+version.String(), ", ")
	}
	if latest := t.latest(); latest != nil && t.plans != nil {
		entry.Latest = latest.Version.String()
		isNewer := len(locked) > 0 && latest.Version.Compare(locked[len(locked)-1]) > 0
		entry.IsLockBehind = isNewer && t.pieces() == nil && t.dependency.Versions.Allows(latest.Version)
	}
	pieces := t.pieces()
	entry.IsHeldBack = entry.Reason != "" && !t.isCurrent()
	for _, each := range pieces {
		if each.part.chosen == each.part.unchanged() {
			continue
		}
		update := t.describeUpdate(each.part, entry)
		if len(pieces) > 1 {
			update.Python = pyrange.Key(each.pythons)
		}
		entry.Updates = append(entry.Updates, update)
		entry.IsHeldBack = entry.IsHeldBack && update.Version != entry.Latest
	}
	return entry
}

func (t *task) describeUpdate(p *part, entry Entry) Update {
	release := p.release()
	return Update{
		Place:      entry.Place,
		From:       entry.Current,
		To:         p.option().text,
		Version:    release.Version.String(),
		Step:       stepBetween(t.base, release.target),
		Breaking:   isBreaking(t.base, release.target),
		Unverified: t.file.unit.unverified != nil,
		Locked:     entry.Locked,
		Latest:     entry.Latest,
	}
}

// reason says why the entry did not get the newest release, or returns "".
func (t *task) reason() string {
	switch {
	case t.leftAlone != "" && t.isCurrent():
		return ""
	case t.leftAlone != "":
		return t.leftAlone
	case t.failure != nil:
		return t.failure.Error()
	case t.blocked != "":
		return t.blocked
	}
	if i := slices.IndexFunc(t.parts, func(p *part) bool { return p.holder != "" }); i >= 0 {
		return t.parts[i].holder
	}
	return t.whyNotNewest()
}

// isCurrent reports whether raising the entry would change nothing.
func (t *task) isCurrent() bool {
	latest := t.latest()
	if latest == nil {
		return false
	}
	raised, _ := raise(t.written(), latest.target, t.file.Job.Settings.Strategy)
	return raised == t.written().Value
}
