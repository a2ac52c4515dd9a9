package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/pylint-deps/pylint-deps/manifest"
)

// maxMessage leaves room for the largest manifest with its JSON escapes.
const maxMessage = 8 * manifest.MaxSize

// stream reads and writes framed messages. The library's own stream disconnects at the first
// malformed message; this one responds with an error and keeps reading.
type stream struct {
	in     *bufio.Reader
	out    io.Writer
	mutex  sync.Mutex // guards out
	closed atomic.Bool
}

func (s *stream) WriteObject(object any) error {
	body, err := json.Marshal(object)
	if err != nil {
		return err
	}
	frame := fmt.Appendf(nil, "Content-Length: %d\r\n\r\n%s", len(body), body)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	_, err = s.out.Write(frame)
	return err
}

func (s *stream) ReadObject(object any) error {
	for !s.closed.Load() {
		body, err := s.readBody()
		if err != nil {
			return io.EOF
		}
		malformed := decodeMessage(body, object)
		if malformed == nil {
			return nil
		}
		if err := s.WriteObject(errorResponse{Version: "2.0", Error: malformed}); err != nil {
			return err
		}
	}
	return io.EOF
}

// decodeMessage fills in object, or returns the error to respond with.
func decodeMessage(body []byte, object any) *jsonrpc2.Error {
	if !json.Valid(body) {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: "the message is not JSON, or is too large"}
	}
	isObject := bytes.HasPrefix(bytes.TrimSpace(body), []byte("{"))
	if !isObject || json.Unmarshal(body, object) != nil {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the message is not a JSON-RPC request"}
	}
	return nil
}

// errorResponse is the response to a malformed message. Its id is unknown, and therefore null.
type errorResponse struct {
	Version string          `json:"jsonrpc"`
	ID      *int            `json:"id"`
	Error   *jsonrpc2.Error `json:"error"`
}

// readBody reads the next message. It truncates one that is too large, and skips the rest of it.
func (s *stream) readBody() ([]byte, error) {
	length, err := s.readHeaders()
	if err != nil {
		return nil, err
	}
	body, err := io.ReadAll(io.LimitReader(s.in, min(length, maxMessage)))
	if err != nil {
		return nil, err
	}
	_, err = io.CopyN(io.Discard, s.in, max(length-maxMessage, 0))
	return body, err
}

// readHeaders returns the length of the next body. It ignores anything before a Content-Length,
// which lets the stream recover after a broken frame.
func (s *stream) readHeaders() (int64, error) {
	const unknown = -1
	length := int64(unknown)
	for {
		line, err := s.in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		header := strings.ToLower(strings.TrimSpace(string(line)))
		if header == "" && length >= 0 {
			return length, nil
		}
		if _, value, found := strings.Cut(header, "content-length:"); found {
			length, err = strconv.ParseInt(strings.TrimSpace(value), 10, 64)
			if err != nil {
				length = unknown
			}
		}
	}
}

func (s *stream) Close() error {
	s.closed.Store(true)
	return nil
}
