package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// GitHub's code scanning follows an alert from commit to commit by a hash of the text that starts at its line.
// Its upload action computes the same hash, and warns about a different one.
const (
	hashedUnits    = 100
	hashMultiplier = 37
	endOfFileUnit  = 0xffff
)

// lineHash is the hash of a line, and how many lines up to that one have it.
type lineHash struct {
	sum        uint64
	occurrence int
}

func (h lineHash) String() string { return fmt.Sprintf("%x:%d", h.sum, h.occurrence) }

// lineHashes returns the hashes of the first lines of a text, at most count of them.
func lineHashes(text string, count int) []lineHash {
	withoutLayout := strings.NewReplacer("\r\n", "\n", "\r", "\n", " ", "", "\t", "").Replace(text)
	units := append(utf16.Encode([]rune(withoutLayout)), endOfFileUnit)
	padded := slices.Concat(units, make([]uint16, hashedUnits))
	var hashes []lineHash
	occurrences := map[uint64]int{}
	for start := 0; start < len(units) && len(hashes) < count; start++ {
		if start > 0 && units[start-1] != '\n' {
			continue
		}
		var sum uint64
		for _, unit := range padded[start : start+hashedUnits] {
			sum = sum*hashMultiplier + uint64(unit)
		}
		occurrences[sum]++
		hashes = append(hashes, lineHash{sum: sum, occurrence: occurrences[sum]})
	}
	return hashes
}

// lineHashes covers the lines up to the last finding.
func (f File) lineHashes() []lineHash {
	lastLine := 0
	for _, finding := range f.Findings {
		lastLine = max(lastLine, finding.Line)
	}
	// GitHub counts a byte-order mark, which the source lacks.
	text := f.Source
	marked := "\ufeff" + text
	if stored, _ := (fsys.Disk{}).ReadFile(f.Path, len(marked)); string(stored) == marked {
		text = marked
	}
	return lineHashes(text, lastLine)
}
