package lsp

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// place is where a file URI points.
type place struct {
	// path has forward slashes.
	path string
	// isRemote means that the file is on another machine, so that nothing around it can be read.
	isRemote bool
}

// placeOf returns false for a URI that is not that of a file.
// It does not use url.Parse, which rejects an escape in a host, as in "file://wsl%24/".
func placeOf(uri string, isWindows bool) (place, bool) {
	scheme, rest, _ := strings.Cut(uri, ":")
	if end := strings.IndexAny(rest, "?#"); end >= 0 {
		rest = rest[:end]
	}
	path, err := url.PathUnescape(rest)
	if err != nil || !strings.EqualFold(scheme, "file") {
		return place{}, false
	}
	host := ""
	if afterSlashes, hasAuthority := strings.CutPrefix(path, "//"); hasAuthority {
		host, path, _ = strings.Cut(afterSlashes, "/")
		path = "/" + path
	}
	isLocal := host == "" || strings.EqualFold(host, "localhost")
	switch {
	case !isWindows:
		return place{path: path, isRemote: !isLocal && !isThisMachine(host)}, true
	case startsWithDrive(host):
		return place{path: host + path}, true
	case !isLocal:
		return place{path: "//" + host + path}, true // a network share
	case startsWithDrive(strings.TrimPrefix(path, "/")):
		return place{path: strings.TrimPrefix(path, "/")}, true
	}
	return place{path: path}, true
}

func startsWithDrive(path string) bool { return len(path) >= 2 && path[1] == ':' }

func isThisMachine(host string) bool {
	name, err := os.Hostname()
	return err == nil && strings.EqualFold(host, name)
}

// uriOf returns the URI of another file. It starts as the document's does, with the same
// host and the same escapes, because editors tell files apart by the text of their URIs.
func (d *document) uriOf(path string) string {
	path = fsys.Absolute(path)
	relative, err := filepath.Rel(filepath.Dir(d.path), path)
	if err != nil { // it is on another drive or share
		return "file://" + strings.TrimPrefix(escapePath("/"+filepath.ToSlash(path)), "///")
	}
	dir := withoutLastSegment(d.uri)
	rest := filepath.ToSlash(relative)
	for strings.HasPrefix(rest, "../") {
		dir = withoutLastSegment(dir)
		rest = strings.TrimPrefix(rest, "../")
	}
	return dir + "/" + escapePath(rest)
}

func withoutLastSegment(uri string) string { return uri[:max(strings.LastIndexByte(uri, '/'), 0)] }

func escapePath(path string) string { return (&url.URL{Path: path}).EscapedPath() }
