package lsp

import "strings"

// The kinds of markup.
const (
	markdownFormat  = "markdown"
	plainTextFormat = "plaintext"
)

// inClientFormat converts a hover, which is written in Markdown and may be nil.
func (s *server) inClientFormat(h *hover) *hover {
	if h == nil || s.client.hoverFormat() == markdownFormat {
		return h
	}
	return &hover{Contents: markup{Kind: plainTextFormat, Value: plainText(h.Contents.Value)}, Range: h.Range}
}

// plainText removes the Markdown that hovers use: code spans, bold text, and the escapes of display.Markdown.
func plainText(markdown string) string {
	var plain strings.Builder
	for rest := markdown; rest != ""; {
		var piece string
		piece, rest = nextPlainPiece(rest)
		plain.WriteString(piece)
	}
	return plain.String()
}

var markupSequences = []struct{ written, shown string }{
	{"**", ""}, {"<!-- -->", ""}, {"&lt;", "<"}, {"&gt;", ">"}, {"&amp;", "&"},
}

func nextPlainPiece(markdown string) (piece, rest string) {
	for _, sequence := range markupSequences {
		if rest, found := strings.CutPrefix(markdown, sequence.written); found {
			return sequence.shown, rest
		}
	}
	switch {
	case markdown[0] == '`':
		piece, rest, _ = strings.Cut(markdown[1:], "`")
		return piece, rest
	case markdown[0] == '\\' && len(markdown) > 1:
		return markdown[1:2], markdown[2:]
	}
	return markdown[:1], markdown[1:]
}
