package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var (
	testRelease = release{version: "1.2.0", readme: file{"README.md", 0o644, []byte("read me")}, license: file{"LICENSE", 0o644, []byte("MIT")}}
	testBinary  = file{"pylint-deps", 0o755, bytes.Repeat([]byte("code"), 1000)}
)

func TestWheelHasNoDataDescriptorsAndAFullRecord(t *testing.T) {
	wheel, err := testRelease.wheel(targets[0], testBinary)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(wheel.content), int64(len(wheel.content)))
	if err != nil {
		t.Fatal(err)
	}
	record, _ := fs.ReadFile(archive, "pylint_deps-1.2.0.dist-info/RECORD")
	// Each local header must follow right after the previous member's data, and hold that member's size itself.
	const flagsAt, sizeAt, descriptorFlag = 6, 18, 0x8
	var headerStart int64
	for _, member := range archive.File {
		header := wheel.content[headerStart:]
		hasDescriptor := binary.LittleEndian.Uint16(header[flagsAt:])&descriptorFlag != 0
		size := uint64(binary.LittleEndian.Uint32(header[sizeAt:]))
		if !bytes.HasPrefix(header, []byte("PK\x03\x04")) || hasDescriptor || size != member.CompressedSize64 {
			t.Fatalf("%s has the local header %x", member.Name, header[:30])
		}
		dataStart, _ := member.DataOffset()
		headerStart = dataStart + int64(size)

		content, err := fs.ReadFile(archive, member.Name) // this checks the CRC
		sum := sha256.Sum256(content)
		line := fmt.Sprintf("%s,sha256=%s,%d\n", member.Name, base64.RawURLEncoding.EncodeToString(sum[:]), len(content))
		if strings.HasSuffix(member.Name, "/RECORD") {
			line = member.Name + ",,\n"
		}
		if err != nil || !strings.Contains(string(record), line) {
			t.Errorf("RECORD lacks %q (%v):\n%s", line, err, record)
		}
	}
	if script := archive.File[0]; script.Mode().Perm() != 0o755 {
		t.Errorf("%s has the mode %v", script.Name, script.Mode())
	}
}

func TestArchiveHoldsTheBinary(t *testing.T) {
	packed, err := testRelease.archive(targets[0], testBinary)
	if err != nil || packed.name != "pylint-deps_1.2.0_linux_amd64.tar.gz" {
		t.Fatalf("got %s, %v", packed.name, err)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(packed.content))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	archive := tar.NewReader(unzipped)
	for header, err := archive.Next(); err == nil; header, err = archive.Next() {
		content, _ := io.ReadAll(archive)
		got = append(got, fmt.Sprintf("%s %o %d", header.Name, header.Mode, len(content)))
	}
	if diff := cmp.Diff([]string{"LICENSE 644 3", "README.md 644 7", "pylint-deps 755 4000"}, got); diff != "" {
		t.Error(diff)
	}
}
