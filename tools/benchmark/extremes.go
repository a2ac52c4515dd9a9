package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/manifest"
)

// extremes times the inputs that must end within 5 s and 512 MB, with a result or an error.
func (b bench) extremes() {
	printHeader("Input", "lint", "fix", "fix --unsafe", "Most CPU time", "Most memory")
	for _, input := range extremeInputs {
		row := "extreme: " + input.name
		if !b.wants(row) {
			continue
		}
		path := write(filepath.Join(b.dir, "extreme", "pyproject.toml"), input.text())
		var most outcome
		fmt.Printf("| %s |", row)
		for _, command := range [][]string{{"lint"}, {"fix"}, {"fix", "--unsafe"}} {
			run := observe(append([]string{b.program}, append(command, path)...))
			most.cpu = max(most.cpu, run.cpu)
			most.megabytes = max(most.megabytes, run.megabytes)
			fmt.Printf(" %s%s |", show(run.elapsed), refusal(run))
		}
		fmt.Printf(" %s | %.0f MB |\n", show(most.cpu), most.megabytes)
	}
}

func refusal(run outcome) string {
	const exitFailure = 2
	if run.exitCode == exitFailure {
		return ", refused"
	}
	return ""
}

// fixable has one finding with a safe fix, and one with an unsafe fix.
const fixable = header + "alpha = \">= 1\"\nbeta = \"=>1\"\n"

// filled repeats a text between two others, up to the size of the largest manifest.
func filled(before, item, after string) string {
	return before + strings.Repeat(item, (manifest.MaxSize-len(before)-len(after))/len(item)) + after
}

// marked has dependencies that each have a marker and this constraint.
func marked(count int, constraint string) string {
	return header + repeat(count, "\n", func(i int) string {
		return fmt.Sprintf(`p%d = { version = "%s.%d", markers = "sys_platform == 'linux'" }`, i, constraint, i)
	})
}

func markedRequirements(count int, constraint string) string {
	entries := repeat(count, "", func(i int) string {
		return fmt.Sprintf("  \"p%d%s.%d; sys_platform == 'linux'\",\n", i, constraint, i)
	})
	const project = "[project]\nname = \"demo\"\nversion = \"1\"\nrequires-python = \">=3.9\"\n"
	return project + "dependencies = [\n" + entries + "]\n"
}

var extremeInputs = []struct {
	name string
	text func() string
}{
	{"100,000 dependencies", func() string { return dependencies(100_000) }},
	{"100,000 marked dependencies with safe fixes", func() string { return marked(100_000, ">= 1") }},
	{"100,000 marked dependencies with unsafe fixes", func() string { return marked(100_000, "=>1") }},
	{"100,000 marked requirements with safe fixes", func() string { return markedRequirements(100_000, ">= 1") }},
	{"100,000 marked requirements with unsafe fixes", func() string { return markedRequirements(100_000, "^1") }},
	{"8 MiB of one-digit numbers", func() string { return filled(fixable+"[tool.other]\na = [", "1,", "]\n") }},
	{"8 MiB of empty tables", func() string { return filled(fixable+"[tool.other]\na = [", "{},", "]\n") }},
	{"8 MiB of digits in one number", func() string { return filled(fixable+"[tool.other]\na = 0.", "1", "\n") }},
	{"8 MiB of empty comments", func() string { return filled(fixable, "#\n", "") }},
	{"6,600 marked dependencies, the most that are fixed", func() string { return marked(6600, "=> 1") }},
	{"19,990 marked requirements, the most that are fixed", func() string { return markedRequirements(19_990, "^1") }},
	{"300 copies of one requirement", func() string {
		return "[project]\ndependencies = [" + strings.Repeat(`"alpha>=1",`, 300) + "]\n"
	}},
	{"10,000 keys in a table with a long name", func() string {
		keys := repeat(10_000, "\n", func(i int) string { return fmt.Sprintf("k%d = 1", i) })
		return fixable + "[" + strings.Repeat("a", 100_000) + "]\n" + keys
	}},
	{"100 overlapping entries", func() string { return overlappingArray(100) }},
	{"2,000 disjoint entries", func() string { return disjointArray(2000) }},
	{"2,000 overlapping entries", func() string { return overlappingArray(2000) }},
	{"2,000 conflicting entries", func() string {
		return array(2000, func(i int) string { return fmt.Sprintf(`"^%d"`, i+1) })
	}},
	{"1,000 exclusions", func() string {
		return header + `alpha = "` + repeat(1000, ", ", func(i int) string { return fmt.Sprintf("!=1.%d", i) }) + `"`
	}},
	{"100 or-ed pairs of in", func() string {
		pairs := repeat(100, " or ", func(i int) string {
			return fmt.Sprintf("('a%d' in platform_release and 'b%d' in platform_version)", i, i)
		})
		return array(2, func(i int) string { return fmt.Sprintf(`{ version = "^%d", markers = "%s" }`, i+1, pairs) })
	}},
	{"a 30-digit version", func() string { return header + `alpha = "^` + strings.Repeat("9", 30) + `"` }},
	{"a million brackets", func() string { return "a = " + strings.Repeat("[", 1e6) + strings.Repeat("]", 1e6) }},
	{"a million dotted keys", func() string { return strings.Repeat("a.", 1e6) + "a = 1" }},
	{"500,000 parentheses", func() string {
		nested := strings.Repeat("(", 5e5) + "os_name == 'nt'" + strings.Repeat(")", 5e5)
		return header + `alpha = { version = "*", markers = "` + nested + `" }`
	}},
	{"a 100 MB file", func() string { return strings.Repeat("# comment\n", 1e7) }},
}
