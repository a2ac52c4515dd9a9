package tomltree

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	byteOrderMarkMessage = "the file starts with a byte-order mark (BOM), which Python's TOML parser rejects"
	saveAsUTF8Help       = "save the file as UTF-8 without a byte-order mark"
)

// The byte-order marks.
const (
	bomUTF8    = "\xef\xbb\xbf"
	bomUTF16LE = "\xff\xfe"
	bomUTF16BE = "\xfe\xff"
	bomUTF32LE = "\xff\xfe\x00\x00" // starts with bomUTF16LE, so it must be tested first
	bomUTF32BE = "\x00\x00\xfe\xff"
)

// decode converts a file to UTF-8 without a byte-order mark. recoded is set if
// a conversion was needed, and invalid if none could be done reliably.
func decode(data []byte) (text []byte, recoded, invalid *Fault) {
	fault := func(message string) *Fault { return &Fault{Message: message, Help: saveAsUTF8Help} }
	switch {
	case bytes.HasPrefix(data, []byte(bomUTF8)):
		return data[len(bomUTF8):], fault(byteOrderMarkMessage), nil
	case bytes.HasPrefix(data, []byte(bomUTF32LE)), bytes.HasPrefix(data, []byte(bomUTF32BE)):
		return nil, nil, fault("the file is encoded as UTF-32, but TOML must be UTF-8")
	}
	order, body := detectUTF16(data)
	if order == nil {
		return data, nil, nil
	}
	isUTF16 := fault("the file is encoded as UTF-16, but TOML must be UTF-8")
	if text, ok := fromUTF16(body, order); ok {
		return text, isUTF16, nil
	}
	return nil, nil, isUTF16
}

// detectUTF16 recognizes UTF-16 by its byte-order mark, or by the zero bytes of two leading
// ASCII characters. It returns the byte order and the data after any mark, or nil.
func detectUTF16(data []byte) (binary.ByteOrder, []byte) {
	if body, ok := bytes.CutPrefix(data, []byte(bomUTF16LE)); ok {
		return binary.LittleEndian, body
	}
	if body, ok := bytes.CutPrefix(data, []byte(bomUTF16BE)); ok {
		return binary.BigEndian, body
	}
	if len(data) < 4 {
		return nil, nil
	}
	switch {
	case data[0] != 0 && data[1] == 0 && data[3] == 0:
		return binary.LittleEndian, data
	case data[0] == 0 && data[1] != 0 && data[2] == 0:
		return binary.BigEndian, data
	}
	return nil, nil
}

// fromUTF16 fails on malformed data. utf16.Decode would substitute U+FFFD, and a fix would then lose data.
func fromUTF16(data []byte, order binary.ByteOrder) (text []byte, ok bool) {
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			data = data[2:]
			if len(data) < 2 {
				return nil, false
			}
			r = utf16.DecodeRune(r, rune(order.Uint16(data)))
			if r == utf8.RuneError {
				return nil, false
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text, len(data) == 0
}

// findInvalidUTF8 reports the first byte that is not valid UTF-8, if any.
func findInvalidUTF8(source string) *Fault {
	for i, r := range source {
		if _, size := utf8.DecodeRuneInString(source[i:]); r == utf8.RuneError && size == 1 {
			const format = "the byte 0x%02X is not UTF-8, so the file is in a legacy encoding such as Windows-1252"
			return &Fault{
				Span:    Span{Start: i, End: i + 1},
				Message: fmt.Sprintf(format, source[i]),
				Help:    "reopen the file in the encoding that it was written in, and save it as UTF-8",
			}
		}
	}
	return nil
}
