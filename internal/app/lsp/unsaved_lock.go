package lsp

import (
	"crypto/sha256"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// unsavedLock follows what code actions do to a lock file. The editor applies them to a buffer, and tells the
// server neither of that buffer nor which action was chosen. So the new text of the manifest has to tell.
type unsavedLock struct {
	path string
	// known is the text that the server can read. Once that changes, the rest is out of date.
	known string
	// edits has the edit of known that goes with each text of the manifest, before or after an action.
	edits map[textDigest]rules.Edit
	// assumed is the text that the editor is taken to have.
	assumed string
}

type textDigest [sha256.Size]byte

func digestOf(text string) textDigest { return sha256.Sum256([]byte(text)) }

// noteOffer records an action that changes both a manifest and its lock file.
func (w *workspace) noteOffer(d *document, manifestChange, lockChange fixer.Change) {
	if w.unsavedLockOf(d) == nil {
		known := lockChange.Before
		d.lock = &unsavedLock{path: lockChange.Path, known: known, assumed: known, edits: map[textDigest]rules.Edit{}}
	}
	d.lock.edits[digestOf(manifestChange.Before)] = changedWord(d.lock.known, lockChange.Before) // for an undo
	d.lock.edits[digestOf(manifestChange.After)] = changedWord(d.lock.known, lockChange.After)
}

// follow takes the new text of the manifest. l may be nil.
func (l *unsavedLock) follow(source string) {
	if l == nil {
		return
	}
	if edit, wasOffered := l.edits[digestOf(source)]; wasOffered {
		l.assumed = tomltree.Apply(l.known, []rules.Edit{edit})
	}
}

// forget is for a text that the manifest gets while the lock file stays as it is. l may be nil.
func (l *unsavedLock) forget(source string) {
	if l != nil {
		delete(l.edits, digestOf(source))
	}
}

// unsavedLockOf returns nil if no action was offered since the lock file last changed.
func (w *workspace) unsavedLockOf(d *document) *unsavedLock {
	if d.lock == nil {
		return nil
	}
	if data, _ := w.cache.ReadFile(d.lock.path, lockfile.MaxSize); string(data) != d.lock.known {
		d.lock = nil
	}
	return d.lock
}

// filesInEditor returns the files around a document, and whether its lock file is taken to have unsaved changes.
func (w *workspace) filesInEditor(d *document) (files fsys.Source, hasUnsavedLock bool) {
	lock := w.unsavedLockOf(d)
	if lock == nil || lock.assumed == lock.known {
		return w.around(d).cache, false
	}
	return fsys.Overlay(w.cache, map[string]string{fsys.Absolute(lock.path): lock.assumed}), true
}

// linterFor trusts an unsaved lock file only until the manifest is saved. From then on,
// the lock file on disk is stale, and the user has to know that it needs saving too.
func (w *workspace) linterFor(d *document) *rules.Linter {
	if files, hasUnsavedLock := w.filesInEditor(d); hasUnsavedLock && !w.isSaved(d) {
		return rules.NewLinter(files)
	}
	return w.around(d).linter
}

func (w *workspace) isSaved(d *document) bool {
	data, err := w.cache.ReadFile(d.path, manifest.MaxSize)
	return err == nil && string(data) == d.source
}

// changedWord returns an edit that turns before into after, and that starts and ends between words.
// So it replaces a whole hash, and is right whichever hash the editor's buffer has in that place.
func changedWord(before, after string) rules.Edit {
	shorter := min(len(before), len(after))
	prefix := 0
	for prefix < shorter && before[prefix] == after[prefix] {
		prefix++
	}
	for prefix > 0 && isWordByte(before[prefix-1]) {
		prefix--
	}
	suffix := 0
	for prefix+suffix < shorter && before[len(before)-1-suffix] == after[len(after)-1-suffix] {
		suffix++
	}
	for suffix > 0 && isWordByte(before[len(before)-suffix]) {
		suffix--
	}
	return rules.Edit{Start: prefix, End: len(before) - suffix, Text: after[prefix : len(after)-suffix]}
}

func isWordByte(b byte) bool { return b > ' ' && b != '"' && b != '\'' }
