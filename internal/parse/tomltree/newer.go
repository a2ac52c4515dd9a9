package tomltree

import (
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// noteNewer records syntax that needs TOML 1.1. The parser accepts it, but TOML 1.0 readers do not.
func (b *builder) noteNewer(at Span, message, help string) {
	b.Newer = append(b.Newer, Fault{Span: at, Message: message, Help: help})
}

// checkEscapes notes the first \e or \x escape in a key or a string.
func (b *builder) checkEscapes(at Span) {
	raw := b.Raw(at)
	if !strings.HasPrefix(raw, `"`) {
		return
	}
	for i := 0; i < len(raw)-1; i++ {
		if raw[i] != '\\' {
			continue
		}
		if letter := raw[i+1]; letter == 'e' || letter == 'x' {
			start := at.Start + i
			b.noteNewer(Span{Start: start, End: start + len(`\e`)}, fmt.Sprintf(`the escape \%c`, letter),
				`write the character as \u followed by four hex digits`)
			return
		}
		i++ // skip the escaped character, which may be a backslash
	}
}

func (b *builder) checkInlineTable(n *Node, multiline, trailingComma bool) {
	switch {
	case multiline:
		b.noteNewer(Span{Start: n.Span.Start, End: n.Span.Start + 1}, "an inline table over several lines",
			"put everything from { to } on one line, with no comma before }")
	case trailingComma:
		comma := strings.LastIndexByte(b.Source[:n.Span.End], ',')
		b.noteNewer(Span{Start: comma, End: comma + 1}, "a comma at the end of an inline table", "remove the comma")
	}
}

// checkDateTime rejects values such as February 30, which go-toml checks only when decoding.
func (b *builder) checkDateTime(n *Node) *Fault {
	var decoded struct{ Value any }
	if err := toml.Unmarshal([]byte("Value="+n.Text), &decoded); err != nil {
		return &Fault{Span: n.Span, Message: fmt.Sprintf("%.40s is not a valid date or time", n.Text)}
	}
	_, afterHour, hasTime := strings.Cut(n.Text, ":")
	if hasTime && !strings.HasPrefix(afterHour[len("MM"):], ":") {
		b.noteNewer(n.Span, "a time without seconds", `add ":00"`)
	}
	return nil
}
