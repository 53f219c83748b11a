package config

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
)

// decode fills in c. The decoder stops at the first setting that it cannot read,
// so each such setting is blanked out and the file is read again. If a mistake
// leaves the rest of the file in doubt, the document is not complete.
func decode(c *Config, source []byte) (d *document, complete bool) {
	var found []mistake
	for start := *c; ; *c = start {
		d = newDocument(c.File, source)
		unknown, stop := d.decodeOnce(c)
		if stop != nil {
			found = append(found, *stop)
			if source = d.without(stop.line); source != nil {
				continue
			}
		}
		d.mistakes = append(found, unknown...)
		for _, m := range d.mistakes {
			d.unread = append(d.unread, m.key)
		}
		return d, stop == nil
	}
}

// decodeOnce puts the decoder's complaints in a user's terms.
func (d *document) decodeOnce(c *Config) (unknown []mistake, stop *mistake) {
	if len(d.mistakes) > 0 { // index has found it
		return nil, &d.mistakes[0]
	}
	err := toml.NewDecoder(bytes.NewReader(d.source)).DisallowUnknownFields().Decode(c)
	if missing, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		for _, e := range missing.Errors {
			at := d.locate(&e)
			unknown = append(unknown, mistake{at, unknownSetting(at.key)})
		}
	} else if e, ok := errors.AsType[*toml.DecodeError](err); ok {
		at := d.locate(e)
		stop = &mistake{at, errors.New(reword(e, at.key, d.line(at.line)))}
	} else if err != nil {
		stop = &mistake{why: fmt.Errorf("%s: %w", d.path, err)}
	}
	return unknown, stop
}

// without returns the source with a line emptied. It returns nil for a line on
// which others depend: a table's heading, or a part of a longer value.
func (d *document) without(number int) []byte {
	if number == 0 {
		return nil
	}
	line := strings.TrimSpace(d.line(number))
	opened := strings.Count(line, "[") + strings.Count(line, "{") - strings.Count(line, "]") - strings.Count(line, "}")
	if line == "" || line[0] == '[' || opened != 0 || strings.Contains(line, `"""`) || strings.Contains(line, "'''") {
		return nil
	}
	lines := strings.Split(string(d.source), "\n")
	lines[min(number, len(lines))-1] = ""
	return []byte(strings.Join(lines, "\n"))
}

func (d *document) line(number int) string {
	lines := strings.Split(string(d.source), "\n")
	return lines[min(number, len(lines))-1]
}

// locate names the key that the decoder stopped in, as far as that is known.
func (d *document) locate(e *toml.DecodeError) located {
	line, _ := e.Position()
	if key := e.Key(); len(key) > 0 {
		return located{key, line}
	}
	if at := slices.IndexFunc(d.keys, func(k located) bool { return k.line == line }); at >= 0 {
		return d.keys[at]
	}
	if name, _, ok := strings.Cut(d.line(line), "="); ok {
		return located{append(slices.Clip(d.table), strings.TrimSpace(name)), line}
	}
	return located{nil, line}
}

// settingsOf returns the keys that a table of type t takes.
func settingsOf(t reflect.Type) (names []string) {
	if t.Kind() != reflect.Struct {
		return nil
	}
	for field := range t.Fields() {
		if name := field.Tag.Get("toml"); name != "-" && name != "" {
			names = append(names, name)
		}
	}
	return names
}

func unknownSetting(key []string) error {
	const none = "there is no such setting"
	if len(key) > 1 && slices.Contains(settingsOf(typeAt(nil)), key[len(key)-1]) {
		return errors.New(none + " in this table; it belongs at the top of the file, above the first [table]")
	}
	return fmt.Errorf("%s; the choices are %s", none, strings.Join(settingsOf(typeAt(key)), ", "))
}

var typeMismatch = regexp.MustCompile(`^cannot (?:decode TOML|store an?) (.+?) (?:into|in a) `)

// reword replaces messages that speak of Go types or of single bytes.
func reword(e *toml.DecodeError, key []string, line string) string {
	message := strings.TrimPrefix(e.Error(), "toml: ")
	switch mismatch := typeMismatch.FindStringSubmatch(message); {
	case mismatch != nil:
		return fmt.Sprintf("must be %s, not a TOML %s", describe(typeAt(key)), mismatch[1])
	case !utf8.ValidString(line):
		return "this is not UTF-8; save the file in that encoding"
	case strings.Contains(message, "U+00E2") && strings.ContainsAny(line, "“”‘’"):
		return `typographic quotes do not count; write plain " ones`
	case strings.HasSuffix(message, "at start of value"):
		return "a value is text in quotes, a number, true or false"
	case strings.HasSuffix(message, "'*'"):
		return `a pattern needs quotes, as in "*" = "view"`
	case strings.Contains(message, "escape"):
		return message + `; inside "..." write \\ for a backslash`
	}
	return message
}

// describe says how a setting of type t is written.
func describe(t reflect.Type) string {
	switch t {
	case reflect.TypeFor[bool]():
		return "true or false"
	case reflect.TypeFor[int]():
		return "a whole number"
	case reflect.TypeFor[float64]():
		return "a number"
	case reflect.TypeFor[[]string]():
		return `a list such as ["a", "b"]`
	case reflect.TypeFor[Roles]():
		return `a table such as { "*" = "view" }`
	case reflect.TypeFor[Role]():
		return `a role (a name with a dot needs quotes)`
	case reflect.TypeFor[map[string]Machine]():
		return "a table such as [machines.NAME]"
	case reflect.TypeFor[map[string]User]():
		return "a table such as [users.NAME]"
	}
	if t.Kind() == reflect.Struct {
		return "a table of settings"
	}
	return "text in quotes"
}
