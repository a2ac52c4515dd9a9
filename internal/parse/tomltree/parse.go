package tomltree

import (
	"unsafe"
)

// MaxDepth limits the nesting of keys, arrays and tables.
const MaxDepth = 64

// Document is a parsed file.
type Document struct {
	// Source is the text that spans refer to: the file, converted to UTF-8 if necessary.
	Source string
	// Root is nil if the file is not valid TOML.
	Root *Node
	// Comments are in source order, and exclude their line endings.
	Comments []Span
	// Encoding is set if the file had to be converted to get Source, and says why.
	Encoding *Fault
	// Recode is the edit that converts the bytes of such a file to Source.
	Recode Edit
	// Invalid says why Root is nil.
	Invalid *Fault
	// Newer lists the uses of syntax that was added in TOML 1.1.
	Newer []Fault
	// Script is nil unless the file is a Python script.
	Script *Script
}

// Fault is a problem at a position in the file.
type Fault struct {
	Span    Span
	Message string
	Help    string // how to fix it, if known
	TooDeep bool   // the file exceeds MaxDepth or maxValues, and may still be valid TOML
}

func (f *Fault) Error() string { return f.Message }

// Parse parses a file. It retains data, which must not be modified afterwards.
// The arrays at the paths in skip are checked for syntax, but left empty to save time. See [Document.Expand].
func Parse(data []byte, skip ...KeyPath) *Document {
	text, recoded, invalid := decode(data)
	d := &Document{
		Source:   stringOver(text),
		Encoding: recoded,
		Invalid:  invalid,
	}
	if invalid != nil {
		return d
	}
	if recoded != nil {
		d.Recode = Edit{End: len(data), Text: d.Source}
		if recoded.Message == byteOrderMarkMessage {
			d.Recode = Edit{End: len(bomUTF8)}
		}
	}
	d.build(text, builder{skip: skip})
	return d
}

// stringOver avoids copying large lock files.
func stringOver(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// build sets Root or Invalid. text has the bytes of Source, and b only its options.
func (d *Document) build(text []byte, b builder) {
	b.Document = d
	b.data = text
	b.resumeAt(0)
	root, fault := b.build()
	if fault != nil {
		d.Invalid = explain(d.Source, fault)
		d.Comments = nil
		d.Newer = nil
		return
	}
	d.Root = root
}
