package testkit

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"
	"time"
)

// Index is a Simple API for tests. Each line of its Spec is one of:
//
//	NAME VERSION [python=SPEC] [age=DAYS] [yanked]   a release
//	NAME !500 | !flaky | !hang | !cut | !huge        a fault
//	NAME !redirect URL                               a redirect to another index
//	auth USER:PASSWORD                               credentials that every request needs
//	html                                             pages in HTML, without upload times
type Index struct {
	Spec  string
	Delay time.Duration

	mutex sync.Mutex
	log   []string
}

// Log returns a sorted line for each request: the package, the status and any user that was sent.
func (x *Index) Log() []string {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	return slices.Sorted(slices.Values(x.log))
}

type indexFile struct {
	Filename       string `json:"filename"`
	RequiresPython string `json:"requires-python,omitempty"`
	UploadTime     string `json:"upload-time"`
	Yanked         bool   `json:"yanked"`
}

func (x *Index) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	time.Sleep(x.Delay)
	name := path.Base(r.URL.Path)
	user, password, _ := r.BasicAuth()
	answer := func(status int) {
		x.mutex.Lock()
		x.log = append(x.log, strings.TrimSpace(fmt.Sprint(name, " ", status, " ", user)))
		x.mutex.Unlock()
		w.WriteHeader(status)
	}
	var files []indexFile
	asHTML := false
	for line := range strings.Lines(x.Spec) {
		switch words := append(strings.Fields(line), "", ""); {
		case words[0] == "html":
			asHTML = true
		case words[0] == "auth" && words[1] != user+":"+password:
			answer(http.StatusUnauthorized)
			return
		case words[0] != name:
		case !strings.HasPrefix(words[1], "!"):
			files = append(files, releaseFile(words))
		case x.fault(w, r, words, answer):
			return
		}
	}
	page := renderPage(w.Header(), files, asHTML)
	w.Header().Set("ETag", fmt.Sprintf(`"%x"`, sha256.Sum256(page)))
	switch {
	case files == nil:
		answer(http.StatusNotFound)
	case r.Header.Get("If-None-Match") == w.Header().Get("ETag"):
		answer(http.StatusNotModified)
	default:
		w.Header().Set("Content-Encoding", "gzip")
		answer(http.StatusOK)
		writeZipped(w, page)
	}
}

func writeZipped(w http.ResponseWriter, page []byte) {
	zipped, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
	_, _ = zipped.Write(page) // the client may hang up
	_ = zipped.Close()
}

func releaseFile(words []string) indexFile {
	file := indexFile{Filename: strings.ReplaceAll(words[0], "-", "_") + "-" + words[1] + "-py3-none-any.whl", Yanked: slices.Contains(words, "yanked")}
	days := 1000
	for _, word := range words {
		if spec, found := strings.CutPrefix(word, "python="); found {
			file.RequiresPython = spec
		}
		_, _ = fmt.Sscanf(word, "age=%d", &days) // most words are not that
	}
	file.UploadTime = time.Now().UTC().Truncate(24*time.Hour).AddDate(0, 0, -days).Format(time.RFC3339)
	return file
}

func renderPage(header http.Header, files []indexFile, asHTML bool) []byte {
	if !asHTML {
		header.Set("Content-Type", "application/vnd.pypi.simple.v1+json")
		page, _ := json.Marshal(map[string][]indexFile{"files": files})
		return page
	}
	header.Set("Content-Type", "text/html")
	var page []byte
	for _, f := range files {
		page = fmt.Appendf(page, `<a href="../../%s#sha256=0" data-requires-python="%s"%s>%[1]s</a>`,
			f.Filename, html.EscapeString(f.RequiresPython), map[bool]string{true: " data-yanked"}[f.Yanked])
	}
	return page
}

// fault reports whether it has answered.
func (x *Index) fault(w http.ResponseWriter, r *http.Request, words []string, answer func(int)) bool {
	switch words[1] {
	case "!500":
		answer(http.StatusInternalServerError)
	case "!flaky":
		if slices.Contains(x.Log(), words[0]+" 429") {
			return false
		}
		w.Header().Set("Retry-After", words[2])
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
		writeZipped(w, bytes.Repeat([]byte{' '}, 64<<20+1))
	case "!redirect":
		w.Header().Set("Location", words[2]+"/"+words[0]+"/")
		answer(http.StatusFound)
	}
	return true
}
