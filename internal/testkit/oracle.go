// Package testkit holds what the tests of several packages share: the answers
// recorded from Poetry and packaging, outside test data, and generators.
package testkit

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
)

// Row is one recorded answer. Each file fills the fields that concern it.
type Row struct {
	Constraint string
	Invalid    bool
	Allows     string // a 0 or 1 for each of Probes.Versions

	Marker        string
	Python        string
	Holds         string // a 0 or 1 for each of Probes.Environments
	PoetryRejects bool   `json:"poetry_rejects"`

	Requirement string
	// Each of these is [Rejects], [Fails], or a 0 or 1 for each of Probes.Machines.
	Poetry, UV, Packaging string

	Manifest string
	Locks    bool
}

// What a tool can answer about a requirement, other than where it applies.
const (
	Rejects = "rejects"
	Fails   = "fails" // it accepts the text, but cannot evaluate the marker
)

// Requirements reads requirements.jsonl, whose length depends on the seed that it was recorded with.
func Requirements(t testing.TB) []Row {
	t.Helper()
	rows := decodeAll[Row](t, "requirements.jsonl")
	if len(rows) < 2000 {
		t.Fatalf("requirements.jsonl has only %d rows", len(rows))
	}
	return rows
}

// Probes are the points at which the answers were recorded.
type Probes struct {
	Versions     []string
	Environments []marker.Environment
	// Machines have a value for every variable.
	Machines []marker.Environment
}

// Rows reads one of the .jsonl files, and checks that it has so many rows.
func Rows(t testing.TB, name string, count int) []Row {
	t.Helper()
	rows := decodeAll[Row](t, name)
	if len(rows) != count {
		t.Fatalf("%s has %d rows, want %d", name, len(rows), count)
	}
	return rows
}

// ReadProbes reads probes.json.
func ReadProbes(t testing.TB) Probes {
	t.Helper()
	return decodeAll[Probes](t, "probes.json")[0]
}

func decodeAll[T any](t testing.TB, name string) []T {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(Root(), "testdata", "oracle", name))
	if err != nil {
		t.Fatal(err)
	}
	values, err := decodeLines[T](json.NewDecoder(bytes.NewReader(data)))
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return values
}

func decodeLines[T any](decoder *json.Decoder) ([]T, error) {
	var values []T
	for decoder.More() {
		var value T
		if err := decoder.Decode(&value); err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

// Root returns the folder that holds go.mod.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Shared returns a folder of outside test data, and skips the test where that is absent.
func Shared(t testing.TB, name string) string {
	t.Helper()
	dir := filepath.Join(Root(), "..", "shared", name)
	if _, err := os.Stat(dir); err != nil {
		t.Skipf("the outside test data ../shared/%s is absent", name)
	}
	return dir
}

// Truth returns a 0 or 1 for each environment, as [Row.Holds] has.
func Truth(m marker.Marker, environments []marker.Environment) string {
	bits := bytes.Repeat([]byte{'0'}, len(environments))
	for i, env := range environments {
		if m.Holds(env) {
			bits[i] = '1'
		}
	}
	return string(bits)
}
