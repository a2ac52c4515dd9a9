package index

import (
	"bytes"
	"errors"
	"io"
	"net/url"
	"strings"

	"golang.org/x/net/html"
)

// maxHTMLToken limits one tag, comment or run of text.
const maxHTMLToken = 8 << 20

var errCutPage = errors.New("the page is truncated")

// htmlParser reads a page token by token. It builds no tree, so a large page takes little memory.
type htmlParser struct {
	tokens  *html.Tokenizer
	builder *pageBuilder
	// link is the file of the last <a>, until the next tag shows that its text is complete.
	link     *File
	linkText []byte
	inScript bool
	hasBase  bool
	signs    pageSigns
}

func parseHTML(body io.Reader, builder *pageBuilder) error {
	p := htmlParser{tokens: html.NewTokenizer(body), builder: builder}
	p.tokens.SetMaxBuf(maxHTMLToken)
	for {
		var err error
		switch p.tokens.Next() {
		case html.ErrorToken:
			return p.end()
		case html.TextToken:
			p.text()
		case html.CommentToken:
			if !isClosedComment(p.tokens.Raw()) {
				err = errCutPage
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			err = p.startTag()
		case html.EndTagToken:
			p.inScript = false
			err = p.finishLink()
		}
		if err != nil {
			return err
		}
	}
}

// isClosedComment is needed because the tokenizer accepts a comment that runs to the end of the page.
func isClosedComment(raw []byte) bool {
	if bytes.HasPrefix(raw, []byte("<!--")) {
		return bytes.HasSuffix(raw, []byte("-->")) || bytes.HasSuffix(raw, []byte("--!>"))
	}
	return bytes.HasSuffix(raw, []byte(">"))
}

// end checks that the page did not stop inside a tag, a link or a script.
func (p *htmlParser) end() error {
	err := p.tokens.Err()
	switch {
	case errors.Is(err, html.ErrBufferExceeded):
		return errors.New("the page has a tag or a text of several megabytes")
	case !errors.Is(err, io.EOF):
		return err
	case len(p.tokens.Raw()) > 0 || p.link != nil || p.inScript:
		return errCutPage
	case len(p.builder.page.Files) == 0 && !p.signs.isEmptyListing():
		return errNotAListing
	}
	return nil
}

func (p *htmlParser) text() {
	if p.link != nil {
		p.linkText = append(p.linkText, p.tokens.Text()...)
	} else if len(p.builder.page.Files) == 0 {
		p.signs.noteText(string(p.tokens.Text()), p.builder.pkg)
	}
}

func (p *htmlParser) startTag() error {
	if err := p.finishLink(); err != nil {
		return err
	}
	name, _ := p.tokens.TagName()
	p.signs.hasTags = true
	switch string(name) {
	case "a":
		p.startLink()
	case "base":
		p.setBase(p.attributes()["href"])
	case "meta":
		return p.meta(p.attributes())
	case "script":
		p.inScript = true
		p.signs.hasOtherContent = true
	case "form", "frame", "iframe":
		p.signs.hasOtherContent = true
	case "input":
		if strings.EqualFold(p.attributes()["type"], "password") {
			p.signs.asksForPassword = true
		}
	}
	return nil
}

func (p *htmlParser) attributes() map[string]string {
	attributes := map[string]string{}
	for key, value := range p.eachAttribute {
		attributes[string(key)] = string(value)
	}
	return attributes
}

func (p *htmlParser) eachAttribute(yield func(key, value []byte) bool) {
	for {
		key, value, more := p.tokens.TagAttr()
		if !yield(key, value) || !more {
			return
		}
	}
}

// setBase follows the first <base href>, as browsers do.
func (p *htmlParser) setBase(href string) {
	if p.hasBase || href == "" {
		return
	}
	p.hasBase = true
	if base, err := p.builder.base.Parse(href); err == nil {
		p.builder.base = base
	}
}

func (p *htmlParser) meta(attributes map[string]string) error {
	p.signs.noteMeta(attributes)
	content := attributes["content"]
	switch attributes["name"] {
	case "pypi:repository-version":
		return checkAPIVersion(content)
	case "pypi:project-status":
		p.builder.setStatus(content)
	case "pypi:project-status-reason":
		p.builder.setStatusReason(content)
	}
	return nil
}

func (p *htmlParser) startLink() {
	file := &File{}
	hasCoreMetadata := false
	for key, value := range p.eachAttribute {
		switch string(key) {
		case "href":
			file.URL = string(bytes.TrimSpace(value))
		case "data-requires-python":
			// Some indexes escape the value twice, which pip and Poetry accept.
			file.RequiresPython = html.UnescapeString(string(value))
		case "data-yanked":
			file.Yanked = true
		case "data-upload-time":
			file.Uploaded = parseTime(string(value))
		case "data-core-metadata":
			hasCoreMetadata = true
			setMetadata(file, string(value))
		case "data-dist-info-metadata": // its name before PEP 714
			if !hasCoreMetadata {
				setMetadata(file, string(value))
			}
		}
	}
	p.link = file
	p.linkText = p.linkText[:0]
}

func setMetadata(file *File, attribute string) {
	file.HasMetadata = attribute != "false"
	file.MetadataHash = parseHash(attribute)
}

func (p *htmlParser) finishLink() error {
	if p.link == nil {
		return nil
	}
	file := *p.link
	p.link = nil
	file.Name = linkedName(file.URL)
	if archiveExtension(file.Name) == "" { // a download link that hides the name
		file.Name = string(bytes.TrimSpace(p.linkText))
	}
	if len(p.builder.page.Files) == 0 {
		p.signs.noteLink(linkedName(file.URL), p.builder.pkg)
	}
	return p.builder.add(file)
}

// linkedName returns the last segment of a link's path.
func linkedName(href string) string {
	if end := strings.IndexAny(href, "?#"); end >= 0 {
		href = href[:end]
	}
	name, err := url.PathUnescape(href[strings.LastIndexByte(href, '/')+1:])
	if err != nil {
		return ""
	}
	return name[strings.LastIndexByte(name, '/')+1:] // an escaped slash ends a segment too
}
