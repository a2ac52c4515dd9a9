package testkit

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
)

// WriteRecords writes JSON lines, gzipped if the path ends in .gz.
func WriteRecords[T any](path string, records []T) error {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	for _, record := range records {
		if err := encoder.Encode(record); err != nil {
			return err
		}
	}
	if filepath.Ext(path) == ".gz" {
		return os.WriteFile(path, gzipped(data.Bytes()), 0o644)
	}
	return os.WriteFile(path, data.Bytes(), 0o644)
}

// gzipped writes to memory, which cannot fail.
func gzipped(data []byte) []byte {
	var zipped bytes.Buffer
	w, _ := gzip.NewWriterLevel(&zipped, gzip.BestCompression)
	_, _ = w.Write(data)
	_ = w.Close()
	return zipped.Bytes()
}

// ReadRecords reads what [WriteRecords] wrote.
func ReadRecords[T any](path string) ([]T, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var lines io.Reader = bytes.NewReader(data)
	if filepath.Ext(path) == ".gz" {
		if lines, err = gzip.NewReader(lines); err != nil {
			return nil, err
		}
	}
	return decodeLines[T](json.NewDecoder(lines))
}
