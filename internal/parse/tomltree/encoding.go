package tomltree

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	hasByteOrderMark = "the file starts with a byte-order mark (BOM), which Python's TOML reader refuses"
	saveAsUTF8       = "save the file as UTF-8 without a byte-order mark"
)

// decode returns the file as UTF-8. recoded says what had to be undone for that,
// and invalid why it could not be done with certainty.
func decode(data []byte) (text []byte, recoded, invalid *Fault) {
	fault := func(message string) *Fault { return &Fault{Message: message, Help: saveAsUTF8} }
	switch {
	case bytes.HasPrefix(data, []byte("\xef\xbb\xbf")):
		return data[3:], fault(hasByteOrderMark), nil
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return nil, nil, fault("the file is encoded as UTF-32, but TOML must be UTF-8")
	}
	order, body := utf16Order(data)
	if order == nil {
		return data, nil, nil
	}
	wrong := fault("the file is encoded as UTF-16, but TOML must be UTF-8")
	if text, ok := fromUTF16(body, order); ok {
		return text, wrong, nil
	}
	return nil, nil, wrong
}

// utf16Order recognises UTF-16 by its mark, or by the zero bytes beside its first two characters.
func utf16Order(data []byte) (binary.ByteOrder, []byte) {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return binary.LittleEndian, data[2:]
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return binary.BigEndian, data[2:]
	case len(data) < 4:
	case data[0] != 0 && data[1] == 0 && data[3] == 0:
		return binary.LittleEndian, data
	case data[0] == 0 && data[1] != 0 && data[2] == 0:
		return binary.BigEndian, data
	}
	return nil, nil
}

func fromUTF16(data []byte, order binary.ByteOrder) (text []byte, ok bool) {
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if data = data[2:]; len(data) < 2 {
				return nil, false
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data))); r == utf8.RuneError {
				return nil, false
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text, len(data) == 0
}

// legacyEncoding reports the first byte that is not UTF-8.
func legacyEncoding(source string) *Fault {
	for i, r := range source {
		if _, size := utf8.DecodeRuneInString(source[i:]); r == utf8.RuneError && size == 1 {
			return &Fault{
				Span:    Span{i, i + 1},
				Message: fmt.Sprintf("the byte 0x%02X is not UTF-8, so the file is in a legacy encoding such as Windows-1252", source[i]),
				Help:    "reopen the file in the encoding that it was written in, and save it as UTF-8",
			}
		}
	}
	return nil
}
