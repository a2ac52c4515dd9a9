package index

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

const (
	maxArchiveMembers = 100_000
	// maxZipRead limits what is read of a zip file: its directory and one member. The others are never unpacked.
	maxZipRead = 32 << 20
	// maxTarSize limits what is unpacked, and discarded, in the search for PKG-INFO.
	maxTarSize = 512 << 20
)

func tooManyMembers(filename string) error {
	return badMetadata("%s has more than the limit of %d files", filename, maxArchiveMembers)
}

// archiveError blames the archive for an error, unless it already has another cause.
func archiveError(err error, filename string) error {
	if failed, ok := errors.AsType[fetchError](err); ok {
		return failed.cause
	}
	if err == nil || errors.Is(err, ErrBadMetadata) {
		return err
	}
	return badMetadata("%s is not a valid archive (%v)", filename, err)
}

// readZip reads the metadata in a wheel or in a source archive in zip format.
func readZip(file content, filename, pkg string) (coreMetadata, error) {
	archive, err := zip.NewReader(&zipGuard{file: file, filename: filename}, file.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted, so no path is a danger
		return coreMetadata{}, archiveError(err, filename)
	}
	isWheel := archiveExtension(filename) == wheelExtension
	for _, member := range archive.File {
		if isWheel && isWheelMetadata(member.Name, pkg) || !isWheel && isPkgInfo(member.Name) {
			core, err := readZipMember(member, filename)
			return core, archiveError(err, filename)
		}
	}
	if isWheel {
		return coreMetadata{}, badMetadata("%s has no METADATA file for %s", filename, pkg)
	}
	return coreMetadata{}, noPkgInfo(filename)
}

func readZipMember(member *zip.File, filename string) (coreMetadata, error) {
	body, err := member.Open()
	if err != nil {
		return coreMetadata{}, err
	}
	defer func() { _ = body.Close() }()
	return parseCoreMetadata(body, filename)
}

// isWheelMetadata matches NAME-VERSION.dist-info/METADATA. A wheel may also hold those of packages that it bundles.
func isWheelMetadata(member, pkg string) bool {
	folder, found := strings.CutSuffix(member, ".dist-info/METADATA")
	if !found || strings.Contains(folder, "/") {
		return false
	}
	version, isOwn := strings.CutPrefix(pkgname.Normalize(folder), pkg+"-")
	return isOwn && startsWithDigit(strings.TrimPrefix(version, "v"))
}

// isPkgInfo matches the PKG-INFO in the top folder of a source archive.
func isPkgInfo(member string) bool {
	member = path.Clean(member)
	return path.Base(member) == "PKG-INFO" && strings.Count(member, "/") <= 1
}

func noPkgInfo(filename string) error {
	return noMetadata("it has no wheel, and %s has no PKG-INFO file", filename)
}

// The parts of the zip format that zipGuard looks at.
const (
	zipMemberSignature = "PK\x01\x02"
	zip64EndSignature  = "PK\x06\x06"
	zip64EndSize       = 56
	zip64MembersOffset = 32
)

// zipGuard stops archive/zip before it uses too much memory. That package has no limits of its own:
// it reserves room for as many members as the archive claims, and keeps all that it finds.
type zipGuard struct {
	file      io.ReaderAt
	filename  string
	bytesRead int
	members   int
}

func (g *zipGuard) ReadAt(p []byte, offset int64) (int, error) {
	g.bytesRead += len(p)
	if g.bytesRead > maxZipRead {
		return 0, badMetadata("the list of files in %s is larger than the limit of %d MiB", g.filename, maxZipRead>>20)
	}
	n, err := g.file.ReadAt(p, offset)
	data := p[:n]
	g.members += bytes.Count(data, []byte(zipMemberSignature))
	var claimed uint64
	if n == zip64EndSize && bytes.HasPrefix(data, []byte(zip64EndSignature)) {
		claimed = binary.LittleEndian.Uint64(data[zip64MembersOffset:])
	}
	if g.members > maxArchiveMembers || claimed > maxArchiveMembers {
		return 0, tooManyMembers(g.filename)
	}
	return n, err
}

type decompressor func(io.Reader) (io.Reader, error)

// decompressorFor returns nil for a compression that is not supported.
func decompressorFor(extension string) decompressor {
	switch extension {
	case ".tar.gz", ".tgz":
		return func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }
	case ".tar.bz2", ".tbz":
		return func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }
	case ".tar":
		return func(r io.Reader) (io.Reader, error) { return r, nil }
	}
	return nil
}

// readTar reads the metadata in a source archive in tar format.
func readTar(ctx context.Context, file io.Reader, decompress decompressor, filename string) (coreMetadata, error) {
	unpacked, err := decompress(bufio.NewReader(file))
	if err != nil {
		return coreMetadata{}, archiveError(err, filename)
	}
	tooLarge := badMetadata("%s unpacks to more than the limit of %d MiB", filename, maxTarSize>>20)
	capped := &cappedReader{reader: unpacked, remaining: maxTarSize, err: tooLarge}
	archive := tar.NewReader(capped)
	for range maxArchiveMembers {
		member, err := archive.Next()
		switch {
		case ctx.Err() != nil:
			return coreMetadata{}, ctx.Err()
		case errors.Is(err, io.EOF):
			return coreMetadata{}, noPkgInfo(filename)
		case err != nil && !errors.Is(err, tar.ErrInsecurePath):
			return coreMetadata{}, archiveError(err, filename)
		case member.Size > capped.remaining: // no need to unpack it to find that out
			return coreMetadata{}, tooLarge
		case member.Typeflag == tar.TypeReg && isPkgInfo(member.Name):
			core, err := parseCoreMetadata(archive, filename)
			return core, archiveError(err, filename)
		}
	}
	return coreMetadata{}, tooManyMembers(filename)
}
