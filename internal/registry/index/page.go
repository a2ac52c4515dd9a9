package index

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strings"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

const (
	// maxPageSize limits a page, and also the memory that its files take.
	maxPageSize = 64 << 20
	// fileOverhead is about the size of a File without its strings.
	fileOverhead = 160
	// maxStatusReason is in characters.
	maxStatusReason = 300
)

// Page is what an index lists for one package.
type Page struct {
	Files  []File
	Status Status
	// StatusReason is free text from the index, or "".
	StatusReason string
}

// Status is the state of a project (PEP 792).
type Status string

// The states of a project. An unknown state counts as Active.
const (
	Active      Status = ""
	Archived    Status = "archived"
	Quarantined Status = "quarantined"
	Deprecated  Status = "deprecated"
)

// parsePage reads a page in JSON (PEP 691, 700) or HTML (PEP 503, 592) that was served from address.
// It ignores the files of other packages and files of unknown types.
func parsePage(body io.Reader, contentType string, address *url.URL, pkg string) (Page, error) {
	capped := &cappedReader{reader: body, remaining: maxPageSize, err: fsys.TooLargeError{Limit: maxPageSize}}
	reader := bufio.NewReaderSize(capped, 16<<10)
	builder := &pageBuilder{pkg: pkg, base: address, strings: map[string]string{}}
	parse := parseHTML
	// Static file servers label pages wrongly, so the content counts too.
	if peekContent(reader) == '{' || strings.Contains(contentType, "json") {
		parse = parseJSON
	}
	err := parse(reader, builder)
	if capped.exceeded() {
		return Page{}, capped.err
	}
	if err != nil {
		return Page{}, err
	}
	return builder.page, nil
}

// peekContent skips a byte order mark and white space, and returns the next character without consuming it.
func peekContent(reader *bufio.Reader) rune {
	for {
		next, _, err := reader.ReadRune()
		if err != nil {
			return 0
		}
		if next > ' ' && next != '\uFEFF' {
			_ = reader.UnreadRune() // cannot fail after ReadRune
			return next
		}
	}
}

// pageBuilder has what the two formats share.
type pageBuilder struct {
	pkg  string
	base *url.URL
	page Page
	// strings has one copy of each version and Python range, which many files repeat.
	strings map[string]string
	size    int
}

// add lists a file whose URL is still as the page wrote it, if it belongs to the package.
func (b *pageBuilder) add(file File) error {
	version := versionOf(file.Name, b.pkg)
	if version == "" {
		return nil
	}
	file.Version = b.intern(version)
	file.RequiresPython = b.intern(file.RequiresPython)
	link, fragment, _ := strings.Cut(file.URL, "#")
	if file.Hash == "" {
		file.Hash = parseHash(fragment)
	}
	file.URL = resolveLink(b.base, link)
	if start := len(file.URL) - len(file.Name); strings.HasSuffix(file.URL, file.Name) {
		file.Name = file.URL[start:] // one string in memory, not two
	}

	b.size += fileOverhead + len(file.URL)
	if b.size > maxPageSize {
		return errors.New("the page lists too many files")
	}
	b.page.Files = append(b.page.Files, file)
	return nil
}

func (b *pageBuilder) intern(text string) string {
	known, ok := b.strings[text]
	if !ok {
		known = strings.Clone(text)
		b.strings[known] = known
	}
	return known
}

func (b *pageBuilder) setStatus(text string) {
	switch status := Status(text); status {
	case Archived, Quarantined, Deprecated:
		b.page.Status = status
	}
}

func (b *pageBuilder) setStatusReason(text string) {
	b.page.StatusReason = fmt.Sprintf("%.*s", maxStatusReason, text)
}

// resolveLink returns the absolute form of a link without its user and password, or "" if it is not http(s).
func resolveLink(base *url.URL, link string) string {
	if link == "" {
		return ""
	}
	isAbsolute := strings.HasPrefix(link, "https://") || strings.HasPrefix(link, "http://")
	if isAbsolute && !strings.Contains(link, "@") { // the usual case, which is worth not parsing
		return link
	}
	resolved, err := base.Parse(link)
	if err != nil || !isHTTP(resolved) {
		return ""
	}
	resolved.User = nil
	return resolved.String()
}

func checkAPIVersion(version string) error {
	if major, _, _ := strings.Cut(version, "."); major != "" && major != "1" {
		return fmt.Errorf("the page uses version %.10q of the Simple API, and only version 1 is supported", version)
	}
	return nil
}

// parseTime returns the zero time for text that is not a time.
func parseTime(text string) time.Time {
	if text == "" {
		return time.Time{}
	}
	uploaded, _ := time.Parse(time.RFC3339, text)
	return uploaded.UTC()
}
