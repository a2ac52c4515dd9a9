package gitignore

import "encoding/binary"

// bitmap is a set of positions, as the words of Git's EWAH encoding.
type bitmap []uint64

// parseBitmap reads the bitmap that data starts with. Empty data is an empty set.
func parseBitmap(data []byte) (words bitmap, ok bool) {
	const headerSize, wordSize = 8, 8
	if len(data) < headerSize {
		return nil, len(data) == 0
	}
	count := binary.BigEndian.Uint32(data[4:])
	data = data[headerSize:]
	if uint64(count) > uint64(len(data)/wordSize) {
		return nil, false
	}
	for i := range int(count) {
		words = append(words, binary.BigEndian.Uint64(data[i*wordSize:]))
	}
	return words, true
}

func (b bitmap) has(position uint64) bool {
	const wordBits = 64
	wanted := position / wordBits
	for len(b) > 0 {
		// A marker has one bit, the number of words that are filled with it, and the number of literal words after it.
		marker, rest := b[0], b[1:]
		filled := uint64(uint32(marker >> 1))
		literals := min(marker>>33, uint64(len(rest)))
		if wanted < filled {
			return marker&1 == 1
		}
		wanted -= filled
		if wanted < literals {
			return rest[wanted]>>(position%wordBits)&1 == 1
		}
		wanted -= literals
		b = rest[literals:]
	}
	return false
}
