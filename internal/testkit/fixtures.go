package testkit

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// Fixtures returns the path of each fixture's manifest.
func Fixtures(t testing.TB) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(Root(), "testdata", "fixtures", "*", "*.toml"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no fixtures: %v", err)
	}
	return paths
}

// Read returns the text of a file.
func Read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Write creates a file and the folders above it.
func Write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// Project writes a manifest into a new folder and returns its path. A line "-- NAME --" starts another file.
func Project(t testing.TB, archive string) string {
	t.Helper()
	dir, parsed := t.TempDir(), txtar.Parse([]byte(archive))
	for _, file := range append(parsed.Files, txtar.File{Name: "pyproject.toml", Data: parsed.Comment}) {
		Write(t, filepath.Join(dir, file.Name), string(file.Data))
	}
	return filepath.Join(dir, "pyproject.toml")
}

// Golden compares text with a file. With UPDATE_GOLDEN=1 it writes the file instead.
func Golden(t testing.TB, path, text string) {
	t.Helper()
	if os.Getenv("UPDATE_GOLDEN") != "" {
		Write(t, path, text)
	} else if want := Read(t, path); text != want {
		t.Errorf("%s differs; if the new text is right, run the test with UPDATE_GOLDEN=1:\n%s", path, text)
	}
}
