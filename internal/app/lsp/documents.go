package lsp

import (
	"path/filepath"
	"runtime"

	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

func (s *server) open(p params) {
	found, isFile := placeOf(p.TextDocument.URI, runtime.GOOS == "windows")
	if !isFile {
		return
	}
	d := &document{
		uri:      p.TextDocument.URI,
		path:     filepath.Clean(filepath.FromSlash(found.path)),
		isRemote: found.isRemote,
		version:  p.TextDocument.Version,
		text:     s.newText(p.TextDocument.Text),
	}
	switch name := filepath.Base(d.path); {
	case name == project.FileName:
		s.documents[d.uri] = d
		s.refreshAndPublish(d)
	case manager.IsLockFile(name) && !d.isRemote:
		s.locks[d.uri] = d
		s.reload()
	}
}

func (s *server) change(p params) {
	if d := s.documents[p.TextDocument.URI]; d != nil {
		s.applyChanges(d, p)
		d.lock.follow(d.source)
		s.refreshAndPublish(d)
	}
	if lock := s.locks[p.TextDocument.URI]; lock != nil {
		s.applyChanges(lock, p)
		s.reload()
	}
}

func (s *server) applyChanges(d *document, p params) {
	for _, change := range p.ContentChanges {
		source := change.Text
		if change.Range != nil { // the server asks for the full text, but some editors send increments
			start := d.offset(change.Range.Start)
			end := max(start, d.offset(change.Range.End))
			source = d.source[:start] + change.Text + d.source[end:]
		}
		d.text = s.newText(source)
	}
	d.version = p.TextDocument.Version
}

func (s *server) close(uri string) {
	if d := s.documents[uri]; d != nil {
		delete(s.documents, uri)
		s.sendDiagnostics(d, []diagnostic{})
	}
	if s.locks[uri] != nil {
		delete(s.locks, uri)
		s.reload()
	}
}

// refreshAndPublish lints a document that was edited, and the others too if a file on disk has changed.
func (s *server) refreshAndPublish(d *document) {
	if s.workspace.changed() {
		s.reload()
	} else {
		s.publish(d)
	}
}

// refresh lints all documents again if a file that they depend on has changed.
func (s *server) refresh() {
	if s.workspace.changed() {
		s.reload()
	}
}

// reload discards everything that was read from disk, and lints all documents again.
func (s *server) reload() {
	buffers := map[string]string{}
	for _, lock := range s.locks {
		buffers[lock.path] = lock.source
	}
	s.workspace = newWorkspace(buffers)
	for _, d := range s.documents {
		s.publish(d)
	}
}
