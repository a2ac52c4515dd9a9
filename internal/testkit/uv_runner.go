package testkit

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// Files are the texts of a project's files, by their paths with slashes.
type Files map[string]string

// WriteTo creates the files below dir.
func (f Files) WriteTo(dir string) error {
	for name, text := range f {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// uvPyPI is the index that uv falls back on.
const uvPyPI = "https://pypi.org/"

// uvSites are the sites that files may name. Each is played by a server on loopback.
var uvSites = []string{
	uvPyPI,
	"https://index.example.com/",
	"https://east.example.com/",
	"https://west.example.com/",
	"https://corp.example.com/",
	"https://mirror.example.com/",
}

// UVRunner runs the real uv with every site on loopback, and with any version of Python.
type UVRunner struct {
	program, home string
	env           []string
	servers       []*httptest.Server
	toLoopback    *strings.Replacer
	toSites       *strings.Replacer
}

// StartUV returns a runner for the rest of the test, or skips the test if uv cannot be run.
func StartUV(t testing.TB, index *Index) *UVRunner {
	t.Helper()
	Need(t, string(UV))
	Need(t, "python3")
	if runtime.GOOS == "windows" {
		Missing(t, "a Unix shell")
	}
	runner, err := NewUVRunner(t.TempDir(), index)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(runner.Close)
	return runner
}

// NewUVRunner serves the index at every site. All that uv writes goes below home.
func NewUVRunner(home string, index http.Handler) (*UVRunner, error) {
	program, err := exec.LookPath(string(UV))
	if err != nil {
		return nil, err
	}
	home, err = filepath.EvalSymlinks(home)
	if err != nil {
		return nil, err
	}
	r := &UVRunner{program: program, home: home}
	r.env = append(IsolatedEnv(home), "PATH="+r.programsDir(), "UV_HTTP_RETRIES=0", "UV_NO_WRAP=1")
	if err := r.installPythons(); err != nil {
		return nil, err
	}
	r.serve(index)
	// Unlike a variable, the user's file gives way to the project's default index, as PyPI does.
	fallback := fmt.Sprintf("[[index]]\nurl = %q\ndefault = true\n", r.IndexURL())
	if err := (Files{".config/uv/uv.toml": fallback}).WriteTo(home); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// programsDir is all that uv has on its PATH.
func (r *UVRunner) programsDir() string { return filepath.Join(r.home, "bin") }

func (r *UVRunner) installPythons() error {
	const oldestMinor, newestMinor, latePatch = 8, 14, 50
	answer, err := overhearPython(r.program, r.home)
	if err != nil {
		return err
	}
	if err := os.Mkdir(r.programsDir(), 0o755); err != nil {
		return err
	}
	for minor := oldestMinor; minor <= newestMinor; minor++ {
		if err := answer.writeStandIn(r.programsDir(), minor, latePatch); err != nil {
			return err
		}
	}
	return nil
}

func (r *UVRunner) serve(index http.Handler) {
	var toLoopback, toSites []string
	for _, site := range uvSites {
		server := httptest.NewServer(index)
		r.servers = append(r.servers, server)
		toLoopback = append(toLoopback, site, server.URL+"/")
		toSites = append(toSites, server.URL+"/", site)
	}
	r.toLoopback = strings.NewReplacer(toLoopback...)
	r.toSites = strings.NewReplacer(toSites...)
}

// AllowLocalGit lets uv run git, but only on repositories with a file URL.
func (r *UVRunner) AllowLocalGit(t testing.TB) {
	t.Helper()
	// Parts of git are scripts that need the usual programs.
	git := shellQuote(Need(t, "git"))
	script := fmt.Sprintf("#!/bin/sh\nPATH=%s exec %s \"$@\"\n", shellQuote(os.Getenv("PATH")), git)
	if err := os.WriteFile(filepath.Join(r.programsDir(), "git"), []byte(script), 0o755); err != nil {
		t.Fatal(err)
	}
	r.env = append(r.env, "GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_NOSYSTEM=1")
}

// Close stops the servers.
func (r *UVRunner) Close() {
	for _, server := range r.servers {
		server.Close()
	}
}

// IndexURL returns the loopback URL that stands for PyPI.
func (r *UVRunner) IndexURL() string { return r.toLoopback.Replace(uvPyPI + "simple") }

// Command returns a run of uv in dir.
func (r *UVRunner) Command(dir string, arguments ...string) *exec.Cmd {
	command := exec.Command(r.program, arguments...)
	command.Dir = dir
	command.Env = r.env
	return command
}

// UVResult is what came of a run of uv. Its texts name the sites, and /project for the project's folder.
type UVResult struct {
	Succeeds bool
	Output   string
	// Lock is the text of uv.lock after the run, or "".
	Lock string
}

// TriesToBuild reports whether uv went to fetch a build back end, which would have had the last word.
func (r UVResult) TriesToBuild() bool {
	return strings.Contains(r.Output, "Failed to resolve requirements from")
}

// uvMishap matches the failures that say nothing about the project.
var uvMishap = regexp.MustCompile(
	`error sending request|Failed to fetch|Git operation failed|` +
		`No interpreter found|Failed to inspect Python|build backend|panicked`)

// Run writes the files into a new folder, and runs uv in one of their folders.
// It returns an error if uv fails for a reason that does not lie in the files.
func (r *UVRunner) Run(files Files, folder string, arguments ...string) (UVResult, error) {
	dir, err := os.MkdirTemp(r.home, "project-")
	if err != nil {
		return UVResult{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // what stays goes with home
	local := Files{}
	for name, text := range files {
		local[name] = r.toLoopback.Replace(text)
	}
	if err := local.WriteTo(dir); err != nil {
		return UVResult{}, err
	}
	output, err := r.Command(filepath.Join(dir, folder), arguments...).CombinedOutput()
	if _, hasRun := errors.AsType[*exec.ExitError](err); err != nil && !hasRun {
		return UVResult{}, err
	}
	stable := func(text []byte) string {
		withSites := r.toSites.Replace(string(text))
		return strings.ReplaceAll(withSites, dir, "/project")
	}
	lock, _ := os.ReadFile(filepath.Join(dir, folder, "uv.lock")) // a failure leaves none
	result := UVResult{Succeeds: err == nil, Output: stable(output), Lock: stable(lock)}
	if !result.Succeeds && uvMishap.MatchString(result.Output) {
		return result, fmt.Errorf("uv gives no verdict:\n%s", result.Output)
	}
	return result, nil
}
