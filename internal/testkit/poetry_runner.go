package testkit

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/BurntSushi/toml"
)

//go:embed poetry_judge.py
var poetryJudge string

// PoetryRunner asks one process of the real Poetry about one project after another. Whatever URL a project names, the
// request goes to loopback. A git repository or a source archive is taken to hold version 1.0 of its package.
type PoetryRunner struct {
	home      string
	server    *httptest.Server
	index     atomic.Pointer[PoetryIndex]
	process   *exec.Cmd
	questions io.WriteCloser
	answers   *json.Decoder
}

// StartPoetry returns a runner for the rest of the test, or skips the test if Poetry cannot be run.
func StartPoetry(t testing.TB) *PoetryRunner {
	t.Helper()
	if poetryPython() == "" {
		Missing(t, "poetry in a virtual environment")
	}
	if runtime.GOOS == "windows" {
		Missing(t, "fork")
	}
	runner, err := NewPoetryRunner(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(runner.Close)
	return runner
}

// NewPoetryRunner starts Poetry and its index. All that Poetry writes goes below home.
func NewPoetryRunner(home string) (*PoetryRunner, error) {
	home, err := filepath.EvalSymlinks(home)
	if err != nil {
		return nil, err
	}
	r := &PoetryRunner{home: home}
	r.index.Store(new(NewPoetryIndex(Files{"pyproject.toml": "1"})))
	r.server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		r.index.Load().ServeHTTP(w, request)
	}))
	if err := r.start(); err != nil {
		r.server.Close()
		return nil, err
	}
	return r, nil
}

func (r *PoetryRunner) start() (err error) {
	r.process = exec.Command(poetryPython(), "-c", poetryJudge, r.server.URL)
	r.process.Dir = r.home
	// The order of Poetry's sets can decide what it says.
	r.process.Env = append(IsolatedEnv(r.home), "PYTHONHASHSEED=0", "PYTHONUTF8=1", "TMPDIR="+r.home)
	r.process.Stderr = os.Stderr
	if r.questions, err = r.process.StdinPipe(); err != nil {
		return err
	}
	output, err := r.process.StdoutPipe()
	if err != nil {
		return err
	}
	r.answers = json.NewDecoder(output)
	return r.process.Start()
}

// Close stops Poetry and the index.
func (r *PoetryRunner) Close() {
	_ = r.questions.Close()
	_ = r.process.Wait() // Ask has reported an early end
	r.server.Close()
}

// PoetryResult is what Poetry makes of a project. Its texts have /project for the project's folder.
type PoetryResult struct {
	// An error is "" if the command succeeds. "poetry check" runs first, so it judges a lock among the files.
	CheckError string `json:"check_error"`
	LockError  string `json:"lock_error"`
	WheelError string `json:"wheel_error"`
	// Lock is the text of poetry.lock, and Packages is what that holds, if the project locks.
	Lock     string          `json:"-"`
	Packages []PoetryPackage `json:"-"`
	Wheel    PoetryWheel     `json:"wheel"`
}

// PoetryWheel is the metadata that poetry-core writes.
type PoetryWheel struct {
	RequiresDist  []string `json:"requires_dist"`
	ProvidesExtra []string `json:"provides_extra"`
	// Installs has the packages that some supported environment gets with each extra, and with "" for none.
	Installs map[string][]string `json:"installs"`
}

// PoetryPackage is a package in poetry.lock.
type PoetryPackage struct {
	Name, Version string
	Groups        []string
	Markers       PoetryMarkers
	// Source is empty for PyPI.
	Source struct{ Type, URL, Reference string }
}

// PoetryMarkers is the text of one marker, or of a marker for each group.
type PoetryMarkers string

// UnmarshalTOML accepts both forms.
func (m *PoetryMarkers) UnmarshalTOML(value any) error {
	*m = PoetryMarkers(strings.TrimPrefix(fmt.Sprint(value), "map"))
	return nil
}

func (p PoetryPackage) String() string {
	text := fmt.Sprint(p.Name, " ", p.Version, " ", p.Groups)
	if p.Source.URL != "" {
		text += " from " + p.Source.URL
	}
	if p.Markers != "" {
		text += " ; " + string(p.Markers)
	}
	return text
}

// ErrNoVerdict says that Poetry hung, or needed a build back end other than its own.
var ErrNoVerdict = errors.New("no verdict from Poetry")

// Ask runs Poetry on the files, with an index that is made for them.
func (r *PoetryRunner) Ask(files Files) (PoetryResult, error) {
	return r.AskWith(NewPoetryIndex(files), files)
}

// AskWith writes the files into a new folder, and runs Poetry at its top. Calls must not overlap.
func (r *PoetryRunner) AskWith(index PoetryIndex, files Files) (PoetryResult, error) {
	dir := filepath.Join(r.home, "project")
	defer func() { _ = os.RemoveAll(dir) }() // what stays goes with home
	if err := files.WriteTo(dir); err != nil {
		return PoetryResult{}, err
	}
	r.index.Store(&index)
	if _, err := fmt.Fprintln(r.questions, dir); err != nil {
		return PoetryResult{}, err
	}
	var answer struct {
		PoetryResult
		NoVerdict string `json:"no_verdict"`
	}
	if err := r.answers.Decode(&answer); err != nil {
		return PoetryResult{}, fmt.Errorf("reading Poetry's answer: %w", err)
	}
	if answer.NoVerdict != "" {
		return PoetryResult{}, fmt.Errorf("%w: %s", ErrNoVerdict, answer.NoVerdict)
	}
	result := answer.PoetryResult
	for _, text := range []*string{&result.CheckError, &result.LockError, &result.WheelError} {
		*text = strings.ReplaceAll(*text, dir, "/project")
	}
	if result.LockError != "" {
		return result, nil
	}
	err := result.readLock(filepath.Join(dir, "poetry.lock"))
	return result, err
}

func (r *PoetryResult) readLock(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var lock struct{ Package []PoetryPackage }
	err = toml.Unmarshal(text, &lock)
	r.Lock, r.Packages = string(text), lock.Package
	return err
}
