package standard

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// pipSettings is the configuration that "pip install" would use.
type pipSettings struct {
	environment *project.Environment
	options     map[option]project.Setting
}

// option is a key in a section of pip.conf.
type option struct{ section, key string }

func loadPipSettings(environment *project.Environment) (pipSettings, error) {
	return project.LoadOnce(environment, "", func() (pipSettings, error) {
		settings := pipSettings{environment: environment, options: map[option]project.Setting{}}
		for _, path := range pipFiles(environment) {
			data, err := environment.ReadSettings(path)
			if err != nil {
				return pipSettings{}, err
			}
			options, err := parsePipFile(path, string(data))
			if err != nil {
				return pipSettings{}, err
			}
			maps.Copy(settings.options, options)
		}
		return settings, nil
	})
}

// get returns a setting, or the zero value. As in pip, an empty value does not count,
// and [install] in any file overrides [global] in every file.
func (s pipSettings) get(key string) project.Setting {
	variable, _ := s.environment.Variable("PIP_" + strings.ToUpper(strings.ReplaceAll(key, "-", "_")))
	install := s.options[option{section: "install", key: key}]
	global := s.options[option{section: "global", key: key}]
	for _, setting := range []project.Setting{variable, install, global} {
		if setting.Value != "" {
			return setting
		}
	}
	return project.Setting{}
}

// path returns a setting with a leading "~" expanded.
func (s pipSettings) path(key string) project.Setting {
	setting := s.get(key)
	if rest, found := strings.CutPrefix(setting.Value, "~/"); found {
		setting.Value = cmp.Or(s.environment.UnderHome(rest), setting.Value)
	}
	return setting
}

func isTrue(setting project.Setting) (bool, error) {
	switch strings.ToLower(setting.Value) {
	case "y", "yes", "t", "true", "on", "1":
		return true, nil
	case "", "n", "no", "f", "false", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%s must be true or false", setting.Place)
}

// pipFiles returns pip's configuration files, each of which overrides those before it. Some paths may be "".
func pipFiles(e *project.Environment) []string {
	chosen := e.Getenv("PIP_CONFIG_FILE")
	if chosen == os.DevNull {
		return nil
	}
	name := "pip.conf"
	if e.OS == "windows" {
		name = "pip.ini"
	}
	paths := globalPipFiles(e, name)
	if !exists(e, chosen) {
		paths = append(paths, userPipFiles(e, name)...)
	}
	site := cmp.Or(e.Under("VIRTUAL_ENV", name), e.Under("CONDA_PREFIX", name))
	return append(paths, site, chosen)
}

func exists(e *project.Environment, path string) bool {
	if path == "" {
		return false
	}
	_, err := e.Files.Stat(path)
	return err == nil
}

func globalPipFiles(e *project.Environment, name string) []string {
	switch e.OS {
	case "windows":
		return []string{e.Under("ProgramData", "pip", name)}
	case "darwin":
		return []string{filepath.Join("/Library/Application Support/pip", name)}
	}
	var paths []string
	for dir := range strings.SplitSeq(cmp.Or(e.Getenv("XDG_CONFIG_DIRS"), "/etc/xdg"), ":") {
		if dir != "" {
			paths = append(paths, filepath.Join(dir, "pip", name))
		}
	}
	return append(paths, filepath.Join("/etc", name))
}

// userPipFiles returns the legacy file and then the current one.
func userPipFiles(e *project.Environment, name string) []string {
	switch e.OS {
	case "windows":
		return []string{e.Under("USERPROFILE", "pip", name), e.Under("APPDATA", "pip", name)}
	case "darwin":
		if dir := e.UnderHome("Library", "Application Support", "pip"); exists(e, dir) {
			return []string{e.UnderHome(".pip", name), filepath.Join(dir, name)}
		}
		return []string{e.UnderHome(".pip", name), e.UnderHome(".config", "pip", name)}
	}
	current := cmp.Or(e.Under("XDG_CONFIG_HOME", "pip", name), e.UnderHome(".config", "pip", name))
	return []string{e.UnderHome(".pip", name), current}
}
