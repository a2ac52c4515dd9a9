package testkit

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"time"
)

const (
	filesPath = "/files/"
	htmlType  = "text/html"
	jsonType  = "application/vnd.pypi.simple.v1+json"
)

// listedFile is a file in the shape of the Simple API's JSON.
type listedFile struct {
	Filename       string  `json:"filename"`
	URL            string  `json:"url"`
	Hashes         hashes  `json:"hashes"`
	Metadata       *hashes `json:"core-metadata,omitempty"`
	RequiresPython string  `json:"requires-python,omitempty"`
	Size           int     `json:"size"`
	UploadTime     string  `json:"upload-time"`
	Yanked         bool    `json:"yanked"`
}

type hashes struct {
	SHA256 string `json:"sha256"`
}

func hasMetadataFile(r Release, settings indexSettings) bool {
	return !settings.isBare && !settings.isEmpty && r.Damage != Bomb && r.Damage != NoFile
}

func listFiles(releases []Release, settings indexSettings) []listedFile {
	const defaultAge = 1000
	today := time.Now().UTC().Truncate(24 * time.Hour)
	files := make([]listedFile, len(releases))
	for i, r := range releases {
		hashOf := func(content []byte) hashes {
			if r.Damage == WrongHash {
				content = nil
			}
			return hashes{fmt.Sprintf("%x", sha256.Sum256(content))}
		}
		wheel := r.wheel()
		files[i] = listedFile{
			Filename:   r.filename(),
			URL:        filesPath + url.PathEscape(r.filename()),
			Hashes:     hashOf(wheel),
			Size:       len(wheel),
			UploadTime: today.AddDate(0, 0, -cmp.Or(r.AgeDays, defaultAge)).Format(time.RFC3339),
			Yanked:     r.Yanked,
		}
		if !settings.isBare {
			files[i].RequiresPython = r.RequiresPython
		}
		if hasMetadataFile(r, settings) {
			files[i].Metadata = new(hashOf(r.metadata()))
		}
	}
	return files
}

func renderJSON(name string, p *indexPackage) []byte {
	page := struct {
		Meta     map[string]string `json:"meta"`
		Name     string            `json:"name"`
		Status   map[string]string `json:"project-status"`
		Versions []string          `json:"versions"`
		Files    []listedFile      `json:"files"`
	}{
		Meta:     map[string]string{"api-version": "1.4"},
		Name:     name,
		Status:   map[string]string{"status": cmp.Or(p.status, "active")},
		Versions: []string{},
		Files:    p.listed(),
	}
	for _, r := range p.releases {
		page.Versions = append(page.Versions, r.Version)
	}
	text, _ := json.Marshal(page) // it has only strings and numbers
	return text
}

func renderHTML(name string, p *indexPackage) []byte {
	page := fmt.Appendf(nil, "<!DOCTYPE html>\n<html><head><title>Links for %s</title>", html.EscapeString(name))
	if p.status != "" {
		page = fmt.Appendf(page, `<meta name="pypi:project-status" content="%s">`, p.status)
	}
	page = append(page, "</head><body>\n"...)
	for _, f := range p.listed() {
		page = fmt.Appendf(page, `<a href="%s#sha256=%s"`, f.URL, f.Hashes.SHA256)
		if f.RequiresPython != "" {
			page = fmt.Appendf(page, ` data-requires-python="%s"`, html.EscapeString(f.RequiresPython))
		}
		if f.Metadata != nil {
			page = fmt.Appendf(page, ` data-core-metadata="sha256=%s"`, f.Metadata.SHA256)
		}
		if f.Yanked {
			page = append(page, " data-yanked"...)
		}
		page = fmt.Appendf(page, ">%s</a><br>\n", f.Filename)
	}
	return append(page, "</body></html>\n"...)
}
