package index

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"net/url"
	"path"
	"strings"
	"time"
)

var errCut = errors.New("the page is cut short")

// ParsePage returns the files of a package on a page in JSON (PEP 691, 700) or HTML (PEP 503, 592).
// The package's name must be normalized. Files of other packages and of unknown kinds are passed over.
func ParsePage(page []byte, contentType, pkg string) ([]File, error) {
	// Static file servers label pages wrongly, so the content has a say.
	if strings.Contains(contentType, "json") || bytes.HasPrefix(bytes.TrimSpace(page), []byte("{")) {
		return parseJSON(page, pkg)
	}
	return parseHTML(string(page), pkg)
}

func checkAPIVersion(version string) error {
	if major, _, _ := strings.Cut(version, "."); major != "" && major != "1" {
		return fmt.Errorf("the page speaks version %.10q of the Simple API, and only 1 is known", version)
	}
	return nil
}

func parseTime(text string) time.Time {
	uploaded, _ := time.Parse(time.RFC3339, text) // a time that cannot be read is unknown
	return uploaded
}

func parseJSON(page []byte, pkg string) ([]File, error) {
	var parsed struct {
		Meta struct {
			Version string `json:"api-version"`
		}
		Files *[]struct {
			Filename       string
			RequiresPython string `json:"requires-python"`
			UploadTime     string `json:"upload-time"`
			Yanked         json.RawMessage
		}
	}
	switch err := json.Unmarshal(page, &parsed); {
	case err != nil:
		return nil, errors.New("the page is cut short, or is not the JSON of the Simple API")
	case checkAPIVersion(parsed.Meta.Version) != nil:
		return nil, checkAPIVersion(parsed.Meta.Version)
	case parsed.Files == nil:
		return nil, errors.New(`the page has no "files", so it is not the JSON of the Simple API`)
	}
	var files []File
	for _, f := range *parsed.Files {
		if version := versionOf(f.Filename, pkg); version != "" {
			yanked := f.Yanked != nil && string(f.Yanked) != "false" && string(f.Yanked) != "null" // true, or the reason
			files = append(files, File{version, f.RequiresPython, yanked, parseTime(f.UploadTime)})
		}
	}
	return files, nil
}

// parseHTML scans tags itself: a full HTML parser would add its tables to the start of every command.
func parseHTML(page, pkg string) ([]File, error) {
	var files []File
	for {
		start := strings.IndexByte(page, '<')
		if start < 0 {
			return files, nil
		}
		if page = page[start+1:]; strings.HasPrefix(page, "!--") {
			var closed bool
			if _, page, closed = strings.Cut(page, "-->"); !closed {
				return nil, errCut
			}
			continue
		}
		name, attributes, rest, ok := cutTag(page)
		if page = rest; !ok {
			return nil, errCut
		}
		if name == "meta" && attributes["name"] == "pypi:repository-version" {
			if err := checkAPIVersion(attributes["content"]); err != nil {
				return nil, err
			}
		}
		if name != "a" {
			continue
		}
		text, _, closed := strings.Cut(page, "<")
		if !closed {
			return nil, errCut
		}
		filename := linkedName(attributes["href"])
		if archiveExtension(filename) == "" { // a download link that hides the name
			filename = strings.TrimSpace(html.UnescapeString(text))
		}
		if version := versionOf(filename, pkg); version != "" {
			_, yanked := attributes["data-yanked"]
			files = append(files, File{version, attributes["data-requires-python"], yanked, parseTime(attributes["data-upload-time"])})
		}
	}
}

func linkedName(href string) string {
	link, err := url.Parse(href)
	if err != nil {
		return ""
	}
	return path.Base(link.Path)
}

// cutTag reads what follows a "<". ok is false if the tag does not end.
func cutTag(text string) (name string, attributes map[string]string, rest string, ok bool) {
	const space = " \t\r\n\f"
	take := func(stops string) string {
		end := strings.IndexAny(text, stops)
		if end < 0 {
			end = len(text)
		}
		word := text[:end]
		text = text[end:]
		return word
	}
	name, attributes = strings.ToLower(take(space+">")), map[string]string{}
	for text = strings.TrimLeft(text, space+"/"); text != ""; text = strings.TrimLeft(text, space+"/") {
		if text[0] == '>' {
			return name, attributes, text[1:], true
		}
		key, value := strings.ToLower(take(space+"=>/")), ""
		if after, assigned := strings.CutPrefix(strings.TrimLeft(text, space), "="); assigned {
			if text = strings.TrimLeft(after, space); strings.HasPrefix(text, `"`) || strings.HasPrefix(text, "'") {
				value, text, _ = strings.Cut(text[1:], text[:1])
			} else {
				value = take(space + ">")
			}
		}
		attributes[key] = html.UnescapeString(value)
	}
	return "", nil, "", false
}
