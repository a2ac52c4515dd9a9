package testkit

import (
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Manager is a real package manager, by the name of its command.
type Manager string

// The package managers that judge our results.
const (
	Poetry Manager = "poetry"
	UV     Manager = "uv"
	PDM    Manager = "pdm"
)

// ClosedPort returns the URL of a loopback port that nothing listens on.
func ClosedPort() string {
	server := httptest.NewServer(nil)
	server.Close()
	return server.URL
}

// IsolatedEnv returns environment variables under which a package manager uses nothing of this
// machine's: its caches and settings lie below home, and only loopback can be reached.
func IsolatedEnv(home string) []string {
	proxy := ClosedPort()
	env := []string{
		"HOME=" + home,
		"XDG_CACHE_HOME=" + filepath.Join(home, ".cache"),
		"XDG_CONFIG_HOME=" + filepath.Join(home, ".config"),
		"XDG_DATA_HOME=" + filepath.Join(home, ".local", "share"),
		"HTTP_PROXY=" + proxy,
		"HTTPS_PROXY=" + proxy,
		"NO_PROXY=127.0.0.1",
		"NO_COLOR=1",
		"PIP_CONFIG_FILE=" + os.DevNull,
		"POETRY_KEYRING_ENABLED=false",
		"POETRY_VIRTUALENVS_CREATE=false",
		"UV_NO_SYSTEM_CONFIG=1",
		"UV_PYTHON_DOWNLOADS=never",
		"PDM_CHECK_UPDATE=false",
		"PDM_USE_VENV=false",
	}
	// Inside a virtual environment, Poetry does not search the machine for an interpreter.
	if python := poetryPython(); python != "" {
		env = append(env, "VIRTUAL_ENV="+filepath.Dir(filepath.Dir(python)))
	}
	return env
}

// poetryPython returns the interpreter of the virtual environment that Poetry is installed in, or "".
func poetryPython() string {
	path, err := exec.LookPath(string(Poetry))
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		return ""
	}
	python := filepath.Join(filepath.Dir(path), "python")
	if _, err := os.Stat(filepath.Join(filepath.Dir(filepath.Dir(python)), "pyvenv.cfg")); err != nil {
		return ""
	}
	return python
}

// WithIndex returns a manifest whose only index is the one at url.
func (m Manager) WithIndex(manifest, url string) string {
	tables := map[Manager]string{
		Poetry: "[[tool.poetry.source]]\nname = \"loopback\"\nurl = %q\n",
		UV:     "[[tool.uv.index]]\nurl = %q\ndefault = true\n",
		PDM:    "[[tool.pdm.source]]\nname = \"pypi\"\nurl = %q\n",
	}
	return manifest + "\n" + fmt.Sprintf(tables[m], url)
}

// poetryOnAnyPython runs Poetry without its check that the project supports the
// installed Python. The lock file does not depend on that, and a machine has few Pythons.
const poetryOnAnyPython = `
from poetry.console.application import main
from poetry.utils.env import EnvManager

setattr(EnvManager, "create_venv", EnvManager.get)
raise SystemExit(main())
`

// LockCommand returns the command that locks the project in dir, with home for its caches.
func (m Manager) LockCommand(dir, home string) *exec.Cmd {
	command := exec.Command(string(m), "lock")
	if python := poetryPython(); m == Poetry && python != "" {
		command = exec.Command(python, "-c", poetryOnAnyPython, "lock")
	}
	command.Dir = dir
	command.Env = append(IsolatedEnv(home), "PATH="+os.Getenv("PATH"))
	return command
}

// Verdict is what a package manager made of a project.
type Verdict struct {
	Locks  bool
	Output string
	// Lock is the text of the lock file, and Dir the folder of the project.
	Lock, Dir string
}

// Lock has the manager lock a project against the index at url. The project is
// given as for [Project]. It skips the test if the manager is not installed.
func (m Manager) Lock(t testing.TB, archive, url string) Verdict {
	t.Helper()
	Need(t, string(m))
	path := Project(t, archive)
	Write(t, path, m.WithIndex(Read(t, path), url))
	output, err := m.LockCommand(filepath.Dir(path), t.TempDir()).CombinedOutput()
	verdict := Verdict{Locks: err == nil, Output: string(output), Dir: filepath.Dir(path)}
	if verdict.Locks {
		verdict.Lock = Read(t, filepath.Join(filepath.Dir(path), string(m)+".lock"))
	}
	return verdict
}

// Serve starts an index on loopback for the rest of the test, and returns the URL of its Simple API.
func Serve(t testing.TB, index *Index) string {
	server := httptest.NewServer(index)
	t.Cleanup(server.Close)
	return server.URL + "/simple"
}
