package gitignore

import (
	"bufio"
	"bytes"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/binary"
	"io"
	"os"
)

// index is what [Tracked] needs from a file in Git's index format, which gitformat-index(5) describes.
type index struct {
	matches []indexEntry
	// sharedID names the other file of a split index, and deleted has the positions in it that no longer count.
	sharedID []byte
	deleted  bitmap
}

type indexEntry struct {
	path     string
	position uint64
}

// readIndex finds the files with the given name. It returns nothing for an index that is missing or damaged.
func readIndex(path, name string) index {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // to open a pipe would block
		return index{}
	}
	file, err := os.Open(path)
	if err != nil {
		return index{}
	}
	defer func() { _ = file.Close() }()
	// The file does not say which hash it uses, but its entries are consistent only with the right one.
	for _, idSize := range [...]int{sha1.Size, sha256.Size} {
		const bufferSize, noLimit = 16 << 10, 1 << 62
		r := indexReader{input: bufio.NewReaderSize(io.NewSectionReader(file, 0, noLimit), bufferSize), idSize: idSize}
		if found, ok := r.read(name); ok {
			return found
		}
	}
	return index{}
}

// indexReader streams an index, which can have many megabytes.
type indexReader struct {
	input   *bufio.Reader
	idSize  int
	version uint32
	// path is that of the latest entry.
	path []byte
}

// take returns the next bytes, which are valid until the next read, or nil if there are too few.
func (r *indexReader) take(count int) []byte {
	data, err := r.input.Peek(count)
	if err != nil {
		return nil
	}
	_, _ = r.input.Discard(count) // they are in the buffer
	return data
}

func (r *indexReader) read(name string) (found index, ok bool) {
	header := r.take(12)
	if !bytes.HasPrefix(header, []byte("DIRC")) {
		return index{}, false
	}
	r.version = binary.BigEndian.Uint32(header[4:])
	count := uint64(binary.BigEndian.Uint32(header[8:]))
	if r.version < 2 || r.version > 4 {
		return index{}, false
	}
	suffix := []byte("/" + name)
	for position := range count {
		if !r.readEntry() {
			return index{}, false
		}
		if bytes.HasSuffix(r.path, suffix) || string(r.path) == name {
			found.matches = append(found.matches, indexEntry{path: string(r.path), position: position})
		}
	}
	link := r.readExtension("link")
	if len(link) < r.idSize {
		return found, true
	}
	found.sharedID = link[:r.idSize]
	found.deleted, ok = parseBitmap(link[r.idSize:])
	return found, ok
}

// readEntry advances r.path, and reports whether the entry is well-formed.
func (r *indexReader) readEntry() bool {
	const (
		statSize, flagsSize = 40, 2
		extendedFlag        = 0x4000
		lengthMask          = 0xfff
		alignment           = 8
	)
	size := statSize + r.idSize + flagsSize
	fixed := r.take(size)
	if fixed == nil {
		return false
	}
	flags := int(binary.BigEndian.Uint16(fixed[size-flagsSize:]))
	if flags&extendedFlag != 0 {
		r.take(flagsSize)
		size += flagsSize
	}
	kept := 0
	if r.version == 4 { // a path starts with a part of the one before it
		kept = len(r.path) - r.readNumber()
	}
	rest, err := r.input.ReadSlice(0)
	if err != nil || kept < 0 {
		return false
	}
	r.path = append(r.path[:kept], rest[:len(rest)-1]...)
	if r.version < 4 {
		r.take((alignment - (size+len(rest))%alignment) % alignment)
	}
	return min(len(r.path), lengthMask) == flags&lengthMask
}

// readNumber reads Git's variable-length encoding, as far as the length of a path needs it.
func (r *indexReader) readNumber() int {
	const maxBytes, moreFollow = 3, 0x80
	number := -1
	for range maxBytes {
		next, _ := r.input.ReadByte() // the next read fails too
		number = (number+1)<<7 | int(next&^moreFollow)
		if next&moreFollow == 0 {
			break
		}
	}
	return number
}

// readExtension returns the content of one of the extensions that follow the entries, or nil.
func (r *indexReader) readExtension(signature string) []byte {
	for header := r.take(8); header != nil; header = r.take(8) {
		size := int64(binary.BigEndian.Uint32(header[4:]))
		if string(header[:4]) == signature {
			content, _ := io.ReadAll(io.LimitReader(r.input, size)) // the caller checks the length
			return content
		}
		_, _ = io.CopyN(io.Discard, r.input, size) // the next read fails too
	}
	return nil
}
