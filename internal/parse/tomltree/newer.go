package tomltree

import (
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

func (b *builder) newer(at Span, message, help string) {
	b.Newer = append(b.Newer, Fault{Span: at, Message: message, Help: help})
}

func (b *builder) checkEscapes(at Span) {
	raw := b.Source[at.Start:at.End]
	for i := 0; i < len(raw)-1 && raw[0] == '"'; i++ {
		if raw[i] != '\\' {
			continue
		}
		if i++; raw[i] == 'e' || raw[i] == 'x' {
			b.newer(Span{at.Start + i - 1, at.Start + i + 1}, fmt.Sprintf(`the escape \%c`, raw[i]), `write the character as \u followed by four hex digits`)
			return
		}
	}
}

func (b *builder) checkInlineTable(n *Node, broken, trailingComma bool) {
	switch {
	case n.Kind != Table:
	case broken:
		b.newer(Span{n.Span.Start, n.Span.Start + 1}, "an inline table over several lines",
			"put everything from { to } on one line, with no comma before }")
	case trailingComma:
		comma := strings.LastIndexByte(b.Source[:n.Span.End], ',')
		b.newer(Span{comma, comma + 1}, "a comma at the end of an inline table", "remove the comma")
	}
}

// checkDateTime looks at the ranges of the numbers, which the parser leaves to its decoder.
func (b *builder) checkDateTime(n *Node) *Fault {
	var decoded struct{ Value any }
	if err := toml.Unmarshal([]byte("Value="+n.Text), &decoded); err != nil {
		return &Fault{Span: n.Span, Message: fmt.Sprintf("%.40s is not a valid date or time", n.Text)}
	}
	if colon := strings.IndexByte(n.Text, ':'); colon >= 0 && !strings.HasPrefix(n.Text[colon+3:], ":") {
		b.newer(n.Span, "a time without seconds", `add ":00"`)
	}
	return nil
}
