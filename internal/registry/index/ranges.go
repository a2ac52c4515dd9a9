package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
)

const (
	// tailSize covers the directory and the metadata of most wheels, which are at the end.
	tailSize = 128 << 10
	// Further ranges start small and double, because a large directory is read from start to end.
	firstWindowSize = 256 << 10
	maxWindowSize   = 2 << 20
)

var errBadRange = errors.New("it answered a range request with another range")

// openRanged opens a file so that only the parts that are read get fetched, if the server allows that.
// The file's hash can only be checked if all of it arrives at once.
func (r *remote) openRanged(ctx context.Context, file File) (content, error) {
	tail := fmt.Sprintf("bytes=-%d", tailSize)
	if file.Size > 0 {
		tail = fmt.Sprintf("bytes=%d-", max(file.Size-tailSize, 0))
	}
	opened, err := r.openWithRange(ctx, file, tail)
	if isRangeRefused(err) {
		// Some servers take only ranges with a start. The answer to one of those gives the size too.
		return r.openWithRange(ctx, file, fmt.Sprintf("bytes=0-%d", tailSize-1))
	}
	return opened, err
}

func isRangeRefused(err error) bool {
	switch statusOf(err) {
	case http.StatusBadRequest, http.StatusMethodNotAllowed, http.StatusRequestedRangeNotSatisfiable,
		http.StatusNotImplemented:
		return true
	}
	return errors.Is(err, errBadRange)
}

func (r *remote) openWithRange(ctx context.Context, file File, byteRange string) (content, error) {
	header := fileHeader()
	header.Set("Range", byteRange)
	var opened content
	err := r.get(ctx, file.URL, header, func(response *http.Response) error {
		if response.StatusCode != http.StatusPartialContent { // the server ignores ranges
			var err error
			opened, err = save(response, file)
			return err
		}
		first, err := readChunk(response)
		if err != nil {
			return err
		}
		fetch := func(start, end int64) (chunk, error) { return r.fetchRange(ctx, file, start, end) }
		opened = &rangedFile{fetch: fetch, first: first, windowSize: firstWindowSize}
		if int64(len(first.data)) < first.fileSize {
			return nil
		}
		hash := newVerifier(file.Hash)
		_, _ = hash.Write(first.data) // writing to a hash cannot fail
		return hash.check(file.Name)
	})
	return opened, err
}

// fetchRange returns the bytes from start up to, but not including, end.
func (r *remote) fetchRange(ctx context.Context, file File, start, end int64) (chunk, error) {
	header := fileHeader()
	header.Set("Range", fmt.Sprintf("bytes=%d-%d", start, end-1))
	var fetched chunk
	err := r.get(ctx, file.URL, header, func(response *http.Response) error {
		var err error
		fetched, err = readChunk(response)
		return err
	})
	if err == nil && (fetched.start != start || int64(len(fetched.data)) != end-start) {
		return chunk{}, errBadRange
	}
	return fetched, err
}

// chunk is the answer to a range request.
type chunk struct {
	start    int64
	data     []byte
	fileSize int64
}

func (c chunk) has(offset int64) bool {
	return c.start <= offset && offset-c.start < int64(len(c.data))
}

func readChunk(response *http.Response) (chunk, error) {
	var c chunk
	var last int64
	_, err := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-%d/%d", &c.start, &last, &c.fileSize)
	isValid := err == nil && 0 <= c.start && c.start <= last && last < c.fileSize
	if response.StatusCode != http.StatusPartialContent || !isValid || last-c.start >= maxWindowSize {
		return chunk{}, errBadRange
	}
	c.data = make([]byte, last-c.start+1)
	if _, err := io.ReadFull(response.Body, c.data); err != nil {
		return chunk{}, errBadRange
	}
	return c, nil
}

// rangedFile reads a file by range requests. It keeps the first chunk and the latest one.
type rangedFile struct {
	fetch         func(start, end int64) (chunk, error)
	first, latest chunk
	windowSize    int64
}

func (f *rangedFile) Size() int64 { return f.first.fileSize }

func (f *rangedFile) Close() {}

func (f *rangedFile) ReadAt(p []byte, offset int64) (int, error) {
	n := 0
	for n < len(p) {
		position := offset + int64(n)
		if position < 0 || position >= f.Size() {
			return n, io.EOF
		}
		c, err := f.chunkAt(position)
		if err != nil {
			return n, fetchError{cause: err}
		}
		n += copy(p[n:], c.data[position-c.start:])
	}
	return n, nil
}

func (f *rangedFile) chunkAt(offset int64) (chunk, error) {
	if f.first.has(offset) {
		return f.first, nil
	}
	if f.latest.has(offset) {
		return f.latest, nil
	}
	limit := f.Size()
	if offset < f.first.start {
		limit = f.first.start
	}
	// Near the end, take the whole tail, because a zip file is read backwards from there.
	start := min(offset, max(f.Size()-tailSize, 0))
	fetched, err := f.fetch(start, start+min(f.windowSize, limit-start))
	f.latest = fetched
	f.windowSize = min(2*f.windowSize, maxWindowSize)
	return fetched, err
}

// fetchError marks a failed request, to tell it from a damaged archive when it comes out of a decompressor.
type fetchError struct{ cause error }

func (e fetchError) Error() string { return e.cause.Error() }
func (e fetchError) Unwrap() error { return e.cause }
