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

// parseTwice returns the manifest in text, provided that both parsers accept it as TOML.
func parseTwice(path, text string) (*manifest.Manifest, error) {
	m, err := manifest.Parse(path, []byte(text))
	if err != nil {
		return nil, err
	}
	if invalid := tomltree.DocumentOf(m).Invalid; invalid != nil {
		return nil, fmt.Errorf("the result is not valid TOML: %w", invalid)
	}
	if _, err := decode(m.Source); err != nil {
		return nil, err
	}
	return m, nil
}
