package standard

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// defaultSection holds the values that the other sections of a file inherit.
const defaultSection = "DEFAULT"

// pipFileParser reads the INI dialect of Python's configparser. Its errors never quote the file.
type pipFileParser struct {
	options  map[option]project.Setting
	sections map[string]bool
	// current has an empty key until the section has one.
	current option
	// indent is that of the current key. A line that is indented further continues its value.
	indent int
}

func parsePipFile(path, text string) (map[option]project.Setting, error) {
	p := pipFileParser{options: map[option]project.Setting{}, sections: map[string]bool{}}
	for i, line := range strings.Split(strings.TrimPrefix(text, "\uFEFF"), "\n") {
		place := fmt.Sprintf("%s:%d", path, i+1)
		if err := p.line(line, place); err != nil {
			return nil, fmt.Errorf("%s: %w, so pip's settings cannot be read", place, err)
		}
	}
	p.inheritDefaults()
	return p.options, nil
}

func (p *pipFileParser) line(line, place string) error {
	content := strings.TrimSpace(line)
	if content == "" || content[0] == '#' || content[0] == ';' {
		return nil
	}
	indent := strings.Index(line, content)
	if p.current.key != "" && indent > p.indent {
		setting := p.options[p.current]
		setting.Value = strings.TrimSpace(setting.Value + "\n" + content)
		p.options[p.current] = setting
		return nil
	}
	p.indent = indent
	if end := strings.LastIndexByte(content, ']'); content[0] == '[' && end > 1 {
		return p.startSection(content[1:end])
	}
	return p.startOption(content, place)
}

func (p *pipFileParser) startSection(name string) error {
	if p.sections[name] && name != defaultSection {
		return errors.New("this section appears twice")
	}
	p.sections[name] = true
	p.current = option{section: name}
	return nil
}

func (p *pipFileParser) startOption(content, place string) error {
	if p.current.section == "" {
		return errors.New("expected a section such as [global]")
	}
	separator := strings.IndexAny(content, "=:")
	if separator <= 0 {
		return errors.New(`expected "key = value"`)
	}
	key := strings.ToLower(strings.TrimSpace(content[:separator]))
	key = strings.TrimPrefix(strings.ReplaceAll(key, "_", "-"), "--")
	// "index-url https://…" would otherwise be an unknown key, and the public index would be used.
	if strings.ContainsAny(key, " \t") {
		return errors.New(`expected "key = value"`)
	}
	p.current.key = key
	p.options[p.current] = project.Setting{Value: strings.TrimSpace(content[separator+1:]), Place: place + ": " + key}
	return nil
}

func (p *pipFileParser) inheritDefaults() {
	for inherited, setting := range p.options {
		if inherited.section != defaultSection {
			continue
		}
		for section := range p.sections {
			own := option{section: section, key: inherited.key}
			if _, isSet := p.options[own]; !isSet {
				p.options[own] = setting
			}
		}
	}
}
