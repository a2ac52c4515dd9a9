package index

import (
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// The folders of the cache. A change of format needs a new name.
const (
	pagesFolder    = "pages-v3"
	metadataFolder = "metadata-v1"
)

// diskCache keeps pages and metadata between runs. An entry that is missing or damaged is ignored,
// and so is a failure to write one, because either only costs time.
type diskCache struct {
	dir string // "" turns the cache off
}

// path hashes the parts of a key, so that no URL appears in a file's name.
func (c diskCache) path(folder string, key ...string) string {
	var parts recordWriter
	parts.texts(key)
	sum := sha256.Sum256(parts.data)
	return filepath.Join(c.dir, folder, hex.EncodeToString(sum[:16]))
}

func (c diskCache) read(path string) (*recordReader, bool) {
	if c.dir == "" {
		return nil, false
	}
	data, err := fsys.Disk{}.ReadFile(path, maxPageSize)
	if err != nil {
		return nil, false
	}
	return openRecord(data)
}

// write renames a finished file into place, so that another run never sees half of it.
func (c diskCache) write(path string, record *recordWriter) {
	if os.MkdirAll(filepath.Dir(path), 0o700) != nil {
		return
	}
	file, err := os.CreateTemp(filepath.Dir(path), "partial-*")
	if err != nil {
		return
	}
	_, writeErr := file.Write(record.sealed())
	closeErr := file.Close()
	if writeErr != nil || closeErr != nil || os.Rename(file.Name(), path) != nil {
		_ = os.Remove(file.Name())
	}
}

// pageKey has the user because an index may show different files to different users.
type pageKey struct {
	address, pkg, username string
}

type pageEntry struct {
	page               Page
	etag, lastModified string
	freshUntil         time.Time
}

func (e pageEntry) canRevalidate() bool { return e.etag != "" || e.lastModified != "" }

func (c diskCache) pagePath(key pageKey) string {
	return c.path(pagesFolder, key.address, key.pkg, key.username)
}

func (c diskCache) writePage(key pageKey, entry pageEntry) {
	// A link with a query is usually signed: it is a secret, and it expires.
	isSigned := func(f File) bool { return strings.Contains(f.URL, "?") }
	if c.dir == "" || slices.ContainsFunc(entry.page.Files, isSigned) {
		return
	}
	var record recordWriter
	record.text(entry.etag)
	record.text(entry.lastModified)
	record.time(entry.freshUntil)
	record.text(string(entry.page.Status))
	record.text(entry.page.StatusReason)
	record.number(int64(len(entry.page.Files)))
	for _, f := range entry.page.Files {
		// Some indexes have a token in their path, so what a link shares with the page's address is not stored.
		shared := sharedPrefix(f.URL, key.address)
		record.number(int64(shared))
		record.text(f.URL[shared:])
		record.text(f.Name)
		record.text(f.Version)
		record.text(f.RequiresPython)
		record.text(string(f.Hash))
		record.text(string(f.MetadataHash))
		record.number(f.Size)
		record.time(f.Uploaded)
		record.flag(f.HasMetadata)
		record.flag(f.Yanked)
	}
	c.write(c.pagePath(key), &record)
}

// sharedPrefix returns the length of what link and address start with, or 0 if they are on different hosts.
// Links to another host are stored whole, so that reading them needs no copy.
func sharedPrefix(link, address string) int {
	n := 0
	for n < len(link) && n < len(address) && link[n] == address[n] {
		n++
	}
	_, afterScheme, _ := strings.Cut(link[:n], "://")
	if !strings.Contains(afterScheme, "/") {
		return 0
	}
	return n
}

func (c diskCache) readPage(key pageKey) pageEntry {
	record, ok := c.read(c.pagePath(key))
	if !ok {
		return pageEntry{}
	}
	var entry pageEntry
	entry.etag = record.text()
	entry.lastModified = record.text()
	entry.freshUntil = record.time()
	entry.page.Status = Status(record.text())
	entry.page.StatusReason = record.text()
	entry.page.Files = make([]File, record.count())
	for i := range entry.page.Files {
		f := &entry.page.Files[i]
		shared := record.numberUpTo(len(key.address))
		f.URL = key.address[:shared] + record.text()
		f.Name = record.text()
		f.Version = record.text()
		f.RequiresPython = record.text()
		f.Hash = Hash(record.text())
		f.MetadataHash = Hash(record.text())
		f.Size = record.number()
		f.Uploaded = record.time()
		f.HasMetadata = record.flag()
		f.Yanked = record.flag()
	}
	if !record.complete() {
		return pageEntry{}
	}
	return entry
}

// metadataPath is keyed by all that tells a file from one that replaced it under the same name.
func (c diskCache) metadataPath(index string, f File) string {
	var details recordWriter
	details.number(f.Size)
	details.time(f.Uploaded)
	return c.path(metadataFolder, index, f.Name, string(f.Hash), string(f.MetadataHash), string(details.data))
}

func (c diskCache) writeMetadata(index string, f File, core coreMetadata) {
	if c.dir == "" {
		return
	}
	var record recordWriter
	record.text(core.name)
	record.text(core.version)
	record.flag(core.isStatic)
	record.text(core.RequiresPython)
	record.texts(core.RequiresDist)
	record.texts(core.ProvidesExtra)
	c.write(c.metadataPath(index, f), &record)
}

func (c diskCache) readMetadata(index string, f File) (coreMetadata, bool) {
	var core coreMetadata
	record, ok := c.read(c.metadataPath(index, f))
	if !ok {
		return core, false
	}
	core.name = record.text()
	core.version = record.text()
	core.isStatic = record.flag()
	core.RequiresPython = record.text()
	core.RequiresDist = record.texts()
	core.ProvidesExtra = record.texts()
	return core, record.complete()
}
