package manifest

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// parseDocument parses a file as TOML, or as a Python script with a PEP 723 block.
func parseDocument(path string, data []byte) *tomltree.Document {
	if isScript(path, data) {
		return tomltree.ParseScript(data)
	}
	return tomltree.ParseManifest(data)
}

// isScript goes by the extension if it can. An executable script often has none.
func isScript(path string, data []byte) bool {
	if strings.EqualFold(filepath.Ext(path), ".toml") {
		return false
	}
	return tomltree.HasScriptExtension(path) || bytes.HasPrefix(data, []byte("#!")) || tomltree.HasBlock(string(data))
}

// readScript reads the block of a script, which has the two keys of [project] that it needs at the top.
func (r *reader) readScript(root *tomltree.Node) {
	r.readMain(root)
	r.readUV(root.Get("tool", "uv"))
}
