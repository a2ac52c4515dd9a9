package tomltree

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Splice replaces part of a value that was read from a string. from and to are offsets in
// the decoded value. The string keeps its quotes, and the rest of it keeps its escapes.
func (d *Document) Splice(value Referrer, from, to int, text string) Edit {
	at := d.SpanIn(value, from, to)
	return Edit{Start: at.Start, End: at.End, Text: escape(text, d.Source[Of(value).Span.Start])}
}

// SpanIn returns where part of a value that was read from a string is written. from and to are as in [Document.Splice].
func (d *Document) SpanIn(value Referrer, from, to int) Span {
	r := value.ref()
	// A line continuation at either end of the range stays outside the span.
	return Span{
		Start: d.offsetInSource(r.node, r.offset+from, from < to),
		End:   d.offsetInSource(r.node, r.offset+to, false),
	}
}

// offsetInSource is [rawOffset] for a string of the document, and returns an offset in Source.
func (d *Document) offsetInSource(n *Node, decoded int, afterContinuation bool) int {
	s := d.Script
	if s == nil {
		return n.Span.Start + rawOffset(d.Raw(n.Span), decoded, afterContinuation)
	}
	start, end := s.inContent(n.Span.Start), s.inContent(n.Span.End)
	return s.inFile(start + rawOffset(s.content[start:end], decoded, afterContinuation))
}

// rawOffset converts an offset in the decoded text to an offset in raw, the string as written.
// A line continuation (a backslash at the end of a line) decodes to nothing, so an offset
// there is ambiguous: afterContinuation selects the position after it instead of before it.
func rawOffset(raw string, decoded int, afterContinuation bool) int {
	const whitespace = " \t\r\n"
	i := contentStart(raw)
	for {
		isEscape := raw[0] == '"' && raw[i] == '\\'
		isContinuation := isEscape && strings.IndexByte(whitespace, raw[i+1]) >= 0
		switch {
		case isContinuation && (decoded > 0 || afterContinuation):
			i = len(raw) - len(strings.TrimLeft(raw[i+1:], whitespace))
		case decoded <= 0:
			return i
		case isEscape:
			rawSize, decodedSize := escapeSizes(raw[i:])
			i += rawSize
			decoded -= decodedSize
		default:
			i++
			decoded--
		}
	}
}

// contentStart skips the opening quotes, and the newline that TOML ignores after triple quotes.
func contentStart(raw string) int {
	if strings.HasPrefix(raw, `"""`) || strings.HasPrefix(raw, "'''") {
		const tripleQuote = 3
		return tripleQuote + newlineLength(raw[tripleQuote:])
	}
	return 1
}

// escapeSizes returns the length in bytes of the escape at the start of raw, and of the character it encodes.
func escapeSizes(raw string) (rawSize, decodedSize int) {
	const prefix = len(`\u`)
	var digits int
	switch raw[1] {
	case 'x':
		digits = 2
	case 'u':
		digits = 4
	case 'U':
		digits = 8
	default:
		return prefix, 1
	}
	code, _ := strconv.ParseUint(raw[prefix:prefix+digits], 16, 31) // the parser has validated it
	return prefix + digits, utf8.RuneLen(rune(code))
}

// escape prepares text for a string with this quote character. A literal string cannot contain
// a single quote. Only markers have one, and there a double quote means the same.
func escape(text string, quote byte) string {
	if quote == '\'' {
		return strings.ReplaceAll(text, "'", `"`)
	}
	var escaped strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			escaped.WriteString(`\` + string(r))
		case r < ' ' || r == 0x7f:
			escaped.Write(fmt.Appendf(nil, `\u%04x`, r))
		default:
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// Quote formats text as a TOML basic string.
func Quote(text string) string { return `"` + escape(text, '"') + `"` }

// QuoteLike formats text as a string in the quote style of the first value in n, if that is a string.
func (d *Document) QuoteLike(n *Node, text string) string {
	for n != nil && n.Kind != String {
		n = n.first
	}
	if n != nil && d.Source[n.Span.Start] == '\'' {
		return "'" + escape(text, '\'') + "'"
	}
	return Quote(text)
}

// QuoteKey writes a package's name as a key. A dot would otherwise start a table.
func QuoteKey(name string) string {
	if strings.Contains(name, ".") {
		return Quote(name)
	}
	return name
}
