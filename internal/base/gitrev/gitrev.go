// Package gitrev reads files as they were at a Git revision.
package gitrev

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// Revision is a read-only view of a repository at one revision. It is safe for concurrent use.
// Its methods take paths on disk, and read a path outside the repository from the disk.
type Revision struct {
	root    string                   // the top-level directory, with symbolic links resolved
	tree    string                   // the object ID of the revision's tree
	renames func() map[string]string // from current to former path, relative to root; computed once

	// One "git cat-file --batch" process serves all reads. mutex keeps each request with its response.
	mutex     sync.Mutex
	batch     *exec.Cmd
	requests  io.WriteCloser
	responses *bufio.Reader
}

// runGit returns the output of a Git command. If Git fails, the error is the first line of its message.
func runGit(dir string, arguments ...string) (string, error) {
	var output, stderr bytes.Buffer
	command := exec.Command("git", append([]string{"-C", dir}, arguments...)...)
	command.Stdout = &output
	command.Stderr = &stderr
	if err := command.Run(); err != nil {
		if reason, _, _ := strings.Cut(strings.TrimPrefix(stderr.String(), "fatal: "), "\n"); reason != "" {
			return "", errors.New(reason)
		}
		return "", err
	}
	return strings.TrimSuffix(output.String(), "\n"), nil
}

// Open resolves a revision in the repository that contains dir. Close it when done.
func Open(dir, revision string) (*Revision, error) {
	root, err := runGit(dir, "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, fmt.Errorf("cannot compare with %s: %w", revision, err)
	}
	tree, err := runGit(dir, "rev-parse", "--verify", "--quiet", "--end-of-options", revision+"^{tree}")
	if err != nil {
		return nil, fmt.Errorf("unknown git revision %q; in a shallow clone, fetch it first", revision)
	}
	r := &Revision{root: filepath.FromSlash(root), tree: tree}
	r.renames = sync.OnceValue(r.findRenames)
	r.batch = exec.Command("git", "-C", root, "cat-file", "--batch", "--follow-symlinks")
	r.requests, err = r.batch.StdinPipe()
	if err != nil {
		return nil, err
	}
	responses, err := r.batch.StdoutPipe()
	if err != nil {
		return nil, err
	}
	r.responses = bufio.NewReader(responses)
	return r, r.batch.Start()
}

// Close ends the git process.
func (r *Revision) Close() {
	_ = r.requests.Close()
	_ = r.batch.Wait() // the exit status does not matter, because each response was checked
}

// Inside returns path relative to the root of the repository, and whether it is inside the repository.
func (r *Revision) Inside(path string) (string, bool) {
	// The path needs its symbolic links resolved, as the root has. It may no
	// longer exist, so resolve its nearest parent directory that does.
	dir, rest := filepath.Split(fsys.Absolute(path))
	for {
		dir = filepath.Clean(dir)
		if resolved, err := filepath.EvalSymlinks(dir); err == nil || filepath.Dir(dir) == dir {
			return fsys.Within(r.root, filepath.Join(resolved, rest))
		}
		rest = filepath.Join(filepath.Base(dir), rest)
		dir = filepath.Dir(dir)
	}
}

// object looks up a path relative to the root. It returns the content only if that is at most limit bytes.
func (r *Revision) object(inside string, limit int) (fileInfo, []byte, error) {
	if strings.ContainsAny(inside, "\r\n") { // the protocol has one request per line
		return fileInfo{}, nil, fs.ErrNotExist
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	fmt.Fprintf(r.requests, "%s:%s\n", r.tree, inside)
	header, err := r.responses.ReadString('\n')
	if err != nil {
		return fileInfo{}, nil, fmt.Errorf("git stopped answering: %w", err)
	}

	// The header is one of:
	//   ID TYPE SIZE      an object, followed by its content
	//   PROBLEM SIZE      a symbolic link that is broken or leaves the repository, followed by a path
	//   REQUEST missing   followed by nothing
	fields := strings.Fields(header)
	size, err := strconv.Atoi(fields[len(fields)-1])
	if err != nil {
		return fileInfo{}, nil, fs.ErrNotExist
	}
	isObject := len(fields) == 3
	info := fileInfo{name: filepath.Base(inside), size: int64(size), isDir: isObject && fields[1] == "tree"}
	data, err := r.readBody(size, limit)
	if err == nil && !isObject {
		err = fs.ErrNotExist
	}
	return info, data, err
}

// readBody consumes a response body and its trailing newline. A body over
// the limit is discarded, but must be consumed to reach the next response.
func (r *Revision) readBody(size, limit int) ([]byte, error) {
	if size > limit {
		_, err := r.responses.Discard(size + 1)
		return nil, err
	}
	data := make([]byte, size+1)
	_, err := io.ReadFull(r.responses, data)
	return data[:size], err
}

// ReadFile returns the content of a file at the revision.
func (r *Revision) ReadFile(path string, limit int) ([]byte, error) {
	inside, ok := r.Inside(path)
	if !ok {
		return fsys.Disk{}.ReadFile(path, limit)
	}
	found, data, err := r.object(inside, limit)
	switch {
	case err != nil:
		return nil, err
	case found.IsDir():
		return nil, fsys.ErrNotRegular
	case found.size > int64(limit):
		return nil, fsys.TooLargeError{Limit: limit}
	}
	return data, nil
}

// Stat describes a file at the revision.
func (r *Revision) Stat(path string) (fs.FileInfo, error) {
	inside, ok := r.Inside(path)
	if !ok {
		return fsys.Disk{}.Stat(path)
	}
	const noContent = -1
	found, _, err := r.object(inside, noContent)
	return found, err
}

// ReadDir lists a directory at the revision.
func (r *Revision) ReadDir(path string) ([]fs.DirEntry, error) {
	inside, ok := r.Inside(path)
	if !ok {
		return fsys.Disk{}.ReadDir(path)
	}
	const maxTreeSize = 64 << 20
	found, tree, err := r.object(inside, maxTreeSize)
	if err != nil {
		return nil, err
	}
	if !found.isDir {
		return nil, syscall.ENOTDIR
	}
	// Each entry of a tree is "MODE NAME", a zero byte, and the bytes of an object ID.
	idSize := len(r.tree) / 2
	var entries []fs.DirEntry
	for rest := string(tree); rest != ""; {
		head, tail, _ := strings.Cut(rest, "\x00")
		mode, name, _ := strings.Cut(head, " ")
		entries = append(entries, fs.FileInfoToDirEntry(fileInfo{name: name, isDir: mode == "40000"}))
		rest = tail[min(idSize, len(tail)):]
	}
	return entries, nil
}

// FormerPath returns the path that a file had at the revision, following a rename that Git detects.
func (r *Revision) FormerPath(path string) string {
	if _, err := r.Stat(path); err == nil {
		return path
	}
	inside, _ := r.Inside(path)
	if former := r.renames()[inside]; former != "" {
		return filepath.Join(r.root, former)
	}
	return path
}

func (r *Revision) findRenames() map[string]string {
	// If Git fails, renamed files are treated as new files.
	output, _ := runGit(r.root, "diff-index", "-M", "--diff-filter=R", "--name-status", "-z", r.tree, "--")
	renames := map[string]string{}
	// Each record has three fields: the status, the old path and the new path.
	for fields := strings.Split(output, "\x00"); len(fields) >= 3; fields = fields[3:] {
		oldPath, newPath := fields[1], fields[2]
		renames[newPath] = oldPath
	}
	return renames
}

// Deleted returns the files with this name under dir that have been deleted, not renamed, since the revision.
func (r *Revision) Deleted(dir, name string) ([]string, error) {
	output, err := runGit(dir, "diff-index", "-M", "--diff-filter=D", "--relative", "--name-only", "-z", r.tree, "--")
	var paths []string
	for path := range strings.SplitSeq(output, "\x00") {
		if filepath.Base(path) == name {
			paths = append(paths, filepath.Join(dir, path))
		}
	}
	return paths, err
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
