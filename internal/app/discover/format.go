package discover

import (
	"path/filepath"
	"strings"
)

// OtherFormat says what a file is if its name is that of another format than a manifest's, and is otherwise "".
func OtherFormat(path string) string {
	name := strings.ToLower(filepath.Base(path))
	switch name {
	case "pipfile", "pipfile.lock":
		return "a file of Pipenv"
	case "setup.cfg":
		return "a file of setuptools"
	case "environment.yml", "environment.yaml", "meta.yaml":
		return "a file of conda"
	case "package.json", "package-lock.json":
		return "a file of npm"
	}
	if strings.HasPrefix(name, "pylock.") && strings.HasSuffix(name, ".toml") {
		return "a lock file that is not supported"
	}
	switch filepath.Ext(name) {
	case ".txt", ".in", ".pip":
		return "a requirements file or other plain text"
	case ".lock":
		return "a lock file that is not supported"
	case ".cfg", ".ini":
		return "an INI file"
	case ".json", ".ipynb":
		return "a JSON file"
	case ".yml", ".yaml":
		return "a YAML file"
	case ".md", ".rst":
		return "a document"
	}
	return ""
}
