package main

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

//go:embed typical.toml
var typical string

const header = "[tool.poetry.dependencies]\npython = \">=3.9\"\n"

func repeat(count int, separator string, item func(i int) string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = item(i)
	}
	return strings.Join(items, separator)
}

func dependencies(count int) string {
	return header + repeat(count, "\n", func(i int) string { return fmt.Sprintf(`p%d = ">=1.%d,<2"`, i, i) })
}

func array(count int, entry func(i int) string) string {
	return header + "alpha = [\n" + repeat(count, ",\n", entry) + "\n]\n"
}

func disjointArray(count int) string {
	return array(count, func(i int) string {
		return fmt.Sprintf(`{ version = "^%d", python = ">=3.9.%d,<3.9.%d" }`, i+1, i, i+1)
	})
}

func overlappingArray(count int) string {
	return array(count, func(i int) string { return fmt.Sprintf(`{ version = ">=1.%d", python = ">=3.9.%d" }`, i, i) })
}

func write(path, text string) string {
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, []byte(text), 0o644))
	return path
}

// tree makes so many typical manifests, each with a name and versions of its own.
func tree(dir string, count int) string {
	for i := range count {
		text := strings.NewReplacer(`"demo"`, fmt.Sprintf(`"demo%d"`, i), `.7"`, fmt.Sprintf(`.%d"`, i)).Replace(typical)
		write(filepath.Join(dir, fmt.Sprint(i/100), fmt.Sprint(i), "pyproject.toml"), text)
	}
	return dir
}
