package gitrev

import (
	"bufio"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os/exec"
	"path"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

// The modes of the entries that are directories on disk.
const (
	directoryMode = "40000"
	submoduleMode = "160000"
)

// tree reads the files of one repository at its base. Its paths are relative to the root, with forward slashes.
type tree struct {
	repository
	base
	// differences compares the base with the working tree, once.
	differences func() (differences, error)

	// One "git cat-file --batch" process serves all reads. mutex keeps each request with its response.
	mutex     sync.Mutex
	batch     *exec.Cmd
	requests  io.WriteCloser
	responses *bufio.Reader
}

func openTree(r repository, b base) (*tree, error) {
	t := &tree{repository: r, base: b, batch: r.command("cat-file", "--batch", "--follow-symlinks")}
	t.differences = sync.OnceValues(t.findDifferences)
	var err error
	t.requests, err = t.batch.StdinPipe()
	if err != nil {
		return nil, err
	}
	responses, err := t.batch.StdoutPipe()
	if err != nil {
		return nil, err
	}
	t.responses = bufio.NewReader(responses)
	if err := t.batch.Start(); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *tree) close() {
	_ = t.requests.Close()
	_ = t.batch.Wait() // the exit status does not matter, because each response was checked
}

// object returns the content only if that is at most limit bytes.
func (t *tree) object(inside string, limit int) (fileInfo, []byte, error) {
	if strings.ContainsAny(inside, "\r\n") { // the protocol has one request per line
		return fileInfo{}, nil, fs.ErrNotExist
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	fmt.Fprintf(t.requests, "%s:%s\n", t.id, inside)
	header, err := t.responses.ReadString('\n')
	if err != nil {
		return fileInfo{}, nil, fmt.Errorf("git stopped answering: %w", err)
	}

	// The header is one of:
	//   ID TYPE SIZE      an object, followed by its content
	//   PROBLEM SIZE      a symbolic link that is broken or leaves the repository, followed by a path
	//   REQUEST missing   followed by nothing
	//   ID submodule      followed by nothing
	fields := strings.Fields(header)
	size, err := strconv.Atoi(fields[len(fields)-1])
	if err != nil {
		return fileInfo{}, nil, fs.ErrNotExist
	}
	isObject := len(fields) == 3
	info := fileInfo{name: path.Base(inside), size: int64(size), isDir: isObject && fields[1] == "tree"}
	data, err := t.readBody(size, limit)
	if err == nil && (!isObject || fields[1] == "commit") {
		err = fs.ErrNotExist
	}
	return info, data, err
}

// readBody consumes a response body and its trailing newline. A body over
// the limit is discarded, but must be consumed to reach the next response.
func (t *tree) readBody(size, limit int) ([]byte, error) {
	if size > limit {
		_, err := t.responses.Discard(size + 1)
		return nil, err
	}
	data := make([]byte, size+1)
	_, err := io.ReadFull(t.responses, data)
	return data[:size], err
}

// entry is one name in a directory.
type entry struct{ mode, name, id string }

func (e entry) isDir() bool { return e.mode == directoryMode || e.mode == submoduleMode }

func (t *tree) entries(dir string) ([]entry, error) {
	const maxTreeSize = 64 << 20
	found, data, err := t.object(dir, maxTreeSize)
	if err != nil {
		return nil, err
	}
	if !found.isDir {
		return nil, syscall.ENOTDIR
	}
	// Each entry is "MODE NAME", a zero byte, and the bytes of an object ID.
	var entries []entry
	for rest := string(data); rest != ""; {
		head, tail, _ := strings.Cut(rest, "\x00")
		mode, name, _ := strings.Cut(head, " ")
		idSize := min(len(t.id)/2, len(tail))
		entries = append(entries, entry{mode: mode, name: name, id: hex.EncodeToString([]byte(tail[:idSize]))})
		rest = tail[idSize:]
	}
	return entries, nil
}

// entry returns the zero value for a path that did not exist.
func (t *tree) entry(inside string) entry {
	dir, name := path.Split(inside)
	siblings, _ := t.entries(strings.TrimSuffix(dir, "/"))
	for _, sibling := range siblings {
		if sibling.name == name {
			return sibling
		}
	}
	return entry{}
}

// fileInfo implements [fs.FileInfo] for a Git object.
type fileInfo struct {
	name  string
	size  int64
	isDir bool
}

func (i fileInfo) Name() string       { return i.name }
func (i fileInfo) Size() int64        { return i.size }
func (i fileInfo) IsDir() bool        { return i.isDir }
func (i fileInfo) ModTime() time.Time { return time.Time{} }
func (i fileInfo) Sys() any           { return nil }

func (i fileInfo) Mode() fs.FileMode {
	if i.isDir {
		return fs.ModeDir
	}
	return 0
}
