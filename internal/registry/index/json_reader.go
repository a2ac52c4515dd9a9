package index

import (
	"bytes"
	"io"

	"github.com/go-json-experiment/json/jsontext"
)

// jsonReader walks a JSON text. After an error it returns zero values and ends all loops.
// It is built on jsontext because encoding/json takes several times as long for a large page.
type jsonReader struct {
	decoder *jsontext.Decoder
	err     error
}

func newJSONReader(body io.Reader) *jsonReader {
	// Python's parser accepts both, and the check for duplicates is expensive.
	decoder := jsontext.NewDecoder(body, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	return &jsonReader{decoder: decoder}
}

// fail keeps the first error.
func (r *jsonReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *jsonReader) expect(kind jsontext.Kind) {
	if token, err := r.decoder.ReadToken(); err != nil || token.Kind() != kind {
		r.fail(errInvalidJSON)
	}
}

// object yields each key, which is valid until the next read. The body of the loop must read the key's value.
func (r *jsonReader) object(yield func(key []byte) bool) {
	r.expect('{')
	for r.err == nil && r.decoder.PeekKind() != '}' {
		if !yield(unquote(r.value())) {
			return
		}
	}
	r.expect('}')
}

// array yields once for each item, which the body of the loop must read.
func (r *jsonReader) array(yield func() bool) {
	r.expect('[')
	for r.err == nil && r.decoder.PeekKind() != ']' {
		if !yield() {
			return
		}
	}
	r.expect(']')
}

// value returns the next value as it is written. It is valid until the next read.
func (r *jsonReader) value() jsontext.Value {
	value, err := r.decoder.ReadValue()
	if err != nil {
		r.fail(errInvalidJSON)
	}
	return value
}

// text reads a string. Any other value gives "".
func (r *jsonReader) text() string { return string(unquote(r.value())) }

// texts reads an object of strings.
func (r *jsonReader) texts() map[string]string {
	texts := map[string]string{}
	for key := range r.object {
		name := string(key)
		texts[name] = r.text()
	}
	return texts
}

// flag reads any value, and reports whether it is neither false nor null.
func (r *jsonReader) flag() bool {
	kind := r.value().Kind()
	return kind != 'f' && kind != 'n'
}

// unquote returns the content of a string, or nil for any other value.
func unquote(value jsontext.Value) []byte {
	if value.Kind() != '"' {
		return nil
	}
	if bytes.IndexByte(value, '\\') < 0 {
		return value[1 : len(value)-1]
	}
	content, _ := jsontext.AppendUnquote(nil, value) // invalid UTF-8 has been replaced
	return content
}
