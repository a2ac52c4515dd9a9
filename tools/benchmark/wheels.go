package main

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
)

// manyWheels lists each wheel of an index once for each Python and platform, as most of a real lock is such lists.
type manyWheels struct{ index http.Handler }

const pureTag = "py3-none-any"

var (
	wheelPythons   = []string{"cp310-cp310", "cp311-cp311", "cp312-cp312", "cp313-cp313"}
	wheelPlatforms = []string{
		"manylinux_2_17_x86_64", "manylinux_2_17_aarch64", "musllinux_1_2_x86_64", "macosx_11_0_arm64", "win_amd64",
	}
	platformTag = regexp.MustCompile(`cp3\d+-cp3\d+-\w+`)
)

func (m manyWheels) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if platformTag.MatchString(r.URL.Path) {
		r.URL.Path = platformTag.ReplaceAllString(r.URL.Path, pureTag)
		m.index.ServeHTTP(w, r)
		return
	}
	answer := httptest.NewRecorder()
	m.index.ServeHTTP(answer, r)
	var page struct {
		Meta  map[string]string `json:"meta"`
		Name  string            `json:"name"`
		Files []listedWheel     `json:"files"`
	}
	check(json.Unmarshal(answer.Body.Bytes(), &page))
	var files []listedWheel
	for _, file := range page.Files {
		files = append(files, file.forEachPlatform()...)
	}
	page.Files = files
	w.Header().Set("Content-Type", answer.Header().Get("Content-Type"))
	check(json.NewEncoder(w).Encode(page))
}

// listedWheel is a file on a page of the Simple API.
type listedWheel map[string]json.RawMessage

func (pure listedWheel) forEachPlatform() []listedWheel {
	var wheels []listedWheel
	for _, python := range wheelPythons {
		for _, platform := range wheelPlatforms {
			wheel := maps.Clone(pure)
			for _, key := range []string{"filename", "url"} {
				wheel[key] = []byte(strings.Replace(string(pure[key]), pureTag, python+"-"+platform, 1))
			}
			wheels = append(wheels, wheel)
		}
	}
	return wheels
}
