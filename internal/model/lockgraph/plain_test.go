package lockgraph

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/constraints"
)

func TestPlainBoundsAgreeWithTheAlgebra(t *testing.T) {
	const version = `[0-2](\.(0|1|10|01)){0,4}(a1|\.post1|\+x|\.\*)?`
	allowed := 0
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			text := rapid.StringMatching(`(>=|<|<=|>=<|)`+version+`(,(>=|<)`+version+`)?`).Draw(t, "constraint")
			locked := rapid.StringMatching(version).Draw(t, "version")
			if final, isFinal := finalRelease(locked); !isFinal || !plainlyAllows(text, final) {
				continue
			}
			allowed++
			parsed, err := constraints.Parse(text, constraints.Poetry)
			release, _ := constraints.ParseVersion(locked, constraints.PEP440)
			if err != nil || !parsed.Set().Allows(release) {
				t.Fatalf("%s does not allow %s: %v", text, locked, err)
			}
		}
	})
	if allowed < 50 {
		t.Errorf("only %d cases were plain", allowed)
	}
}
