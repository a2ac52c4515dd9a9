package constraints_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/constraints"
)

const poetry, pep440, semver = constraints.Poetry, constraints.PEP440, constraints.SemVer

func TestMeaning(t *testing.T) {
	for _, test := range []struct {
		dialect    constraints.Dialect
		text, want string
	}{
		{poetry, "^0.0.3", ">=0.0.3,<0.0.4"},
		{poetry, "^1 || ^2", ">=1,<2 || >=2,<3"},
		{poetry, "~=1", ">=1,<2"},
		{poetry, "~=1.2.3.4", ">=1.2.3.4,<1.2.4"},
		{pep440, "~=1.2.3.4", ">=1.2.3.4,<1.2.4"},
		{poetry, "1.2.*", "==1.2.*"},
		{poetry, ">=1,!=1.5,!=1.7.*,<=2", ">=1,<=2,!=1.5,!=1.7.*"},
		{poetry, ">=2.0a1,<2", "<0"},
		{poetry, ">=1.2RC1", ">=1.2a0.dev0"},
		{pep440, ">=1.2RC1", ">=1.2rc1"},
		{poetry, "^999999999999999999999999", ">=999999999999999999999999,<1000000000000000000000000"},
		{pep440, "", "*"},
		{pep440, "===nightly", "===nightly"},
		{semver, "^0.2.3", ">=0.2.3,<0.3.0"},
		{semver, ">1.2.3, <=2.0.0", ">=1.2.4,<2.0.1"},
		{semver, "1.0.0-x.7.z.92+build", "1.0.0-x.7.z.92"},
		{semver, ">=1.2.3,<2.0.0,1.3.0-beta.1", "<0"},
	} {
		if got := set(t, test.text, test.dialect).String(); got != test.want {
			t.Errorf("%q means %q, want %q", test.text, got, test.want)
		}
	}
}

func TestErrorsHaveOffsetAndReason(t *testing.T) {
	for _, test := range []struct {
		dialect constraints.Dialect
		text    string
		offset  int
		cause   string
	}{
		{poetry, ">=1.2<2", 5, "comma is missing"},
		{poetry, "^1, =>1.2", 4, `"=>" is not an operator`},
		{poetry, "1.x", 2, "wildcard"},
		{poetry, "latest", 0, "not a version"},
		{poetry, strings.Repeat("1", 20000), constraints.MaxLength, "16 KiB"},
		{pep440, "^3.11", 0, "Poetry's own tables"},
		{pep440, "3.11", 0, "operator"},
		{pep440, ">=1 <2", 4, "comma is missing"},
		{pep440, "~=1", 2, "two numbers"},
		{pep440, ">=1.*", 3, "cannot be used with"},
		{pep440, ">=1+cpu", 2, "local version"},
		{semver, "1.2", 3, "three numbers"},
		{semver, "1.02.0", 2, "leading zero"},
		{semver, "~1.2.3", 0, "SemVer dialect"},
	} {
		_, err := constraints.Parse(test.text, test.dialect)
		var syntax *constraints.SyntaxError
		if !errors.As(err, &syntax) || syntax.Offset != test.offset || !strings.Contains(syntax.Reason, test.cause) {
			t.Errorf("%.20q: got %#v, want %q at %d", test.text, err, test.cause, test.offset)
		}
	}
}

func TestVersionOrder(t *testing.T) {
	for dialect, ascending := range map[constraints.Dialect]string{
		pep440: "1.dev0 1a1.dev1 1a1 1a1.post1 1b2 1rc1 1 " +
			"1+abc 1+abc.5 1+5 1+10 1.post0.dev0 1.post1 1.0.0.1 1.9 1.10 1!0.1",
		semver: "1.0.0-1 1.0.0-alpha 1.0.0-alpha.1 1.0.0-alpha.beta 1.0.0-beta.2 1.0.0-beta.11 1.0.0 1.0.1-a 1.10.0",
	} {
		texts := strings.Fields(ascending)
		for i := 1; i < len(texts); i++ {
			if version(t, texts[i-1], dialect).Compare(version(t, texts[i], dialect)) != -1 {
				t.Errorf("%s is not older than %s", texts[i-1], texts[i])
			}
		}
	}
}

func FuzzVersion(f *testing.F) {
	for _, seed := range []string{"1", "v01.2-RC_3.post-4dev+Ab-01", "1!2.0", "1.0.0-beta.1+x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, dialect := range []constraints.Dialect{pep440, semver} {
			v, err := constraints.ParseVersion(text, dialect)
			if err != nil || len(v.String()) > constraints.MaxLength-2 {
				continue
			}
			exact := v.String()
			if dialect == pep440 {
				exact = "==" + exact
			}
			if version(t, v.String(), dialect) != v || !set(t, exact, dialect).Allows(v) {
				t.Fatalf("%q does not round-trip through %q", text, v)
			}
		}
	})
}

func FuzzConstraint(f *testing.F) {
	for _, seed := range []string{"^1.2 || >=3a1 !=3.1.*", "~=1.2RC1,", "===x,<2", ">=1.0.0, <2.0.0", "<=1+a"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, dialect := range []constraints.Dialect{poetry, pep440, semver} {
			c, err := constraints.Parse(text, dialect)
			if err != nil || len(c.String()) > constraints.MaxLength {
				continue
			}
			if c.Set().String() == "" || c.Set().Complement().String() == "" {
				t.Fatalf("the set of %q or its complement is formatted as an empty string", text)
			}
			if set(t, c.String(), dialect) != c.Set() {
				t.Fatalf("%q does not round-trip through %q", text, c)
			}
			if flips := c.Set().Releases(3); len(flips) > 1 && flips[0].Compare(flips[1]) >= 0 {
				t.Fatalf("the releases of %q do not ascend: %v", text, flips)
			}
		}
	})
}

func Example() {
	caret, _ := constraints.Parse("^1.2", constraints.Poetry)
	recent, _ := constraints.Parse(">=1.8,!=1.9", constraints.PEP440)
	both := caret.Set().Intersect(recent.Set())
	candidate, _ := constraints.ParseVersion("2.0rc1", constraints.PEP440)
	fmt.Println(both, both.Allows(candidate))
	// Output: >=1.8,<2,!=1.9 false
}
