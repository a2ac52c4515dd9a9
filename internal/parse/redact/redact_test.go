package redact_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

func TestRedact(t *testing.T) {
	for text, want := range map[string]string{
		"https://ci:hunter2@host/x.git":                       "https://ci:***@host/x.git",
		"a @ git+https://ci:p@ss@host/x.git@main":             "a @ git+https://ci:***@host/x.git@main",
		"https://ci:a/b@host/x":                               "https://ci:***@host/x",
		"https://ci:two words@host/x":                         "https://ci:***@host/x",
		"see https://host:8080 or ask me@host":                "",
		"https://host: it is not me@host":                     "",
		"https://ghp_abc@host/x":                              "https://***@host/x",
		"https://abc:x-oauth-basic@host/x":                    "https://***@host/x",
		"https://host/x.whl?a=1&private_token=abc#sha=123":    "https://host/x.whl?a=1&private_token=***#sha=123",
		"ssh://git@host:org/x.git@v1":                         "",
		"git+ssh://host:org/x.git@v1":                         "",
		"https://host:8080/x.git@main":                        "",
		"https://[::1]:8080/x.git@main":                       "",
		"https://example-engineering-2024@host/x":             "",
		"https://Contoso_Platform_Team2@host/x":               "",
		"https://ci:$S3_TOKEN@host/x":                         "",
		"https://ci:$uper_secret_1@host/x":                    "https://ci:***@host/x",
		"https://host/x?token=$K8S_AUTH_2":                    "",
		"https://ci:$ECRET123@host/x":                         "https://ci:***@host/x",
		"https://ci:$up3r_s3cret@host/x":                      "https://ci:***@host/x",
		"https://ci:$My_Pass_1@host/x":                        "https://ci:***@host/x",
		"https://example-engineering-2024:hunter2@host/x":     "https://example-engineering-2024:***@host/x",
		"https://aaaabbbb-1234-cdef-5678-abcdefabcdef@host/x": "https://***@host/x",
		"https://xq7k-m2vp-9zrt-w4hn-j8sd@host/x":             "https://***@host/x",
		"https://deploy-token-k3J9xQ2mZp7Lw4Rt@host/x":        "https://***@host/x",
		"https://deploy-token-839201748392@host/x":            "https://***@host/x",
		"https://alice@host/x.git":                            "",
		"https://${USER}:${TOKEN}@host/x":                     "",
		"https://{env:USER}:{env:TOKEN}@host/x":               "",
	} {
		if got := redact.Text(text); got != cmp.Or(want, text) || redact.HasSecret(text) != (want != "") {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func TestMaskSourceSeesThroughEscapes(t *testing.T) {
	source := "a = \"https:\\u002f/ci:hunter2\\u0040host\"\nb = \"\"\"https://ci:hun\\\n  ter2@host\"\"\"\n"
	masked := redact.MaskSource(source)
	if strings.Contains(masked, "hun") || strings.Contains(masked, "ter2") {
		t.Errorf("the password is still visible in %q", masked)
	}
	if len(masked) != len(source) || strings.Count(masked, "\n") != strings.Count(source, "\n") {
		t.Errorf("offsets or line numbers changed in %q", masked)
	}
}
