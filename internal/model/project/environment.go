package project

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

const maxSettingsSize = 1 << 20

// Environment is where a package manager finds the user's settings. It is safe for concurrent use.
// A nil Environment has no variables and no files.
type Environment struct {
	LookupEnv func(name string) (value string, isSet bool)
	Files     fsys.Source
	// OS is a value of runtime.GOOS.
	OS string

	loaded sync.Map
}

// SystemEnvironment returns the environment of this process.
func SystemEnvironment() *Environment {
	return &Environment{LookupEnv: os.LookupEnv, Files: fsys.Disk{}, OS: runtime.GOOS}
}

// Variable returns an environment variable.
func (e *Environment) Variable(name string) (setting Setting, isSet bool) {
	if e == nil {
		return Setting{}, false
	}
	value, isSet := e.LookupEnv(name)
	if !isSet {
		return Setting{}, false
	}
	return Setting{Value: value, Place: name}, true
}

// Getenv returns the value of an environment variable, or "".
func (e *Environment) Getenv(name string) string {
	setting, _ := e.Variable(name)
	return setting.Value
}

// Under joins a path to the directory in an environment variable. It returns "" if the variable is not set.
func (e *Environment) Under(variable string, path ...string) string {
	dir := e.Getenv(variable)
	if dir == "" {
		return ""
	}
	return filepath.Join(dir, filepath.Join(path...))
}

// UnderHome joins a path to the user's home directory. It returns "" if that is unknown.
func (e *Environment) UnderHome(path ...string) string {
	return cmp.Or(e.Under("HOME", path...), e.Under("USERPROFILE", path...))
}

// CABundle returns the certificates that Python's requests library trusts instead of the usual ones, if any.
func (e *Environment) CABundle() Setting {
	for _, name := range []string{"REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"} {
		if setting, _ := e.Variable(name); setting.Value != "" {
			return setting
		}
	}
	return Setting{}
}

// ReadSettings returns the content of a settings file, or nil if it does not exist or path is "".
func (e *Environment) ReadSettings(path string) ([]byte, error) {
	if path == "" {
		return nil, nil
	}
	data, err := e.Files.ReadFile(path, maxSettingsSize)
	if fsys.Absent(err) || errors.Is(err, errors.ErrUnsupported) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, fsys.Cause(err))
	}
	return data, nil
}

// LoadOnce calls load the first time that a T is needed under key, because a manager
// has no state but needs its settings for every package. For a nil Environment it returns the zero T.
func LoadOnce[T any](e *Environment, key string, load func() (T, error)) (T, error) {
	if e == nil {
		var zero T
		return zero, nil
	}
	once, _ := e.loaded.LoadOrStore(keyFor[T](key), sync.OnceValues(load))
	return once.(func() (T, error))()
}

// keyFor keeps apart the keys of different types of setting.
type keyFor[T any] string
