package index

import (
	"encoding/binary"
	"hash/crc32"
	"time"
)

// A record is the format of the cache: numbers and length-prefixed strings in a fixed order, then a checksum.
// It is used instead of JSON because a run with a warm cache spends most of its time reading pages.

type recordWriter struct{ data []byte }

func (w *recordWriter) number(n int64) { w.data = binary.AppendVarint(w.data, n) }

func (w *recordWriter) text(text string) {
	w.number(int64(len(text)))
	w.data = append(w.data, text...)
}

func (w *recordWriter) texts(texts []string) {
	w.number(int64(len(texts)))
	for _, text := range texts {
		w.text(text)
	}
}

func (w *recordWriter) flag(set bool) {
	if set {
		w.number(1)
	} else {
		w.number(0)
	}
}

func (w *recordWriter) time(t time.Time) { w.number(t.UnixMicro()) }

// sealed returns the record with its checksum.
func (w *recordWriter) sealed() []byte {
	return binary.BigEndian.AppendUint32(w.data, crc32.ChecksumIEEE(w.data))
}

// recordReader returns zero values once the data turns out to be damaged; complete tells whether it did.
type recordReader struct {
	// rest is a string so that the texts can share its memory.
	rest    string
	damaged bool
}

func openRecord(data []byte) (*recordReader, bool) {
	end := len(data) - crc32.Size
	if end < 0 || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return nil, false
	}
	return &recordReader{rest: string(data[:end])}, true
}

func (r *recordReader) complete() bool { return !r.damaged && r.rest == "" }

func (r *recordReader) number() int64 {
	n, size := binary.Varint([]byte(r.rest[:min(len(r.rest), binary.MaxVarintLen64)]))
	if size <= 0 {
		r.damaged = true
		return 0
	}
	r.rest = r.rest[size:]
	return n
}

func (r *recordReader) numberUpTo(limit int) int {
	n := r.number()
	if n < 0 || n > int64(limit) {
		r.damaged = true
		return 0
	}
	return int(n)
}

// count reads the number of items that follow, each of which takes at least a byte.
func (r *recordReader) count() int {
	n := r.numberUpTo(len(r.rest))
	if n > len(r.rest) { // the number itself took some of the bytes
		r.damaged = true
		return 0
	}
	return n
}

func (r *recordReader) text() string {
	length := r.count()
	text := r.rest[:length]
	r.rest = r.rest[length:]
	return text
}

func (r *recordReader) texts() []string {
	var texts []string
	for range r.count() {
		texts = append(texts, r.text())
	}
	return texts
}

func (r *recordReader) flag() bool { return r.number() != 0 }

func (r *recordReader) time() time.Time { return time.UnixMicro(r.number()).UTC() }
