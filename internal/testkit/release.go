package testkit

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Release is one version of a package on an [Index]. Its JSON is a line of ../shared/releases.
type Release struct {
	Name           string   `json:"name"`
	Version        string   `json:"version"`
	RequiresPython string   `json:"requires_python"`
	Extras         []string `json:"extras"`
	RequiresDist   []string `json:"requires_dist"`
	// AgeDays is how long ago it was uploaded. Zero stands for years.
	AgeDays int  `json:"-"`
	Yanked  bool `json:"-"`
	// Damage is what is wrong with its files, or "".
	Damage Damage `json:"-"`
}

// Damage is a way in which the files of a release are unusable.
type Damage string

// The kinds of damage, as an index's Spec writes them.
const (
	BrokenMetadata Damage = "broken"    // the metadata is not a list of fields
	WrongHash      Damage = "wronghash" // the files do not have the hashes that the page lists
	Bomb           Damage = "bomb"      // the wheel's metadata unpacks to two gigabytes
	NoFile         Damage = "nofile"    // the page lists files that are not served
)

// parseRelease reads a line of an index's Spec.
func parseRelease(line string) Release {
	head, needs, hasNeeds := strings.Cut(strings.TrimSpace(line), " needs ")
	words := strings.Fields(head)
	r := Release{Name: words[0], Version: words[1]}
	if hasNeeds {
		r.RequiresDist = strings.Split(needs, " & ")
	}
	for _, word := range words[2:] {
		key, value, _ := strings.Cut(word, "=")
		switch key {
		case "python":
			r.RequiresPython = value
		case "age":
			r.AgeDays, _ = strconv.Atoi(value)
		case "extras":
			r.Extras = strings.Split(value, ",")
		case "yanked":
			r.Yanked = true
		default:
			r.Damage = Damage(key)
		}
	}
	return r
}

// ReadReleases reads gzipped JSON lines.
func ReadReleases(path string) ([]Release, error) { return ReadRecords[Release](path) }

func (r Release) stem() string { return strings.ReplaceAll(r.Name, "-", "_") + "-" + r.Version }

func (r Release) filename() string { return r.stem() + "-py3-none-any.whl" }

func (r Release) metadata() []byte {
	if r.Damage == BrokenMetadata {
		return []byte("\x00\x01 this is not metadata")
	}
	text := fmt.Appendf(nil, "Metadata-Version: 2.3\nName: %s\nVersion: %s\n", r.Name, r.Version)
	if r.RequiresPython != "" {
		text = fmt.Appendf(text, "Requires-Python: %s\n", r.RequiresPython)
	}
	for _, extra := range r.Extras {
		text = fmt.Appendf(text, "Provides-Extra: %s\n", extra)
	}
	for _, requirement := range r.RequiresDist {
		text = fmt.Appendf(text, "Requires-Dist: %s\n", requirement)
	}
	return text
}

// wheel returns a wheel that holds only metadata. Writing to memory cannot fail.
func (r Release) wheel() []byte {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	dir := r.stem() + ".dist-info/"
	add := func(name string, content []byte) {
		member, _ := w.CreateHeader(&zip.FileHeader{Name: dir + name, Method: zip.Store})
		_, _ = member.Write(content)
	}
	if r.Damage == Bomb {
		addBomb(w, dir+"METADATA")
	} else {
		add("METADATA", r.metadata())
	}
	add("WHEEL", []byte("Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"))
	add("RECORD", nil)
	_ = w.Close()
	return archive.Bytes()
}

// addBomb repeats one compressed block, which is much faster than compressing two gigabytes.
func addBomb(w *zip.Writer, name string) {
	const blockSize, blocks = 1 << 20, 2 << 10
	var block bytes.Buffer
	compressor, _ := flate.NewWriter(&block, flate.BestCompression)
	_, _ = compressor.Write(bytes.Repeat([]byte{' '}, blockSize))
	_ = compressor.Flush()
	lastBlock := []byte{0x03, 0x00}
	compressed := slices.Concat(bytes.Repeat(block.Bytes(), blocks), lastBlock)
	member, _ := w.CreateRaw(&zip.FileHeader{
		Name: name, Method: zip.Deflate, CompressedSize64: uint64(len(compressed)), UncompressedSize64: blockSize * blocks,
	})
	_, _ = member.Write(compressed)
}
