package cli

import (
	"os"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
)

// withConfiguredDirectories replaces each configuration file, which a hook passes when it has changed,
// with the directory whose manifests it applies to.
func withConfiguredDirectories(paths []string) (replaced []string, anyConfiguration bool) {
	for _, path := range paths {
		if isConfigurationFile(path) {
			path = filepath.Dir(path)
			anyConfiguration = true
		}
		replaced = append(replaced, path)
	}
	return replaced, anyConfiguration
}

func isConfigurationFile(path string) bool {
	if filepath.Base(path) != config.FileName {
		return false
	}
	_, err := os.Stat(path)
	return err == nil
}
