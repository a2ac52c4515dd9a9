package tomltree

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// Script says where the TOML of a Python script is. The TOML is parsed without
// the "# " that starts its lines, and then all spans are moved to their places in the file.
type Script struct {
	// Opening is the line that opens the block, and Block reaches from there to
	// the end of the closing line. Either is zero if the script does not have it.
	Opening, Block Span
	// AlmostOpening is set in a script without a block, if only white space keeps that text from opening one.
	AlmostOpening Span

	content string
	// contentStarts and fileStarts have the offset of the text of each line, up to and including the closing one.
	contentStarts, fileStarts []int
}

// HasScriptExtension reports whether a path is that of a Python script, whatever the file contains.
func HasScriptExtension(path string) bool {
	extension := filepath.Ext(path)
	return strings.EqualFold(extension, ".py") || strings.EqualFold(extension, ".pyw")
}

// ParseScript is [Parse] for the block of a Python script. A script without a block has an empty root table.
// Source is the whole file, with any byte-order mark.
func ParseScript(data []byte) *Document {
	d := &Document{Source: stringOver(data), Script: &Script{}}
	first, found := findBlock(d.Source, 0)
	if !found {
		d.readWithoutBlock(data)
		return d
	}
	d.Script.Opening = first.opening
	d.Invalid = first.whyUnusable(d)
	if d.Invalid == nil {
		d.readBlock(first)
	}
	return d
}

func (d *Document) readWithoutBlock(data []byte) {
	if text, recoded, _ := decode(data); recoded != nil && HasBlock(string(text)) {
		d.Source = string(text)
		d.Script.Opening, _ = findLine(d.Source, 0, OpeningLine, isOpening)
		d.Invalid = &Fault{
			Span:    d.Script.Opening,
			Message: "the script is encoded as UTF-16, which Python cannot run",
			Help:    saveAsUTF8Help,
		}
		return
	}
	d.Root = &Node{Kind: Table, Form: Header}
	if line, found := findAlmostOpening(d.Source); found {
		d.Script.AlmostOpening = line
	}
}

func (d *Document) readBlock(b block) {
	s := d.Script
	s.Block = Span{Start: b.opening.Start, End: b.closing.End}
	content := s.extract(d.Source, b)
	if d.Invalid = checkCount(s.content); d.Invalid != nil {
		d.Invalid.Span = s.spanInFile(d.Invalid.Span)
		return
	}
	inner := &Document{Source: s.content}
	inner.build(content, builder{linesBefore: d.LineOf(b.opening)})
	if inner.Invalid != nil {
		inner.Invalid.Span = s.spanInFile(inner.Invalid.Span)
		d.Invalid = b.explain(d, inner.Invalid)
		return
	}
	d.Root, d.Comments, d.Newer = inner.Root, inner.Comments, inner.Newer
	for child := range d.Root.Children() {
		child.Walk(s.moveToFile)
	}
	for i, comment := range d.Comments {
		d.Comments[i] = s.spanInFile(comment)
	}
	for i, use := range d.Newer {
		d.Newer[i].Span = s.spanInFile(use.Span)
	}
}

// extract returns the lines of a block without their margins, and notes where each starts.
func (s *Script) extract(source string, b block) []byte {
	var content bytes.Buffer
	_, start := lineFrom(source, b.opening.Start)
	for {
		line, next := lineFrom(source, start)
		textStart := min(line.Start+len(margin), line.End)
		s.contentStarts = append(s.contentStarts, content.Len())
		s.fileStarts = append(s.fileStarts, textStart)
		if line == b.closing {
			s.content = stringOver(content.Bytes())
			return content.Bytes()
		}
		content.WriteString(source[textStart:next])
		start = next
	}
}

// explain recognizes the syntax errors that come from the form of a block.
func (b block) explain(d *Document, fault *Fault) *Fault {
	line := LineAt(d.Source, fault.Span.Start)
	switch text := d.Raw(line); {
	case strings.HasPrefix(text, margin+"pylint-deps:"):
		return &Fault{
			Span:    line,
			Message: "this line is read as TOML, because it is inside the script block",
			Help:    `start a comment in the block with "# # "`,
		}
	case isClosing(text) && line != b.closing:
		if second, found := findLine(d.Source[:b.closing.Start], line.Start, OpeningLine, isOpening); found {
			return b.describeSecond(d, second)
		}
		return &Fault{
			Span: line,
			Message: fmt.Sprintf("this line does not close the block, because the comments go on to %q on line %d",
				closingLine, d.LineOf(b.closing)),
			Help: "add an empty line after it",
		}
	}
	return fault
}

func (s *Script) moveToFile(n *Node) {
	n.Start = s.inFile(n.Start)
	n.Span = s.spanInFile(n.Span)
	if n.KeySpan.End > 0 {
		n.KeySpan = s.spanInFile(n.KeySpan)
	}
}

func (s *Script) spanInFile(at Span) Span {
	return Span{Start: s.inFile(at.Start), End: s.inFile(at.End)}
}

func (s *Script) inFile(offset int) int { return translate(offset, s.contentStarts, s.fileStarts) }

func (s *Script) inContent(offset int) int { return translate(offset, s.fileStarts, s.contentStarts) }

// translate moves an offset between two texts that have the same lines, given where those start in each.
func translate(offset int, from, to []int) int {
	after, _ := slices.BinarySearch(from, offset+1)
	return offset - from[after-1] + to[after-1]
}

// margin returns what starts each line of the TOML: nothing, unless it is in a script.
func (d *Document) margin() string {
	if d.Script == nil {
		return ""
	}
	return margin
}
