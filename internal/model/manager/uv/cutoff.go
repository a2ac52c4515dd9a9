package uv

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// cutoff is a value of exclude-newer: a moment, or a time span before now. The zero value excludes nothing.
type cutoff struct {
	moment time.Time
	span   time.Duration
}

var (
	errCalendarUnit = errors.New("uv does not accept months or years")
	errNotCutoff    = errors.New("it is not a date, a timestamp or a duration")
)

func whyNotCutoff(n *tomltree.Node) (reason, help string) {
	if isFalse(n) {
		return "", ""
	}
	if n.Kind != tomltree.String {
		return describeWrongType(n, tomltree.String)
	}
	if _, err := parseCutoff(n.Text); err != nil {
		return fmt.Sprintf("%s is not a valid exclude-newer: %v", redact.Quote(n.Text), err),
			`use a duration such as "30 days", or a date such as "2026-01-31"`
	}
	return "", ""
}

// timestampParts matches a date, which a time and a zone may follow, with or without separators.
var timestampParts = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d{4})-?(\d\d)-?(\d\d)` +
		`(?:[Tt ](\d\d)(?::?(\d\d))?(?::?(\d\d))?(?:[.,]\d+)?(?:([Zz])|([+-]\d\d)(?::?(\d\d))?)?(?:\[.*\])?)?$`)
})

func parseCutoff(text string) (cutoff, error) {
	parts := timestampParts().FindStringSubmatch(text)
	if parts == nil {
		span, err := parseSpan(text)
		return cutoff{span: span}, err
	}
	date, zoneHours := parts[1]+parts[2]+parts[3], parts[8]
	if isLocal := parts[7] == "" && zoneHours == ""; isLocal {
		// Without a zone uv takes only the date, and includes all of that day.
		day, err := time.ParseInLocation("20060102", date, time.Local)
		if err != nil {
			return cutoff{}, errNotCutoff
		}
		return cutoff{moment: day.AddDate(0, 0, 1)}, nil
	}
	clock := parts[4] + cmp.Or(parts[5], "00") + cmp.Or(parts[6], "00")
	moment, err := time.Parse("20060102150405-0700", date+clock+cmp.Or(zoneHours, "+00")+cmp.Or(parts[9], "00"))
	if err != nil {
		return cutoff{}, errNotCutoff
	}
	return cutoff{moment: moment}, nil
}

// spanPart matches an amount with its unit, at the start of a text.
var spanPart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\s,]*(\d+(?:\.\d+)?)\s*([a-zµ]+)`)
})

// parseSpan reads a duration in words, as in "1 week 2d", or by ISO 8601, as in "P9DT12H".
func parseSpan(text string) (time.Duration, error) {
	text = strings.TrimSuffix(strings.TrimLeft(strings.ToLower(text), "+-"), " ago")
	if iso, isISO := strings.CutPrefix(text, "p"); isISO {
		days, clock, _ := strings.Cut(iso, "t")
		text = strings.ReplaceAll(days, "m", "mo") + clock
	}
	if hours, rest, isClock := strings.Cut(text, ":"); isClock { // as in "1d 12:30:00"
		text = hours + "h" + strings.Replace(rest, ":", "m", 1) + "s"
	}
	var span time.Duration
	for isFirst := true; isFirst || text != ""; isFirst = false {
		part := spanPart().FindStringSubmatch(text)
		if part == nil {
			return 0, errNotCutoff
		}
		unit, err := unitOf(part[2])
		if err != nil {
			return 0, err
		}
		amount, _ := strconv.ParseFloat(part[1], 64)
		span += time.Duration(amount * float64(unit))
		text = text[len(part[0]):]
	}
	return span, nil
}

func unitOf(word string) (time.Duration, error) {
	const day = 24 * time.Hour
	switch word {
	case "y", "yr", "yrs", "year", "years", "mo", "mos", "month", "months":
		return 0, errCalendarUnit
	case "w", "wk", "wks", "week", "weeks":
		return 7 * day, nil
	case "d", "day", "days":
		return day, nil
	case "h", "hr", "hrs", "hour", "hours":
		return time.Hour, nil
	case "m", "min", "mins", "minute", "minutes":
		return time.Minute, nil
	case "s", "sec", "secs", "second", "seconds":
		return time.Second, nil
	case "ms", "msec", "msecs", "milli", "millis", "millisecond", "milliseconds":
		return time.Millisecond, nil
	}
	return 0, errNotCutoff
}
