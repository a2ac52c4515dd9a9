// Package gitrev reads files as they were at a revision.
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
	"time"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// Revision is one state of the repository around a folder. It is safe for concurrent use.
// Paths are those of the disk, and one outside the repository is read from there.
type Revision struct {
	root, tree string

	mutex    sync.Mutex
	batch    *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
	renames  func() map[string]string
}

func run(dir string, arguments ...string) (string, error) {
	var output, complaint bytes.Buffer
	command := exec.Command("git", append([]string{"-C", dir}, arguments...)...)
	command.Stdout, command.Stderr = &output, &complaint
	if err := command.Run(); err != nil {
		if reason, _, _ := strings.Cut(strings.TrimPrefix(complaint.String(), "fatal: "), "\n"); reason != "" {
			return "", errors.New(reason)
		}
		return "", err
	}
	return strings.TrimSuffix(output.String(), "\n"), nil
}

// Open finds a revision in the repository that holds dir. Close it when done.
func Open(dir, revision string) (*Revision, error) {
	root, err := run(dir, "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, fmt.Errorf("cannot compare with %s: %w", revision, err)
	}
	r := &Revision{root: filepath.FromSlash(root)}
	if r.tree, err = run(dir, "rev-parse", "--verify", "--quiet", "--end-of-options", revision+"^{tree}"); err != nil {
		return nil, fmt.Errorf("git knows no revision %q; in a shallow clone, fetch it first", revision)
	}
	r.renames = sync.OnceValue(r.findRenames)
	r.batch = exec.Command("git", "-C", root, "cat-file", "--batch", "--follow-symlinks")
	if r.requests, err = r.batch.StdinPipe(); err != nil {
		return nil, err
	}
	answers, err := r.batch.StdoutPipe()
	if err != nil {
		return nil, err
	}
	r.answers = bufio.NewReader(answers)
	return r, r.batch.Start()
}

// Close ends the git process.
func (r *Revision) Close() {
	_ = r.requests.Close()
	_ = r.batch.Wait() // every answer that was needed has been checked
}

// Inside returns the path within the repository, if it lies there.
func (r *Revision) Inside(path string) (string, bool) {
	// The root is past all links, and the path may no longer exist.
	dir, rest := filepath.Split(fsys.Absolute(path))
	for {
		dir = filepath.Clean(dir)
		if resolved, err := filepath.EvalSymlinks(dir); err == nil || filepath.Dir(dir) == dir {
			return fsys.Within(r.root, filepath.Join(resolved, rest))
		}
		dir, rest = filepath.Dir(dir), filepath.Join(filepath.Base(dir), rest)
	}
}

// object asks for one object, and keeps its content only if that is within limit.
func (r *Revision) object(inside string, limit int) (info, []byte, error) {
	if strings.ContainsAny(inside, "\r\n") {
		return info{}, nil, fs.ErrNotExist
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	fmt.Fprintf(r.requests, "%s:%s\n", r.tree, inside)
	header, err := r.answers.ReadString('\n')
	if err != nil {
		return info{}, nil, fmt.Errorf("git stopped answering: %w", err)
	}
	fields := strings.Fields(header)
	size, err := strconv.Atoi(fields[len(fields)-1])
	if err != nil {
		return info{}, nil, fs.ErrNotExist
	}
	found := info{filepath.Base(inside), int64(size), len(fields) == 3 && fields[1] == "tree"}
	var data []byte
	if size <= limit {
		data = make([]byte, size+1)
		_, err = io.ReadFull(r.answers, data)
		data = data[:size]
	} else {
		_, err = r.answers.Discard(size + 1)
	}
	if err == nil && len(fields) != 3 { // a link that leads nowhere or out of the repository
		err = fs.ErrNotExist
	}
	return found, data, err
}

// ReadFile returns a file as it was.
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

// Stat describes a file as it was.
func (r *Revision) Stat(path string) (fs.FileInfo, error) {
	inside, ok := r.Inside(path)
	if !ok {
		return fsys.Disk{}.Stat(path)
	}
	found, _, err := r.object(inside, -1)
	return found, err
}

// FormerPath returns where a file was at the revision, which differs if git knows it to have moved.
func (r *Revision) FormerPath(path string) string {
	if _, err := r.Stat(path); err == nil {
		return path
	}
	if inside, _ := r.Inside(path); r.renames()[inside] != "" {
		return filepath.Join(r.root, r.renames()[inside])
	}
	return path
}

func (r *Revision) findRenames() map[string]string {
	// Without an answer, a moved file counts as new.
	output, _ := run(r.root, "diff-index", "-M", "--diff-filter=R", "--name-status", "-z", r.tree, "--")
	renames := map[string]string{}
	for fields := strings.Split(output, "\x00"); len(fields) >= 3; fields = fields[3:] {
		renames[fields[2]] = fields[1]
	}
	return renames
}

// Deleted returns the files of this name that were at or below a folder of the disk, and are neither there now nor moved.
func (r *Revision) Deleted(dir, name string) ([]string, error) {
	output, err := run(dir, "diff-index", "-M", "--diff-filter=D", "--relative", "--name-only", "-z", r.tree, "--")
	var paths []string
	for path := range strings.SplitSeq(output, "\x00") {
		if filepath.Base(path) == name {
			paths = append(paths, filepath.Join(dir, path))
		}
	}
	return paths, err
}

type info struct {
	name  string
	size  int64
	isDir bool
}

func (i info) Name() string       { return i.name }
func (i info) Size() int64        { return i.size }
func (i info) IsDir() bool        { return i.isDir }
func (i info) ModTime() time.Time { return time.Time{} }
func (i info) Sys() any           { return nil }

func (i info) Mode() fs.FileMode {
	if i.isDir {
		return fs.ModeDir
	}
	return 0
}
