package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"time"
)

// file is a file of the release, or a member of an archive.
type file struct {
	name    string
	mode    fs.FileMode
	content []byte
}

func (r release) archive(t target, binary file) (file, error) {
	members := []file{r.license, r.readme, binary}
	extension, pack := ".tar.gz", packTarGzip
	if t.os == "windows" {
		extension, pack = ".zip", packZip
	}
	content, err := pack(members)
	return file{fmt.Sprintf("pylint-deps_%s_%s_%s%s", r.version, t.os, t.arch, extension), 0o644, content}, err
}

// packZip compresses each member first, so that its header can hold the sizes and the
// checksum. Otherwise those follow in a data descriptor, and PyPI rejects wheels that have one.
func packZip(members []file) ([]byte, error) {
	const (
		deflateVersion = 20
		firstDate      = 1<<5 | 1 // 1 January 1980, in the MS-DOS format
	)
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, m := range members {
		compressed, err := deflate(m.content)
		if err != nil {
			return nil, err
		}
		header := &zip.FileHeader{
			Name: m.name, Method: zip.Deflate, CreatorVersion: deflateVersion, ReaderVersion: deflateVersion,
			ModifiedDate:       firstDate, //nolint:staticcheck // CreateRaw ignores Modified
			CRC32:              crc32.ChecksumIEEE(m.content),
			CompressedSize64:   uint64(len(compressed)),
			UncompressedSize64: uint64(len(m.content)),
		}
		header.SetMode(m.mode)
		member, err := w.CreateRaw(header)
		if err != nil {
			return nil, err
		}
		if _, err := member.Write(compressed); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return archive.Bytes(), err
}

func deflate(content []byte) ([]byte, error) {
	var compressed bytes.Buffer
	w, err := flate.NewWriter(&compressed, flate.DefaultCompression)
	if err != nil {
		return nil, err
	}
	_, err = w.Write(content)
	err = errors.Join(err, w.Close())
	return compressed.Bytes(), err
}

func packTarGzip(members []file) ([]byte, error) {
	var archive bytes.Buffer
	compressor := gzip.NewWriter(&archive)
	w := tar.NewWriter(compressor)
	for _, m := range members {
		header := &tar.Header{Name: m.name, Mode: int64(m.mode), Size: int64(len(m.content)), ModTime: time.Unix(0, 0)}
		if err := w.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := w.Write(m.content); err != nil {
			return nil, err
		}
	}
	err := errors.Join(w.Close(), compressor.Close())
	return archive.Bytes(), err
}
