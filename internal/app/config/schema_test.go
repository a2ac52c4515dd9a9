package config

import (
	"encoding/json"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

// schema is the part of JSON Schema that the configuration needs.
type schema struct {
	Schema        string             `json:"$schema,omitempty"`
	Ref           string             `json:"$ref,omitempty"`
	Title         string             `json:"title,omitempty"`
	Description   string             `json:"description,omitempty"`
	Type          string             `json:"type,omitempty"`
	Enum          []string           `json:"enum,omitempty"`
	AnyOf         []schema           `json:"anyOf,omitempty"`
	Minimum       *int               `json:"minimum,omitempty"`
	Items         *schema            `json:"items,omitempty"`
	Properties    map[string]*schema `json:"properties,omitempty"`
	PropertyNames *schema            `json:"propertyNames,omitempty"`
	Additional    json.RawMessage    `json:"additionalProperties,omitempty"`
	Definitions   map[string]*schema `json:"definitions,omitempty"`
}

var details = map[string]schema{
	"extend":           {Description: "The file to inherit settings from, relative to this one."},
	"select":           {Description: "Run only these rules.", Items: &selector},
	"extend-select":    {Description: "Also run these rules.", Items: &selector},
	"ignore":           {Description: "Do not run these rules.", Items: &ruleName},
	"severity":         {Description: "A level for all findings of a rule.", PropertyNames: &ruleName},
	"fail-on":          {Description: "Exit with 1 on findings of this level or above.", Enum: Words(Thresholds)},
	"exclude":          {Description: "Manifests to exclude from a search, in .gitignore syntax."},
	"no-skip":          {Description: "Manifests that a search keeps although they look like templates or test fixtures."},
	"style":            {Description: "The style to normalize ranges to.", Enum: Words(Styles)},
	"update":           {Description: "Defaults for the flags of the update command."},
	"update.strategy":  {Description: "How a constraint is rewritten.", Enum: Words(Strategies)},
	"update.level":     {Description: "The largest step to take.", Enum: Words(Steps)},
	"update.min-age":   {Description: "Take only releases that are at least this many days old.", Minimum: new(int)},
	"update.pinned":    {Description: "Also raise exact pins, and constraints with only an upper bound."},
	"update.split":     {Description: "Split an entry by Python where the newest release needs a newer one."},
	"update.only":      {Description: "Update only these packages."},
	"update.exclude":   {Description: "Do not update these packages."},
	"update.group":     {Description: "Update only these groups and extras."},
	"update.index-url": {Description: "The index to use instead of PyPI."},
}

var (
	ruleName = schema{Ref: "#/definitions/rule"}
	selector = schema{AnyOf: []schema{ruleName, {Enum: []string{rules.SelectAll}}}}
)

var schemaTypes = map[tomltree.Kind]string{
	tomltree.Table:   "object",
	tomltree.Array:   "array",
	tomltree.String:  "string",
	tomltree.Integer: "integer",
	tomltree.Bool:    "boolean",
}

// describe adds the settings to a schema. It also checks that they match the fields of the decoded struct.
func describe(t *testing.T, prefix string, members []setting, decoded reflect.Type, into *schema) {
	into.Properties = map[string]*schema{}
	into.Additional = json.RawMessage("false")
	fields := map[string]reflect.Type{}
	for field := range decoded.Fields() {
		if key := field.Tag.Get("toml"); key != "" {
			fields[key] = field.Type
		}
	}
	for _, member := range members {
		s := details[prefix+member.key]
		if s.Description == "" || fields[member.key] == nil || len(fields) != len(members) {
			t.Fatalf("%s%s has no description, or its table and its struct differ", prefix, member.key)
		}
		s.Type = schemaTypes[member.kind]
		switch {
		case member.members != nil:
			describe(t, member.key+".", member.members, fields[member.key], &s)
		case member.kind == tomltree.Table:
			s.Additional, _ = json.Marshal(schema{Enum: Words(Levels)})
		case member.kind == tomltree.Array && s.Items == nil:
			s.Items = &schema{Type: "string"}
		}
		into.Properties[member.key] = &s
	}
}

func TestSchemaIsCurrent(t *testing.T) {
	root := schema{
		Schema: "http://json-schema.org/draft-07/schema#", Title: "pylint-deps configuration", Type: "object",
		Description: "The table [tool.pylint-deps] of a pyproject.toml, or the top level of a .pylint-deps.toml.",
		Definitions: map[string]*schema{"rule": {Type: "string"}},
	}
	for _, rule := range rules.All() {
		root.Definitions["rule"].Enum = append(root.Definitions["rule"].Enum, rule.Name)
	}
	describe(t, "", settings(), reflect.TypeFor[Config](), &root)
	text, err := json.MarshalIndent(root, "", "  ")
	if err != nil {
		t.Fatal(err)
	}
	testkit.Golden(t, filepath.Join(testkit.Root(), "pylint-deps.schema.json"), string(text)+"\n")
}
