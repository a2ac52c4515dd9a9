package redact_test

import (
	"cmp"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

func TestSecretsOutsideURLs(t *testing.T) {
	for source, want := range map[string]string{
		`publish-token = "abc"`:                    `publish-token = "***"`,
		`x = { username = "ci", password='a"c' }`:  `x = { username = "ci", password='***' }`,
		`index."Password" = "a\"b"`:                `index."Password" = "****"`,
		`url = "ci:abc@host.test/simple"`:          `url = "ci:***@host.test/simple"`,
		`token = "https://ci:abc@host"`:            `token = "*******************"`,
		`django-rest-token = "1.0"`:                "",
		`token = "^1.0"`:                           "",
		`password = "${PASSWORD}"`:                 "",
		`contact = "mailto:alice@example.com"`:     "",
		`git = "git@example.com:org/x.git@v1.0.1"`: "",
	} {
		if got := redact.MaskSource(source); got != cmp.Or(want, source) {
			t.Errorf("%s: got %s", source, got)
		}
	}
}
