package index

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

const (
	// maxMetadataSize limits a METADATA or PKG-INFO file, most of which is the project's description.
	maxMetadataSize = 16 << 20
	// maxFieldsSize limits the fields that are kept.
	maxFieldsSize = 1 << 20
)

// coreMetadata is a METADATA or PKG-INFO file.
type coreMetadata struct {
	Metadata
	name, version string
	// isStatic says that building a source archive with this metadata gives the same requirements (PEP 643).
	isStatic bool
}

// parseCoreMetadata reads all of body, so that the caller can check its hash. filename is for messages.
func parseCoreMetadata(body io.Reader, filename string) (coreMetadata, error) {
	tooLarge := badMetadata("the metadata of %s is larger than the limit of %d MiB", filename, maxMetadataSize>>20)
	reader := bufio.NewReader(&cappedReader{reader: body, remaining: maxMetadataSize, err: tooLarge})
	fields, err := readFields(reader, filename)
	if err != nil {
		return coreMetadata{}, err
	}
	if _, err := io.Copy(io.Discard, reader); err != nil {
		return coreMetadata{}, err
	}

	isRequiresDist := func(field string) bool { return strings.EqualFold(field, "Requires-Dist") }
	return coreMetadata{
		Metadata: Metadata{
			RequiresPython: fields.first("requires-python"),
			RequiresDist:   fields.all("requires-dist"),
			ProvidesExtra:  fields.all("provides-extra"),
		},
		name:    fields.first("name"),
		version: fields.first("version"),
		isStatic: declaresDynamicFields(fields.first("metadata-version")) &&
			!slices.ContainsFunc(fields.all("dynamic"), isRequiresDist),
	}, nil
}

// declaresDynamicFields reports whether a Metadata-Version is 2.2 or later. Before that, any field may change.
func declaresDynamicFields(metadataVersion string) bool {
	majorText, minorText, _ := strings.Cut(metadataVersion, ".")
	major, _ := strconv.Atoi(majorText)
	minor, _ := strconv.Atoi(minorText)
	return major > 2 || major == 2 && minor >= 2
}

// checkIdentity makes sure that the metadata belongs to the release that it was fetched for.
func (m coreMetadata) checkIdentity(filename, pkg string, version constraints.Version) error {
	if m.name == "" || m.version == "" {
		return badMetadata("the metadata of %s has no Name or no Version", filename)
	}
	// A local label, such as +cpu, is sometimes added to a wheel's name after it is built.
	public, _, _ := strings.Cut(version.String(), "+")
	sameVersion := isSameVersion(m.version, version.String()) || isSameVersion(m.version, public)
	if pkgname.Normalize(m.name) != pkg || !sameVersion {
		return badMetadata("the metadata of %s is for %.60q, version %.40q", filename, m.name, m.version)
	}
	return nil
}

func isSameVersion(a, b string) bool {
	first, firstErr := constraints.ParseVersion(a, constraints.PEP440)
	second, secondErr := constraints.ParseVersion(b, constraints.PEP440)
	return firstErr == nil && secondErr == nil && first.Compare(second) == 0
}

// field is one header. Its name is in lowercase.
type field struct {
	name  string
	value []byte
}

type fields []*field

func (f fields) all(name string) []string {
	var values []string
	for _, each := range f {
		if value := bytes.TrimSpace(each.value); each.name == name && len(value) > 0 {
			values = append(values, string(value))
		}
	}
	return values
}

func (f fields) first(name string) string {
	if values := f.all(name); len(values) > 0 {
		return values[0]
	}
	return ""
}

func isNeededField(name string) bool {
	switch name {
	case "metadata-version", "name", "version", "dynamic", "requires-python", "requires-dist", "provides-extra":
		return true
	}
	return false
}

// readFields returns the needed headers. Like Python's email parser, it stops at the first line that is not
// a header. net/textproto would reject such a file, and would keep a license or description of any size.
func readFields(reader *bufio.Reader, filename string) (fields, error) {
	var kept fields
	var current *field // nil in a field that is not needed
	size := 0
	atLineStart := true
	for {
		part, lineGoesOn, err := reader.ReadLine()
		if errors.Is(err, io.EOF) {
			return kept, nil
		}
		if err != nil {
			return nil, err
		}
		isFolded := len(part) > 0 && (part[0] == ' ' || part[0] == '\t')
		if atLineStart && !isFolded {
			name, value, hasColon := bytes.Cut(part, []byte(":"))
			if !hasColon || bytes.ContainsAny(name, " \t") {
				return kept, nil
			}
			current = nil
			if lower := strings.ToLower(string(name)); isNeededField(lower) {
				current = &field{name: lower}
				kept = append(kept, current)
				size += len(name)
			}
			part = value
		}
		atLineStart = !lineGoesOn
		if current == nil {
			continue
		}
		current.value = append(current.value, part...)
		size += len(part)
		if size > maxFieldsSize {
			return nil, badMetadata("the requirements of %s are larger than the limit of %d MiB",
				filename, maxFieldsSize>>20)
		}
	}
}
