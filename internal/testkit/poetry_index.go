package testkit

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// poetryLibraryExtras are the extras of each package on a [PoetryIndex]. Each brings in a package of its own, so that
// the lock shows whether it was asked for.
var poetryLibraryExtras = []string{"fast", "tls"}

const addonSuffix = "-addon"

// PoetryIndex has every package in the same versions, so that whether a project locks depends on its files alone.
type PoetryIndex struct{ versions []string }

var versionInText = regexp.MustCompile(
	`(\d{1,9}(?:\.\d{1,9})*)((?:(?:a|b|rc)\d+)?(?:\.post\d+)?(?:\.dev\d+)?(?:\+[a-z0-9]+)?)\b`)

// NewPoetryIndex returns an index with a version in each range that the projects' manifests can describe.
func NewPoetryIndex(projects ...Files) PoetryIndex {
	versions := map[string]bool{"0.0.0.1": true}
	for _, files := range projects {
		for name, text := range files {
			if path.Ext(name) != ".toml" {
				continue
			}
			for _, match := range versionInText.FindAllStringSubmatch(text, -1) {
				for _, version := range versionsAround(match[1], match[2]) {
					versions[version] = true
				}
			}
		}
	}
	return PoetryIndex{slices.Sorted(maps.Keys(versions))}
}

// versionsAround returns a version, its final release, one just above, and the first that "!=RELEASE.*" allows.
func versionsAround(release, suffix string) []string {
	numbers := mapped(strings.Split(release, "."), func(segment string) int {
		number, _ := strconv.Atoi(segment) // it has at most nine digits
		return number
	})
	next := slices.Clone(numbers)
	next[len(next)-1]++
	return []string{releaseText(numbers) + suffix, releaseText(numbers), releaseText(numbers) + ".1", releaseText(next)}
}

// releaseText writes at least three numbers, so that equal versions have equal texts.
func releaseText(numbers []int) string {
	padding := make([]int, max(0, 3-len(numbers)))
	return strings.Join(mapped(slices.Concat(numbers, padding), strconv.Itoa), ".")
}

func poetryRelease(name, version string) Release {
	release := Release{Name: name, Version: version, RequiresDist: []string{}}
	if !strings.HasSuffix(name, addonSuffix) {
		release.Extras = poetryLibraryExtras
		for _, extra := range release.Extras {
			release.RequiresDist = append(release.RequiresDist, fmt.Sprintf("%s; extra == %q", extra+addonSuffix, extra))
		}
	}
	return release
}

var (
	pypiReleasePath = regexp.MustCompile(`^/pypi/([^/]+)/([^/]+)/json$`)
	wheelPath       = regexp.MustCompile(`/([^/-]+)-([^/-]+)-[^/]+\.whl(\.metadata)?$`)
)

// ServeHTTP answers for PyPI's JSON API, for a wheel in any folder, and for the Simple API below any path.
func (x PoetryIndex) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if match := pypiReleasePath.FindStringSubmatch(r.URL.Path); match != nil {
		type info struct {
			Release
			Summary string `json:"summary"`
		}
		page := map[string]info{"info": {Release: poetryRelease(match[1], match[2])}}
		_ = json.NewEncoder(w).Encode(page) // the client may hang up
		return
	}
	if match := wheelPath.FindStringSubmatch(r.URL.Path); match != nil {
		release := poetryRelease(strings.ReplaceAll(match[1], "_", "-"), match[2])
		r.URL.Path = filesPath + release.filename() + match[3]
		(&Index{Releases: []Release{release}}).ServeHTTP(w, r)
		return
	}
	name := path.Base(r.URL.Path)
	releases := mapped(x.versions, func(version string) Release { return poetryRelease(name, version) })
	if strings.HasSuffix(name, addonSuffix) {
		releases = releases[:1]
	}
	(&Index{Releases: releases}).ServeHTTP(w, r)
}
