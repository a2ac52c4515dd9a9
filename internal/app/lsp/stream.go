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

// stream frames messages. The library's own stream hangs up at the first bad
// message; this one answers it with an error and reads on.
type stream struct {
	in     *bufio.Reader
	out    io.Writer
	mutex  sync.Mutex
	closed atomic.Bool
}

func (s *stream) WriteObject(object any) error {
	body, err := json.Marshal(object)
	if err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	_, err = s.out.Write(append(fmt.Appendf(nil, "Content-Length: %d\r\n\r\n", len(body)), body...))
	return err
}

func (s *stream) ReadObject(object any) error {
	for !s.closed.Load() {
		length, err := s.readHeaders()
		if err != nil {
			return io.EOF
		}
		body, err := io.ReadAll(io.LimitReader(s.in, min(length, maxMessage)))
		if _, skipping := io.CopyN(io.Discard, s.in, max(length-maxMessage, 0)); err != nil || skipping != nil {
			return io.EOF
		}
		refusal := &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the message is no JSON-RPC request"}
		switch {
		case !json.Valid(body):
			refusal = &jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: "the message is not JSON, or is too large"}
		case bytes.HasPrefix(bytes.TrimSpace(body), []byte("{")) && json.Unmarshal(body, object) == nil:
			return nil
		}
		if err := s.WriteObject(refused{Version: "2.0", Error: refusal}); err != nil {
			return err
		}
	}
	return io.EOF
}

// refused is the answer to a message whose id is unknown, and so null.
type refused struct {
	Version string          `json:"jsonrpc"`
	ID      *int            `json:"id"`
	Error   *jsonrpc2.Error `json:"error"`
}

// readHeaders passes over whatever comes before a Content-Length, which finds the way back after a broken frame.
func (s *stream) readHeaders() (int64, error) {
	length := int64(-1)
	for {
		line, err := s.in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		header := strings.ToLower(strings.TrimSpace(string(line)))
		if _, value, found := strings.Cut(header, "content-length:"); found {
			if length, err = strconv.ParseInt(strings.TrimSpace(value), 10, 64); err != nil {
				length = -1
			}
		} else if header == "" && length >= 0 {
			return length, nil
		}
	}
}

func (s *stream) Close() error {
	s.closed.Store(true)
	return nil
}
