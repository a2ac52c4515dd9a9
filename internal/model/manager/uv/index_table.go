package uv

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// index is one [[tool.uv.index]].
type index struct {
	table *tomltree.Node
	// name is "" if it has none.
	name, url             string
	isExplicit, isDefault bool
}

var indexKeys = []string{
	"name", "url", "explicit", "default", "format", "publish-url", "authenticate",
	"ignore-error-codes", "cache-control", "hash-algorithm", "exclude-newer",
}

func (c *config) readIndexes() {
	for _, key := range [...]string{"index-url", "extra-index-url", "find-links", "publish-url", "check-url"} {
		for _, n := range slices.Concat(oneOrMany(c.table.Get(key)), oneOrMany(c.table.Get("pip", key))) {
			c.addresses = append(c.addresses, project.Address{Text: textOf(n), Owner: "a package from " + key})
		}
	}
	tables := c.table.Get("index")
	if !c.expect(tables, tomltree.Array, project.SourceSettings) {
		return
	}
	byName := map[string]*index{}
	var defaultIndex *index
	for table := range tables.Children() {
		if !c.expect(table, tomltree.Table, project.SourceSettings) {
			continue
		}
		x := c.readIndex(table)
		if earlier := byName[x.name]; earlier != nil && x.name != "" {
			c.rejectRepeat(x, earlier, "name", fmt.Sprintf("the index %s is declared twice", redact.Quote(x.name)))
		}
		if x.isDefault && defaultIndex != nil {
			c.rejectRepeat(x, defaultIndex, "default", "two indexes have default = true")
		} else if x.isDefault {
			defaultIndex = x
		}
		byName[x.name] = cmp.Or(byName[x.name], x)
		c.indexes = append(c.indexes, x)
	}
}

func (c *config) rejectRepeat(x, earlier *index, key, message string) {
	c.faults.add(project.SourceSettings, project.Objection{
		At: x.table.Get(key).Span, Weight: project.Fatal,
		Message: message + ", which uv rejects",
		Help:    "change or remove one of the two",
		Related: remark(earlier.table.Get(key).Span, "the first one"),
	})
}

func (c *config) readIndex(table *tomltree.Node) *index {
	x := &index{
		table:      table,
		name:       table.Get("name").String(),
		url:        table.Get("url").String(),
		isExplicit: isTrue(table.Get("explicit")),
		isDefault:  isTrue(table.Get("default")),
	}
	c.addresses = append(c.addresses, project.Address{Text: textOf(table.Get("url")), Owner: x.String()})
	for n := range table.Children() {
		c.checkIndexKey(n)
	}
	isForbidden := func(r rune) bool { return r > 0x7f || !pkgname.IsNameByte(byte(r)) }
	switch {
	case table.Get("url") == nil:
		c.faults.reject(project.SourceSettings, spanOf(table), x.String()+" has no url", `add url = "https://…/simple"`)
	case x.isExplicit && table.Get("name") == nil:
		c.faults.reject(project.SourceSettings, spanOf(table),
			"an explicit index needs a name, because only a source can choose it", `add name = "…"`)
	case strings.ContainsFunc(x.name, isForbidden):
		c.faults.reject(project.SourceSettings, table.Get("name").Span,
			redact.Quote(x.name)+" is not a valid name for an index", `use only letters, digits, "-", "_" and "."`)
	}
	return x
}

func (c *config) checkIndexKey(n *tomltree.Node) {
	var reason, help string
	switch n.Key {
	case "name", "url", "publish-url":
		c.expect(n, tomltree.String, project.SourceSettings)
	case "explicit", "default":
		c.expect(n, tomltree.Bool, project.SourceSettings)
	case "authenticate":
		reason, help = whyNotOneOf(n, "auto", "always", "never")
	case "format":
		reason, help = whyNotOneOf(n, "simple", "flat")
	case "exclude-newer":
		reason, help = whyNotCutoff(n)
	}
	if reason != "" {
		c.faults.reject(project.SourceSettings, spanOf(n), reason, help)
	}
	if !slices.Contains(indexKeys, n.Key) {
		objection := unknownKey(c, n, indexKeys)
		objection.Message = fmt.Sprintf("uv ignores the key %s of an index", redact.Quote(n.Key))
		if n.Key == "priority" {
			objection.Weight = project.Mild
			objection.Help = "uv searches indexes in written order; explicit = true or default = true changes that"
		}
		c.faults.add(project.IgnoredSettings, objection)
	}
}

// String names the index in a sentence.
func (x *index) String() string {
	if x.name == "" {
		return "an index"
	}
	return "the index " + x.name
}

// indexNamed returns the index that a source of this manifest means by a name, or nil. The case must match.
func (c *config) indexNamed(name string) *index {
	if i := slices.IndexFunc(c.indexes, func(x *index) bool { return x.name == name }); i >= 0 {
		return c.indexes[i]
	}
	return nil
}
