package index

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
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

var errNotAFile = errors.New("it answered with a web page, such as a sign-in page, instead of a file")

// fileBody returns the body of a response unless it is a web page. No archive or metadata starts with a tag.
func fileBody(response *http.Response) (io.Reader, error) {
	const enough = 64
	body := bufio.NewReader(response.Body)
	start, _ := body.Peek(enough) // the next read reports an error again
	isHTML := strings.HasPrefix(response.Header.Get("Content-Type"), "text/html")
	if isHTML && bytes.HasPrefix(bytes.TrimSpace(start), []byte("<")) {
		return nil, errNotAFile
	}
	return body, nil
}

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
	body, err := fileBody(response)
	if err != nil {
		return nil, err
	}
	temporary, err := os.CreateTemp("", "pylint-deps-*")
	if err != nil {
		return nil, fmt.Errorf("cannot save a download: %w", err)
	}
	_ = os.Remove(temporary.Name()) // where an open file can be removed, an interrupt then leaves nothing behind

	saved := &savedFile{File: temporary}
	hash := newVerifier(file.Hash)
	capped := &cappedReader{reader: body, remaining: maxDownloadSize, err: tooLargeToDownload(file)}
	saved.size, err = io.Copy(io.MultiWriter(temporary, hash), capped)
	if err == nil {
		err = hash.check(file.Name)
	}
	if err != nil {
		saved.Close()
		return nil, err
	}
	return saved, nil
}
