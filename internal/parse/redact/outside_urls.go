package redact

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

var (
	// secretSetting matches a key that holds a credential, and captures its quoted value. It goes by whole
	// keys, because many packages have names that end in "-token". A constraint's operator rules one out too.
	secretSetting = sync.OnceValue(func() *regexp.Regexp {
		const key = `(?:(?:publish|pypi|api|access|auth)[-_])?(?:password|token)`
		return regexp.MustCompile(`(?im)(?:^|[\s{,.])["']?` + key + `["']?[ \t]*=[ \t]*` +
			`(?:"((?:[^"\\\n^~<>=]|\\.)(?:[^"\\\n]|\\.)*)"|'([^'\n^~<>=][^'\n]*)')`)
	})
	// bareUserInfo matches the start of an address whose scheme was forgotten, and captures the password.
	bareUserInfo = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:^|["'])[\w.%-]+:([^\s"'/@]+)@[\w-]+[.:/]`)
	})
)

// findAllSecrets is [findSecrets] for text that is printed, where a doubtful one is masked too.
func findAllSecrets(text string) []tomltree.Span {
	spans := findSecrets(text)
	inURLs := len(spans)
	// The quick searches spare most texts the slow ones.
	if strings.Contains(text, "assword") || strings.Contains(text, "oken") {
		spans = append(spans, captured(secretSetting(), text)...)
	}
	if strings.Contains(text, "@") {
		spans = append(spans, captured(bareUserInfo(), text)...)
	}
	if len(spans) == inURLs {
		return spans
	}
	return merged(spans)
}

// captured returns the places of a pattern's groups, apart from those that hold no secret.
func captured(pattern *regexp.Regexp, text string) []tomltree.Span {
	var spans []tomltree.Span
	for _, match := range pattern.FindAllStringSubmatchIndex(text, -1) {
		if strings.Contains(text[match[0]:match[1]], "mailto:") {
			continue
		}
		for group := range slices.Chunk(match[2:], 2) {
			if start, end := group[0], group[1]; start >= 0 && !isPlaceholder(text[start:end]) {
				spans = append(spans, tomltree.Span{Start: start, End: end})
			}
		}
	}
	return spans
}

// merged sorts spans, and joins those that overlap.
func merged(spans []tomltree.Span) []tomltree.Span {
	slices.SortFunc(spans, func(a, b tomltree.Span) int { return cmp.Compare(a.Start, b.Start) })
	joined := spans[:1]
	for _, span := range spans[1:] {
		if last := &joined[len(joined)-1]; span.Start <= last.End {
			last.End = max(last.End, span.End)
		} else {
			joined = append(joined, span)
		}
	}
	return joined
}
