package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func loadRepository(t *testing.T, version string) release {
	t.Chdir(testkit.Root())
	r, err := loadRelease(version)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestWheelHoldsThePackageAndThePlugin(t *testing.T) {
	wheel, err := loadRepository(t, "1.2.0").wheel(targets[0], testBinary)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(wheel.content), int64(len(wheel.content)))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"pylint_deps/py.typed":                         "",
		"pylint_deps/__main__.py":                      "execv",
		"pylint_deps-1.2.0.dist-info/METADATA":         "\nName: pylint-deps\nVersion: 1.2.0\nSummary: Lint",
		"pylint_deps-1.2.0.dist-info/entry_points.txt": "[poetry.application.plugin]\npylint-deps = pylint_deps.",
	} {
		if got, err := fs.ReadFile(archive, name); err != nil || !strings.Contains(string(got), want) {
			t.Errorf("%s lacks %q (%v)", name, want, err)
		}
	}
}

func TestSdistHasTheReleasesVersionAndNoTests(t *testing.T) {
	sdist, err := loadRepository(t, "1.2.0").sdist()
	if err != nil {
		t.Fatal(err)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(sdist.content))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	archive := tar.NewReader(unzipped)
	for header, err := archive.Next(); err == nil; header, err = archive.Next() {
		if strings.HasSuffix(header.Name, "_test.go") || strings.Contains(header.Name, "/testdata/") {
			t.Errorf("it has %s", header.Name)
		}
		content, _ := io.ReadAll(archive)
		testkit.Write(t, header.Name, string(content))
	}
	t.Chdir("pylint_deps-1.2.0")
	if r, err := loadRelease(""); err != nil || r.version != "1.2.0" {
		t.Errorf("got %q, %v", r.version, err)
	}
}

func TestUnsupportedMetadataIsAnError(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Write(t, manifestPath, "[project]\ndependencies = ['alpha']\n")
	if _, err := readManifest(); err == nil || !strings.Contains(err.Error(), "project.dependencies") {
		t.Errorf("got %v", err)
	}
}
