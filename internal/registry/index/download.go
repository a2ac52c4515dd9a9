package index

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
)

// maxDownloadSize limits a file that has to be downloaded whole.
const maxDownloadSize = 128 << 20

// content is the bytes of a file on an index.
type content interface {
	io.ReaderAt
	Size() int64
	Close()
}

// fileHeader asks for the bytes as they are. Some servers would label a .tar.gz as compressed for transport.
func fileHeader() http.Header { return http.Header{"Accept-Encoding": {"identity"}} }

func tooLargeToDownload(file File) error {
	return noMetadata("%s is larger than the download limit of %d MiB", file.Name, maxDownloadSize>>20)
}

// download fetches a whole file and checks its hash.
func (r *remote) download(ctx context.Context, file File) (content, error) {
	if file.Size > maxDownloadSize {
		return nil, tooLargeToDownload(file)
	}
	var saved content
	err := r.get(ctx, file.URL, fileHeader(), func(response *http.Response) error {
		var err error
		saved, err = save(response, file)
		return err
	})
	return saved, err
}

// savedFile is a download. It is on disk because dozens may run at once.
type savedFile struct {
	*os.File
	size int64
}

func (f *savedFile) Size() int64 { return f.size }

func (f *savedFile) Close() {
	_ = f.File.Close() // it has been read, so nothing can be lost
	_ = os.Remove(f.Name())
}

func save(response *http.Response, file File) (content, error) {
	if response.StatusCode != http.StatusOK {
		return nil, statusError{code: response.StatusCode}
	}
	if response.ContentLength > maxDownloadSize {
		return nil, tooLargeToDownload(file)
	}
	temporary, err := os.CreateTemp("", "pylint-deps-*")
	if err != nil {
		return nil, fmt.Errorf("cannot save a download: %w", err)
	}
	_ = os.Remove(temporary.Name()) // where an open file can be removed, an interrupt then leaves nothing behind

	saved := &savedFile{File: temporary}
	hash := newVerifier(file.Hash)
	body := &cappedReader{reader: response.Body, remaining: maxDownloadSize, err: tooLargeToDownload(file)}
	saved.size, err = io.Copy(io.MultiWriter(temporary, hash), body)
	if err == nil {
		err = hash.check(file.Name)
	}
	if err != nil {
		saved.Close()
		return nil, err
	}
	return saved, nil
}
