package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"

	"github.com/BurntSushi/toml"

	"github.com/pylint-deps/pylint-deps/constraints"
)

const (
	versionPackage  = "internal/app/cli"
	versionVariable = "github.com/pylint-deps/pylint-deps/" + versionPackage + ".version"

	manifestPath = "pyproject.toml"
	// pythonRoot holds the import package.
	pythonRoot = "python"
	importName = "pylint_deps"
)

// versionDeclaration is the one place that has the version, so that a plain "go install" knows it too.
var versionDeclaration = regexp.MustCompile(`(?m)^var version = "(.+)"`)

// release is what all files of one release share.
type release struct {
	version         string
	manifest        manifest
	readme, license file
	// pythonFiles are those of the import package, by their paths in the repository.
	pythonFiles []file
}

// manifest is what is read from pyproject.toml.
type manifest struct {
	BuildSystem struct {
		BackendPath []string `toml:"backend-path"`
	} `toml:"build-system"`
	Project struct {
		Name, Description, Readme, License string
		RequiresPython                     string `toml:"requires-python"`
		Keywords, Classifiers, Dynamic     []string
		EntryPoints                        map[string]map[string]string `toml:"entry-points"`
	}
}

// loadRelease reads the repository in the current directory. An empty version stands for that in the source.
func loadRelease(versionText string) (release, error) {
	var r release
	var versionErr, manifestErr, readmeErr, licenseErr, pythonErr error
	r.version, versionErr = chooseVersion(versionText)
	r.manifest, manifestErr = readManifest()
	if err := errors.Join(versionErr, manifestErr); err != nil {
		return release{}, err
	}
	r.readme, readmeErr = readFile(r.manifest.Project.Readme)
	r.license, licenseErr = readFile("LICENSE")
	r.pythonFiles, pythonErr = readPython(path.Join(pythonRoot, importName))
	return r, errors.Join(readmeErr, licenseErr, pythonErr)
}

func chooseVersion(text string) (string, error) {
	if text == "" {
		var err error
		text, err = sourceVersion()
		if err != nil {
			return "", err
		}
	}
	version, err := constraints.ParseVersion(text, constraints.PEP440)
	if err != nil {
		return "", fmt.Errorf("%q is not a version: %w", text, err)
	}
	return version.String(), nil
}

func sourceVersion() (string, error) {
	names, err := fs.Glob(os.DirFS("."), versionPackage+"/*.go")
	if err != nil {
		return "", err
	}
	files, err := readFiles(names)
	if err != nil {
		return "", err
	}
	for _, f := range files {
		if match := versionDeclaration.FindSubmatch(f.content); match != nil {
			return string(match[1]), nil
		}
	}
	return "", fmt.Errorf("found no version in %s; run this in the repository's root", versionPackage)
}

// readManifest rejects a field of [project] that would not reach the metadata.
func readManifest() (manifest, error) {
	var m manifest
	decoded, err := toml.DecodeFile(manifestPath, &m)
	if err != nil {
		return manifest{}, err
	}
	for _, key := range decoded.Undecoded() {
		if key[0] == "project" {
			return manifest{}, fmt.Errorf("%s has %s, which tools/release does not support", manifestPath, key)
		}
	}
	return m, nil
}

// readPython returns the Python source below a directory, without caches and other stray files.
func readPython(dir string) ([]file, error) {
	var names []string
	err := fs.WalkDir(os.DirFS("."), dir, func(name string, _ fs.DirEntry, err error) error {
		if path.Ext(name) == ".py" || path.Base(name) == "py.typed" {
			names = append(names, name)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return readFiles(names)
}

func readFiles(names []string) ([]file, error) {
	files := make([]file, len(names))
	failures := make([]error, len(names))
	for i, name := range names {
		files[i], failures[i] = readFile(name)
	}
	return files, errors.Join(failures...)
}

func readFile(name string) (file, error) {
	content, err := os.ReadFile(name)
	return file{name, 0o644, content}, err
}
