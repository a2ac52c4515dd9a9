package index

import (
	"errors"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

var errNotAListing = errors.New("it answered with a web page, such as a sign-in page, instead of a list of files")

// pageSigns tells what an HTML page without files of the package is. To take a sign-in page for an
// empty list would send a private name to the next index, so a page has to show that it is a list.
type pageSigns struct {
	// isListing is set by anything that only a list of files would have.
	isListing       bool
	asksForPassword bool
	hasTags         bool
	hasOtherContent bool
}

func (s *pageSigns) isEmptyListing() bool {
	isBlank := s.hasTags && !s.hasOtherContent
	return !s.asksForPassword && (s.isListing || isBlank)
}

// noteText looks for the titles that index servers and file servers give their lists.
func (s *pageSigns) noteText(text, pkg string) {
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "" {
		return
	}
	s.hasOtherContent = true
	titles := []string{"links for ", "simple index", "index of /", "directory listing for /"}
	startsText := func(title string) bool { return strings.HasPrefix(text, title) }
	endsWithTitle := strings.HasSuffix(pkgname.Normalize(text), "links for "+pkg) // after the name of the index
	if slices.ContainsFunc(titles, startsText) || endsWithTitle || pkgname.Normalize(text) == pkg {
		s.isListing = true
	}
}

// noteLink looks for another package's wheel or tarball, or for an egg or installer of this one.
func (s *pageSigns) noteLink(filename, pkg string) {
	s.hasOtherContent = true
	isPythonArchive := strings.HasSuffix(filename, wheelExtension) || strings.HasSuffix(filename, ".tar.gz")
	version, isOwn := strings.CutPrefix(pkgname.Normalize(filename), pkg+"-")
	if isPythonArchive && strings.Contains(filename, "-") || isOwn && startsWithDigit(version) {
		s.isListing = true
	}
}

func (s *pageSigns) noteMeta(attributes map[string]string) {
	if strings.HasPrefix(attributes["name"], "pypi:") {
		s.isListing = true
	}
	if strings.EqualFold(attributes["http-equiv"], "refresh") {
		s.hasOtherContent = true
	}
}

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }
