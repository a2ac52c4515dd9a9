package fixer

import (
	"errors"
	"fmt"

	"github.com/BurntSushi/toml"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var errSecondParser = errors.New("a second TOML parser rejects the result")

// decode reads text with a parser other than the loader's, so that a bug in one cannot hide a broken edit.
// This parser has no limits on size or depth, so the loader must have accepted the text first.
func decode(text string) (map[string]any, error) {
	var values map[string]any
	if _, err := toml.Decode(text, &values); err != nil {
		return nil, errSecondParser // the parser's own message could quote a secret
	}
	return values, nil
}

// parseTwice returns the manifest in the edited text of old, provided that both parsers accept it as TOML.
func parseTwice(old *manifest.Manifest, text string) (*manifest.Manifest, error) {
	m, err := manifest.Parse(old.Path, []byte(text))
	if err != nil {
		return nil, err
	}
	if invalid := tomltree.DocumentOf(m).Invalid; invalid != nil {
		return nil, fmt.Errorf("the result is not valid TOML: %w", invalid)
	}
	_, edited, err := tomlOf(old, m)
	if err != nil {
		return nil, err
	}
	if _, err := decode(edited); err != nil {
		return nil, err
	}
	return m, nil
}
