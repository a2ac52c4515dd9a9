package main

import (
	"fmt"
	"path/filepath"
)

// growth times large inputs, and how much longer they take than a tenth of them.
func (b bench) growth() {
	tenfold := func(row, few, many string) {
		b.compare(row, 11, b.lint(many), fmt.Sprintf("a tenth, in %.0f MB", memory(b.lint(few))), b.lint(few))
	}
	if row := "growth: 10,000 manifests"; b.wants(row) {
		large := tree(filepath.Join(b.dir, "large"), 10_000)
		cat := []string{"find", large, "-name", "pyproject.toml", "-exec", "cat", "{}", "+"}
		b.compare(row, 11, b.lint(large), "find and cat", cat)
		tenfold(row, tree(filepath.Join(b.dir, "small"), 1000), large)
	}
	for _, input := range []struct {
		noun  string
		count int
		text  func(int) string
	}{
		{"dependencies", 100_000, dependencies},
		{"disjoint entries", 20_000, disjointArray},
		{"overlapping entries", 20_000, overlappingArray},
	} {
		if row := fmt.Sprintf("growth: %d,000 %s", input.count/1000, input.noun); b.wants(row) {
			few := write(filepath.Join(b.dir, "few.toml"), input.text(input.count/10))
			many := write(filepath.Join(b.dir, "many.toml"), input.text(input.count))
			tenfold(row, few, many)
		}
	}
}
