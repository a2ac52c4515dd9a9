package testkit

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
)

// RealProject is a line of ../shared/releases/updates.jsonl: a public project's dependency tables, which Poetry locks.
type RealProject struct {
	Repository string
	Commit     string
	Manifest   string
	// Newest has each entry raised by itself, and NewestLocks is Poetry's verdict on that.
	Newest      string
	NewestLocks bool `json:"newest_locks"`
	// Reachable is what Poetry locks if each raised entry may range from its old lower bound to its newest release.
	Reachable map[string]string
}

// Name tells apart the commits of one repository.
func (p RealProject) Name() string { return p.Repository + "@" + p.Commit[:7] }

// ReadRealProjects reads the projects in a directory such as ../shared/releases, and the releases that they lock with.
func ReadRealProjects(dir string) ([]RealProject, []Release, error) {
	data, err := os.ReadFile(filepath.Join(dir, "updates.jsonl"))
	if err != nil {
		return nil, nil, err
	}
	projects, err := decodeLines[RealProject](json.NewDecoder(bytes.NewReader(data)))
	if err != nil {
		return nil, nil, err
	}
	releases, err := ReadReleases(filepath.Join(dir, "releases.jsonl.gz"))
	return projects, releases, err
}
