package testkit

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"
	"time"
)

// Index is a package index for tests. It serves the Simple API with metadata
// files and wheels, so that real package managers can lock against it.
//
// It has the Releases, and what the lines of Spec describe:
//
//	NAME VERSION [python=SPEC] [extras=A,B] [age=DAYS] [yanked] [DAMAGE] [needs REQUIREMENT & …]
//	NAME !500 | !flaky SECONDS | !hang | !cut | !huge   a fault of the package's page
//	NAME !redirect URL                                  a redirect to another index
//	NAME !status archived | quarantined | deprecated    the project's status
//	auth USER:PASSWORD                                  credentials that every request needs
//	html                                                pages only in HTML, without upload times
//	bare                                                no metadata files, and no Requires-Python on pages
//	nofiles                                             pages only
type Index struct {
	Spec     string
	Releases []Release
	// Delay comes before each answer.
	Delay time.Duration

	parse    sync.Once
	packages map[string]*indexPackage
	files    map[string]Release
	settings indexSettings

	mutex sync.Mutex
	log   []string
}

type indexSettings struct {
	credentials             string
	isHTML, isBare, isEmpty bool
}

type indexPackage struct {
	releases []Release
	status   string
	// fault is the kind of a fault, such as "!hang", followed by its argument.
	fault []string
	// listed describes the files of the releases. It is made on first use.
	listed func() []listedFile
}

// Log returns a sorted line for each request for a package's page: the package, the status and any user that was sent.
func (x *Index) Log() []string {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	return slices.Sorted(slices.Values(x.log))
}

func (x *Index) load() {
	x.packages = map[string]*indexPackage{}
	x.files = map[string]Release{}
	for _, r := range x.Releases {
		x.add(r)
	}
	for line := range strings.Lines(x.Spec) {
		if words := strings.Fields(line); len(words) > 0 {
			x.readLine(line, words)
		}
	}
}

func (x *Index) readLine(line string, words []string) {
	switch {
	case words[0] == "html":
		x.settings.isHTML = true
	case words[0] == "bare":
		x.settings.isBare = true
	case words[0] == "nofiles":
		x.settings.isEmpty = true
	case words[0] == "auth":
		x.settings.credentials = words[1]
	case words[1] == "!status":
		x.packageNamed(words[0]).status = words[2]
	case strings.HasPrefix(words[1], "!"):
		x.packageNamed(words[0]).fault = words[1:]
	default:
		x.add(parseRelease(line))
	}
}

func (x *Index) packageNamed(name string) *indexPackage {
	if x.packages[name] == nil {
		p := &indexPackage{}
		p.listed = sync.OnceValue(func() []listedFile { return listFiles(p.releases, x.settings) })
		x.packages[name] = p
	}
	return x.packages[name]
}

func (x *Index) add(r Release) {
	p := x.packageNamed(r.Name)
	p.releases = append(p.releases, r)
	x.files[r.filename()] = r
}

// Warm does the work that the first request for each page would, so that a benchmark does not time it.
func (x *Index) Warm() {
	x.parse.Do(x.load)
	for _, p := range x.packages {
		p.listed()
	}
}

func (x *Index) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	x.parse.Do(x.load)
	time.Sleep(x.Delay)
	name := path.Base(r.URL.Path)
	isFile := strings.HasPrefix(r.URL.Path, filesPath)
	user, password, _ := r.BasicAuth()
	answer := func(status int) {
		if !isFile {
			x.mutex.Lock()
			x.log = append(x.log, strings.TrimSpace(fmt.Sprint(name, " ", status, " ", user)))
			x.mutex.Unlock()
		}
		w.WriteHeader(status)
	}
	p := x.packages[name]
	switch {
	case x.settings.credentials != "" && x.settings.credentials != user+":"+password:
		answer(http.StatusUnauthorized)
	case isFile:
		x.serveFile(w, r, name)
	case p == nil:
		answer(http.StatusNotFound)
	case p.fault == nil || !x.serveFault(w, r, p.fault, answer):
		x.servePage(w, r, p, answer)
	}
}

func (x *Index) serveFile(w http.ResponseWriter, r *http.Request, name string) {
	filename, isMetadata := strings.CutSuffix(name, ".metadata")
	release, exists := x.files[filename]
	isServed := exists && !x.settings.isEmpty && release.Damage != NoFile
	if !isServed || isMetadata && !hasMetadataFile(release, x.settings) {
		http.NotFound(w, r)
		return
	}
	content := release.metadata()
	if !isMetadata {
		content = release.wheel()
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content)) // this answers range requests too
}

func (x *Index) servePage(w http.ResponseWriter, r *http.Request, p *indexPackage, answer func(int)) {
	contentType, render := htmlType, renderHTML
	if !x.settings.isHTML && strings.Contains(r.Header.Get("Accept"), jsonType) {
		contentType, render = jsonType, renderJSON
	}
	page := render(path.Base(r.URL.Path), p)
	etag := fmt.Sprintf(`"%x"`, sha256.Sum256(page))
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("ETag", etag)
	if r.Header.Get("If-None-Match") == etag {
		answer(http.StatusNotModified)
		return
	}
	answer(http.StatusOK)
	_, _ = w.Write(page) // the client may hang up
}

// serveFault reports whether it has answered.
func (x *Index) serveFault(w http.ResponseWriter, r *http.Request, fault []string, answer func(int)) bool {
	name := path.Base(r.URL.Path)
	switch fault[0] {
	case "!500":
		answer(http.StatusInternalServerError)
	case "!flaky":
		if slices.Contains(x.Log(), name+" 429") {
			return false
		}
		w.Header().Set("Retry-After", fault[1])
		answer(http.StatusTooManyRequests)
	case "!hang":
		answer(http.StatusOK)
		<-r.Context().Done()
	case "!cut":
		w.Header().Set("Content-Length", "1000")
		answer(http.StatusOK)
		fmt.Fprint(w, "<html>")
	case "!huge":
		w.Header().Set("Content-Encoding", "gzip")
		answer(http.StatusOK)
		zipped, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
		_, _ = zipped.Write(bytes.Repeat([]byte{' '}, 64<<20+1)) // the client may hang up
		_ = zipped.Close()
	case "!redirect":
		w.Header().Set("Location", fault[1]+"/"+name+"/")
		answer(http.StatusFound)
	}
	return true
}
