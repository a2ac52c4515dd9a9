package fsys_test

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestDiskReadFile(t *testing.T) {
	dir := t.TempDir()
	testkit.Write(t, filepath.Join(dir, "four"), "1234")
	testkit.Write(t, filepath.Join(dir, "empty"), "")
	for _, test := range []struct {
		name    string
		limit   int
		want    string
		wantErr error
	}{
		{name: "four", limit: 4, want: "1234"},
		{name: "four", limit: 3, wantErr: fsys.TooLargeError{Limit: 3}},
		{name: "empty", limit: 0},
		{name: ".", limit: 1 << 20, wantErr: fsys.ErrNotRegular},
		{name: "missing", limit: 4, wantErr: fs.ErrNotExist},
	} {
		got, err := fsys.Disk{}.ReadFile(filepath.Join(dir, test.name), test.limit)
		if string(got) != test.want || !errors.Is(err, test.wantErr) {
			t.Errorf("%s: got %q, %v; want %q, %v", test.name, got, err, test.want, test.wantErr)
		}
	}
	if _, err := (fsys.Disk{}).Stat(filepath.Join(dir, "four", "below")); !fsys.Absent(err) {
		t.Errorf("a path below a file should be absent, got %v", err)
	}
}

func TestReadAllEnforcesTheLimit(t *testing.T) {
	if got, err := fsys.ReadAll(strings.NewReader("1234"), 4); string(got) != "1234" || err != nil {
		t.Errorf("at the limit: got %q, %v", got, err)
	}
	if _, err := fsys.ReadAll(strings.NewReader("1234"), 3); !errors.Is(err, fsys.TooLargeError{Limit: 3}) {
		t.Errorf("over the limit: got %v", err)
	}
}

func TestWithin(t *testing.T) {
	for _, test := range []struct {
		dir, path, want string
		ok              bool
	}{
		{"/a", "/a/b/c", "b/c", true},
		{"/a", "/a", "", true},
		{"/", "/a", "a", true},
		{"/a", "/ab", "", false},
		{"/a/b", "/a", "", false},
	} {
		got, ok := fsys.Within(filepath.FromSlash(test.dir), filepath.FromSlash(test.path))
		if got != test.want || ok != test.ok {
			t.Errorf("Within(%q, %q) = %q, %v", test.dir, test.path, got, ok)
		}
	}
}

// countingSource has the same content at every path, and counts its reads.
type countingSource struct {
	fsys.Nowhere
	reads atomic.Int32
}

func (s *countingSource) ReadFile(string, int) ([]byte, error) {
	s.reads.Add(1)
	return []byte("source"), nil
}

func TestCacheReadsKeptFilesOnce(t *testing.T) {
	for name, wantReads := range map[string]int32{"kept": 1, "other": 8} {
		source := &countingSource{}
		cache := fsys.NewCache(source)
		cache.Keep = func(path string) bool { return path == "kept" }
		var group sync.WaitGroup
		for range 8 {
			group.Go(func() {
				if got, err := cache.ReadFile(name, 100); string(got) != "source" || err != nil {
					t.Errorf("%s: got %q, %v", name, got, err)
				}
			})
		}
		group.Wait()
		if got := source.reads.Load(); got != wantReads {
			t.Errorf("%s was read %d times, want %d", name, got, wantReads)
		}
	}
}

func TestCacheOverridesTheSource(t *testing.T) {
	cache := fsys.NewCache(&countingSource{})
	cache.Set("dir/edited", []byte("override"))
	cache.NoteMissing("dir", []string{"missing"})
	if got, _ := cache.ReadFile(fsys.Absolute("dir/edited"), 100); string(got) != "override" {
		t.Errorf("an overridden file: got %q", got)
	}
	if _, err := cache.ReadFile("dir/missing", 100); !fsys.Absent(err) {
		t.Errorf("ReadFile of a missing file: got %v", err)
	}
	if _, err := cache.Stat("dir/missing"); !fsys.Absent(err) {
		t.Errorf("Stat of a missing file: got %v", err)
	}
	if _, err := cache.ReadFile("elsewhere/missing", 100); err != nil {
		t.Errorf("the same name in another directory: got %v", err)
	}
}
