package project

import (
	"cmp"
	"net/url"
	"path"
	"strings"

	"github.com/pylint-deps/pylint-deps/manifest"
)

// OriginKind is the kind of place that a package comes from.
type OriginKind uint8

// The kinds of origin.
const (
	AnyIndex OriginKind = iota // the requirement names no place
	NamedIndex
	Git
	Path
	URL
	Member // a member of the project's workspace
)

// Origin is where a package comes from. Compare origins with [Origin.Same], because one place has many spellings.
type Origin struct {
	Kind OriginKind
	// Index is the name of a NamedIndex.
	Index string
	// Location is a path, or a URL without its git reference and fragment. A NamedIndex may leave it out.
	Location string
	// Reference is a branch, a tag or a commit.
	Reference    string
	Subdirectory string
	// Editable is set for a Path if the manager tells an editable copy from a plain one.
	Editable bool
	// Written is Location and Reference as a manifest spells them, or "".
	Written string
}

// OriginOf returns the origin that an entry names.
func OriginOf(e *manifest.Entry) Origin {
	if e.Origin == manifest.Index {
		if e.Source.Value == "" {
			return Origin{}
		}
		return Origin{Kind: NamedIndex, Index: e.Source.Value}
	}
	origin := Origin{Kind: URL, Subdirectory: e.Location.Subdirectory, Written: e.Location.Value}
	switch e.Origin {
	case manifest.Path:
		origin.Kind = Path
		origin.Location = localPath(e)
		if InPoetryTable(e) && origin.Subdirectory != "" {
			origin.Written += " in " + origin.Subdirectory
		}
		return origin
	case manifest.Git:
		origin.Kind = Git
	}
	origin.Location, _, _ = strings.Cut(e.Location.Value, "#")
	if len(e.Location.References) > 0 {
		origin.Reference = e.Location.References[0].Value
		origin.Location = strings.TrimSuffix(origin.Location, "@"+origin.Reference)
		if InPoetryTable(e) {
			origin.Written += " at " + origin.Reference
		}
	}
	if InPoetryTable(e) && origin.Subdirectory != "" {
		origin.Written += " in " + origin.Subdirectory
	}
	return origin
}

// localPath returns an entry's path without the URL syntax that a requirement string may wrap it in.
func localPath(e *manifest.Entry) string {
	if InPoetryTable(e) {
		return e.Location.Value
	}
	location, _, _ := strings.Cut(e.Location.Value, "#")
	location, isURL := strings.CutPrefix(location, "file:")
	if !isURL {
		return location
	}
	location = strings.TrimPrefix(location, "//localhost")
	location = strings.TrimPrefix(location, "//")
	if unescaped, err := url.PathUnescape(location); err == nil {
		return unescaped
	}
	return location
}

// IsSet reports whether the origin names a place.
func (o Origin) IsSet() bool { return o.Kind != AnyIndex }

// IsDirect reports whether the origin is one copy of a package, rather than an index with many.
func (o Origin) IsDirect() bool { return o.Kind != AnyIndex && o.Kind != NamedIndex }

// Same reports whether two origins are the same place. It ignores differences
// of spelling, such as the URL's scheme or a shortened commit, so that it never invents a conflict.
func (o Origin) Same(other Origin) bool {
	switch {
	case o.isRemote() && other.isRemote():
		return bareAddress(o.Location) == bareAddress(other.Location) &&
			sameReference(o.Reference, other.Reference) &&
			o.Subdirectory == other.Subdirectory
	case o.Kind != other.Kind, o.Editable != other.Editable:
		return false
	case o.Kind == Path:
		return path.Join(o.Location, o.Subdirectory) == path.Join(other.Location, other.Subdirectory)
	case o.Location != "" && other.Location != "":
		return bareAddress(strings.TrimSuffix(o.Location, "/")) == bareAddress(strings.TrimSuffix(other.Location, "/"))
	}
	return strings.EqualFold(o.Index, other.Index)
}

// IsPlaintext reports whether the package is fetched without encryption.
func (o Origin) IsPlaintext() bool {
	scheme, _, _ := strings.Cut(strings.ToLower(o.Location), "://")
	return o.Kind != Path && (scheme == "git" || strings.TrimPrefix(scheme, "git+") == "http")
}

// Hash returns the hash that a URL's fragment demands of an archive, as in "sha256=ab12", or "".
func (o Origin) Hash() string {
	_, fragment, _ := strings.Cut(strings.ToLower(o.Written), "#")
	fragment, _, _ = strings.Cut(fragment, " ") // a subdirectory may follow
	for part := range strings.SplitSeq(fragment, "&") {
		if key, _, _ := strings.Cut(part, "="); key != "egg" && key != "subdirectory" {
			return part
		}
	}
	return ""
}

func (o Origin) isRemote() bool { return o.Kind == Git || o.Kind == URL }

// bareAddress reduces both "git+https://user@host/repo.git" and "git@host:repo" to "host/repo".
func bareAddress(location string) string {
	if _, rest, found := strings.Cut(location, "://"); found {
		location = rest
	}
	if _, rest, found := strings.Cut(location, "@"); found {
		location = rest
	}
	location = strings.Replace(location, ":", "/", 1)
	return strings.TrimSuffix(location, ".git")
}

// sameReference treats HEAD as no reference, and matches a shortened commit with a longer form of it.
func sameReference(a, b string) bool {
	const shortestCommit = 6
	short, long := a, b
	if len(a) > len(b) {
		short, long = b, a
	}
	if short == long || short == "" && long == "HEAD" {
		return true
	}
	isCommit := len(short) >= shortestCommit && strings.Trim(long, "0123456789abcdef") == ""
	return isCommit && strings.HasPrefix(long, short)
}

// String describes the origin for people, or is "" for [AnyIndex]. It may hold a secret, so redact it.
func (o Origin) String() string {
	switch {
	case o.Kind == Member && o.Location != "":
		return "the workspace in " + o.Location
	case o.Kind == Member:
		return "the workspace"
	case o.Kind == NamedIndex && o.Location != "":
		return "the index " + o.Index + " (" + o.Location + ")"
	case o.Kind == NamedIndex:
		return "the source " + o.Index
	case o.Kind == Path && o.Editable:
		return "the path " + cmp.Or(o.Written, o.Location) + " (editable)"
	case o.Kind == Path:
		return "the path " + cmp.Or(o.Written, o.Location)
	case o.Written == "" && o.Reference != "":
		return o.Location + " at " + o.Reference
	}
	return cmp.Or(o.Written, o.Location)
}
