package index

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"path"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

const (
	wheelName    = "a-1.0-py3-none-any.whl"
	sourceName   = "a-1.0.tar.gz"
	metadataPath = "a-1.0.dist-info/METADATA"
	identity     = "Name: A\nVersion: 1.0\n"
	metadataText = "Metadata-Version: 2.2\n" + identity + "License: one\n  Requires-Dist: folded\n" +
		"Requires-Python: >=3.8\r\nrequires-dist: b>=1;\n extra == 'x'\nProvides-Extra: x\n\nRequires-Dist: body\n"
)

var wantMetadata = Metadata{
	RequiresPython: ">=3.8",
	RequiresDist:   []string{"b>=1; extra == 'x'"},
	ProvidesExtra:  []string{"x"},
}

type member struct{ name, content string }

func zipOf(t *testing.T, members ...member) string {
	t.Helper()
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for _, m := range members {
		header := &zip.FileHeader{Name: m.name}
		if m.content != "" {
			header.Method = zip.Deflate
		}
		w, err := archive.CreateHeader(header)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(w, m.content)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

func gzipOf(t *testing.T, data string) string {
	t.Helper()
	var buffer bytes.Buffer
	zipped, _ := gzip.NewWriterLevel(&buffer, gzip.BestSpeed)
	fmt.Fprint(zipped, data)
	if err := zipped.Close(); err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

// tarHeader returns the block that announces a member.
func tarHeader(t *testing.T, name string, size int) string {
	t.Helper()
	var buffer bytes.Buffer
	if err := tar.NewWriter(&buffer).WriteHeader(&tar.Header{Name: name, Size: int64(size)}); err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

func tarballOf(t *testing.T, members ...member) string {
	t.Helper()
	const block = 512
	var blocks strings.Builder
	for _, m := range members {
		padding := strings.Repeat("\x00", (block-len(m.content)%block)%block)
		blocks.WriteString(tarHeader(t, m.name, len(m.content)) + m.content + padding)
	}
	return gzipOf(t, blocks.String())
}

// noise returns bytes that do not compress.
func noise(size int) string {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return string(data)
}

// files serves contents by name, with range requests.
type files map[string]string

func (f files) serve(w http.ResponseWriter, r *http.Request) {
	content, ok := f[path.Base(r.URL.Path)]
	if !ok {
		http.NotFound(w, r)
		return
	}
	http.ServeContent(w, r, "", time.Time{}, strings.NewReader(content))
}

// metadataOf asks for version 1.0 of the package a, whose files are on s.
func metadataOf(t *testing.T, client *Client, s *server, listed ...File) (Metadata, error) {
	t.Helper()
	for i := range listed {
		listed[i].Version = versionOf(listed[i].Name, "a")
		listed[i].URL = s.URL + "/" + listed[i].Name
	}
	return client.Metadata(t.Context(), s.source(), "a", Releases(listed)[0])
}

func TestWaysToMetadata(t *testing.T) {
	small := zipOf(t, member{"a_b-1.dist-info/METADATA", "bundled"}, member{metadataPath, metadataText})
	large := zipOf(t, member{"a/data", noise(1 << 20)}, member{metadataPath, metadataText})
	metadataFirst := zipOf(t, member{metadataPath, metadataText}, member{"a/data", noise(1 << 20)})
	const wheel = "/" + wheelName
	const tail = wheel + " bytes=-131072"
	const head = wheel + " bytes=0-131071"
	refuse := func(prefix string) func(http.ResponseWriter, *http.Request) bool {
		return func(w http.ResponseWriter, r *http.Request) bool {
			refused := strings.HasPrefix(r.Header.Get("Range"), prefix)
			if refused {
				w.WriteHeader(http.StatusNotImplemented)
			}
			return refused
		}
	}
	tests := []struct {
		name   string
		file   File
		served files
		// intercept reports whether it has answered.
		intercept func(http.ResponseWriter, *http.Request) bool
		requests  []string
	}{
		{
			name:     "metadata file",
			file:     File{Name: wheelName, HasMetadata: true, MetadataHash: sha256Of(metadataText)},
			served:   files{wheelName + ".metadata": metadataText},
			requests: []string{wheel + ".metadata"},
		},
		{
			name:     "missing metadata file",
			file:     File{Name: wheelName, HasMetadata: true, Hash: sha256Of(small)},
			served:   files{wheelName: small},
			requests: []string{wheel + ".metadata", tail},
		},
		{
			name:     "known size",
			file:     File{Name: wheelName, Size: int64(len(large)), Hash: sha256Of(large)},
			served:   files{wheelName: large},
			requests: []string{fmt.Sprintf("%s bytes=%d-", wheel, len(large)-tailSize)},
		},
		{
			name:     "metadata at the start",
			file:     File{Name: wheelName},
			served:   files{wheelName: metadataFirst},
			requests: []string{tail, wheel + " bytes=0-262143"},
		},
		{
			name:      "no ranges from the end",
			file:      File{Name: wheelName},
			served:    files{wheelName: large},
			intercept: refuse("bytes=-"),
			requests:  []string{tail, head, fmt.Sprintf("%s bytes=%d-%d", wheel, len(large)-tailSize, len(large)-1)},
		},
		{
			name:      "ranges refused",
			file:      File{Name: wheelName, Hash: sha256Of(large)},
			served:    files{wheelName: large},
			intercept: refuse("bytes="),
			requests:  []string{tail, head, wheel},
		},
		{
			name:   "ranges ignored",
			file:   File{Name: wheelName, Hash: sha256Of(large)},
			served: files{wheelName: large},
			intercept: func(_ http.ResponseWriter, r *http.Request) bool {
				r.Header.Del("Range")
				return false
			},
			requests: []string{tail},
		},
		{
			name: "tarball",
			file: File{Name: sourceName},
			served: files{sourceName: tarballOf(t,
				member{"a-1.0/a.egg-info/PKG-INFO", "other"}, member{"./a-1.0/PKG-INFO", metadataText})},
			intercept: func(w http.ResponseWriter, _ *http.Request) bool {
				w.Header().Set("Content-Encoding", "gzip")
				return false
			},
			requests: []string{"/" + sourceName},
		},
		{
			name:     "source zip",
			file:     File{Name: "a-1.0.zip"},
			served:   files{"a-1.0.zip": zipOf(t, member{"a-1.0/PKG-INFO", metadataText})},
			requests: []string{"/a-1.0.zip bytes=-131072"},
		},
		{
			name:     "local label only in the name",
			file:     File{Name: "a-1.0+cpu-py3-none-any.whl", HasMetadata: true},
			served:   files{"a-1.0+cpu-py3-none-any.whl.metadata": metadataText},
			requests: []string{"/a-1.0+cpu-py3-none-any.whl.metadata"},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			s := serve(t, func(w http.ResponseWriter, r *http.Request) {
				if test.intercept == nil || !test.intercept(w, r) {
					test.served.serve(w, r)
				}
			})
			dir := t.TempDir()
			for _, run := range []string{"cold", "warm"} {
				got, err := metadataOf(t, newTestClient(dir), s, test.file)
				diff := cmp.Diff(wantMetadata, got) + cmp.Diff(test.requests, s.requests())
				if diff != "" || err != nil {
					t.Error(run, err, diff)
				}
			}
		})
	}
}

// zip64Claiming returns the end of a zip file that claims to have so many members.
func zip64Claiming(members uint64) string {
	end := make([]byte, zip64EndSize)
	copy(end, zip64EndSignature)
	binary.LittleEndian.PutUint64(end[32:], members)
	locator := "PK\x06\x07" + strings.Repeat("\x00", 12) + "\x01\x00\x00\x00"
	return string(end) + locator + "PK\x05\x06" + strings.Repeat("\xff", 16) + "\x00\x00"
}

// zipHiding returns the directory of a zip file that has so many members, but claims to have none.
func zipHiding(members int) string {
	directory := strings.Repeat(zipMemberSignature+strings.Repeat("\x00", 42), members)
	size := binary.LittleEndian.AppendUint32(nil, uint32(len(directory)))
	return directory + "PK\x05\x06" + strings.Repeat("\x00", 8) + string(size) + strings.Repeat("\x00", 6)
}

func TestUnusableMetadata(t *testing.T) {
	wheelWith := func(metadata string) string { return zipOf(t, member{metadataPath, metadata}) }
	sourceWith := func(metadata string) string { return tarballOf(t, member{"a-1.0/PKG-INFO", metadata}) }
	wheel := File{Name: wheelName}
	source := File{Name: sourceName}
	longNames := make([]member, 600)
	for i := range longNames {
		longNames[i].name = strings.Repeat("x", 60_000)
	}
	emptyMembers := gzipOf(t, strings.Repeat(tarHeader(t, "x", 0), 1000))
	tests := []struct {
		name    string
		file    File
		content string
		kind    error
		text    string
	}{
		{"not served", File{Name: wheelName, HasMetadata: true}, "", ErrNoMetadata, "does not serve it"},
		{"old source", source, sourceWith("Metadata-Version: 2.1\n" + identity), ErrNoMetadata, "must be built"},
		{
			"dynamic source", source, sourceWith("Metadata-Version: 2.4\nDynamic: requires-dist\n" + identity),
			ErrNoMetadata, "must be built",
		},
		{"no PKG-INFO", source, tarballOf(t, member{"a-1.0/setup.py", ""}), ErrNoMetadata, "no PKG-INFO"},
		{"xz", File{Name: "a-1.0.tar.xz"}, "", ErrNoMetadata, "not supported"},
		{"listed as huge", File{Name: sourceName, Size: 1 << 30}, "", ErrNoMetadata, "download limit of 128 MiB"},

		{"wheel's hash", File{Name: wheelName, Hash: sha256Of("")}, wheelWith(identity), ErrBadMetadata, "sha256 hash"},
		{"source's hash", File{Name: sourceName, Hash: "md5=00"}, sourceWith(metadataText), ErrBadMetadata, "md5 hash"},
		{
			"metadata's hash",
			File{Name: wheelName, HasMetadata: true, MetadataHash: sha256Of("")},
			identity,
			ErrBadMetadata, ".whl.metadata does not have the sha256 hash",
		},
		{"other name", wheel, wheelWith("Name: b\nVersion: 1.0"), ErrBadMetadata, `is for "b", version "1.0"`},
		{"other version", wheel, wheelWith("Name: a\nVersion: 2"), ErrBadMetadata, `is for "a", version "2"`},
		{"not metadata", wheel, wheelWith("\x00\xff"), ErrBadMetadata, "no Name or no Version"},
		{"no METADATA", wheel, zipOf(t, member{"a.py", ""}), ErrBadMetadata, "no METADATA file"},
		{"not a zip file", wheel, "text", ErrBadMetadata, "not a valid archive"},
		{"not a tarball", source, "text", ErrBadMetadata, "not a valid archive"},
		{"huge METADATA", wheel, wheelWith(identity + strings.Repeat("\n", 17<<20)), ErrBadMetadata, "limit of 16 MiB"},
		{
			"huge requirements", wheel, wheelWith(identity + strings.Repeat("Requires-Dist: b\n", 100_000)),
			ErrBadMetadata, "limit of 1 MiB",
		},
		{"many members", wheel, zipHiding(2 << 16), ErrBadMetadata, "limit of 100000 files"},
		{"claimed members", wheel, zip64Claiming(1 << 50), ErrBadMetadata, "limit of 100000 files"},
		{"huge directory", wheel, zipOf(t, longNames...), ErrBadMetadata, "limit of 32 MiB"},
		{"huge tarball", source, gzipOf(t, tarHeader(t, "x", 1<<30)), ErrBadMetadata, "limit of 512 MiB"},
		{"many tar members", source, strings.Repeat(emptyMembers, 101), ErrBadMetadata, "limit of 100000 files"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			served := files{}
			if test.content != "" {
				served = files{test.file.Name: test.content, test.file.Name + ".metadata": test.content}
			}
			_, err := metadataOf(t, newTestClient(""), serve(t, served.serve), test.file)
			wantError(t, err, test.text)
			if !errors.Is(err, test.kind) {
				t.Errorf("%v is not %v", err, test.kind)
			}
		})
	}
}

func TestEndlessDownloadStops(t *testing.T) {
	s := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		for block := make([]byte, 1<<20); ; {
			if _, err := w.Write(block); err != nil {
				return
			}
		}
	})
	_, err := metadataOf(t, newTestClient(""), s, File{Name: wheelName})
	wantError(t, err, "download limit")
}

func TestFailedRangeIsAFailureOfTheIndex(t *testing.T) {
	served := files{wheelName: zipOf(t, member{metadataPath, metadataText}, member{"a/data", noise(1 << 20)})}
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.Header.Get("Range"), "bytes=0-") {
			w.WriteHeader(http.StatusConflict)
			return
		}
		served.serve(w, r)
	})
	_, err := metadataOf(t, newTestClient(""), s, File{Name: wheelName})
	wantError(t, err, "409 Conflict")
	if errors.Is(err, ErrBadMetadata) || errors.Is(err, ErrNoMetadata) {
		t.Errorf("the release is blamed: %v", err)
	}
}

func TestChoiceOfFile(t *testing.T) {
	// Each file requires its own name. Poetry prefers them in this order.
	preferred := []string{
		"a-1.0-py2.py3-none-any.whl", "a-1.0-py3-none-any.whl", "a-1.0-cp39-none-any.whl",
		"a-1.0-cp39-cp39-win32.whl", "a-1.0-cp310-cp310-win32.whl", sourceName,
	}
	pageOrder := []int{5, 3, 4, 2, 0, 1}
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, "Metadata-Version: 2.2\n"+identity+"Requires-Dist: "+path.Base(r.URL.Path))
	})
	for first, want := range preferred {
		var listed []File
		for _, i := range pageOrder {
			listed = append(listed, File{Name: preferred[i], HasMetadata: true, Yanked: i < first})
		}
		got, err := metadataOf(t, newTestClient(""), s, listed...)
		if diff := cmp.Diff([]string{want + ".metadata"}, got.RequiresDist); diff != "" || err != nil {
			t.Error(err, diff)
		}
	}
}

func TestWheelsForPython2And3AreMerged(t *testing.T) {
	const python2 = "a-1.0-py2-none-any.whl"
	s := serve(t, files{
		python2 + ".metadata": identity + "Requires-Dist: both\nRequires-Dist: futures",
		wheelName + ".metadata": identity + "Requires-Python: >=3.4\n" +
			"Requires-Dist: both\nRequires-Dist: b; os_name=='nt'",
	}.serve)
	got, err := metadataOf(t, newTestClient(""), s,
		File{Name: python2, HasMetadata: true}, File{Name: wheelName, HasMetadata: true})
	want := Metadata{
		RequiresPython: ">=2.7,<3 || >=3.4",
		RequiresDist: []string{
			"both", `b ; os_name=='nt' and python_version >= "3"`, `futures ; python_version == "2.7"`,
		},
	}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Error(err, diff)
	}
	if _, declared := got.Pythons(); !declared {
		t.Errorf("%s cannot be read", got.RequiresPython)
	}
}

func TestMetadataIsNotSharedAcrossIndexesOrHashes(t *testing.T) {
	served := files{wheelName + ".metadata": metadataText}
	first, second := serve(t, served.serve), serve(t, served.serve)
	dir := t.TempDir()
	for _, s := range []*server{first, second} {
		for _, hash := range []Hash{"sha256=01", "sha256=02", "sha256=01"} {
			file := File{Name: wheelName, HasMetadata: true, Hash: hash}
			if _, err := metadataOf(t, newTestClient(dir), s, file); err != nil {
				t.Fatal(err)
			}
		}
		if len(s.requests()) != 2 {
			t.Errorf("requests: %v", s.requests())
		}
	}
}

func TestCredentialsStayWithTheirHost(t *testing.T) {
	requireUser := func(want string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if got, _, _ := r.BasicAuth(); got != want {
				t.Errorf("got the user %q, want %q", got, want)
			}
			fmt.Fprint(w, metadataText)
		}
	}
	own, other := serve(t, requireUser("ci")), serve(t, requireUser(""))
	source := Source{URL: strings.Replace(own.URL, "://", "://ci:secret@", 1)}
	for _, host := range []*server{own, other} {
		release := Releases([]File{{Name: wheelName, Version: "1.0", URL: host.URL + "/a", HasMetadata: true}})[0]
		if _, err := newTestClient("").Metadata(t.Context(), source, "a", release); err != nil {
			t.Error(err)
		}
	}
}
