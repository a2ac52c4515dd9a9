package constraints

import "strings"

// Version numbers may have any number of digits, so arithmetic works on decimal text.
// A "dotted" argument is one or more numbers separated by dots, such as "1.20.3".

func countSegments(dotted string) int { return strings.Count(dotted, ".") + 1 }

// resize truncates dotted to n segments, or pads it with zeros. It always keeps
// the first segment, and pads no further than a parsed version could reach.
func resize(dotted string, n int) string {
	n = min(max(n, 1), MaxLength)
	segments := 1
	for i := range len(dotted) {
		if dotted[i] == '.' {
			if segments >= n {
				return dotted[:i]
			}
			segments++
		}
	}
	return dotted + strings.Repeat(".0", max(n-segments, 0))
}

// increment adds one to the last segment: "1.99" becomes "1.100".
func increment(dotted string) string {
	digits := []byte(dotted)
	i := len(digits) - 1
	for ; i >= 0 && digits[i] == '9'; i-- {
		digits[i] = '0'
	}
	if i < 0 || digits[i] == '.' {
		return string(digits[:i+1]) + "1" + string(digits[i+1:])
	}
	digits[i]++
	return string(digits)
}

// decrement subtracts one from a positive number.
func decrement(number string) string {
	borrowAt := len(strings.TrimRight(number, "0")) - 1
	nines := strings.Repeat("9", len(number)-borrowAt-1)
	return trimLeadingZeros(number[:borrowAt] + string(number[borrowAt]-1) + nines)
}

// trimLeadingZeros turns "01.00" into "1.0". It does not allocate if there is nothing to trim.
func trimLeadingZeros(dotted string) string {
	if !hasLeadingZero(dotted) {
		return dotted
	}
	segments := strings.Split(dotted, ".")
	for i, segment := range segments {
		segments[i] = strings.TrimLeft(segment, "0")
		if segments[i] == "" {
			segments[i] = "0"
		}
	}
	return strings.Join(segments, ".")
}

func hasLeadingZero(dotted string) bool {
	for i := range len(dotted) - 1 {
		startsSegment := i == 0 || dotted[i-1] == '.'
		if startsSegment && dotted[i] == '0' && dotted[i+1] != '.' {
			return true
		}
	}
	return false
}
