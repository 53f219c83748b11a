package config

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// A document is a TOML file that knows the line of each key, and collects the
// mistakes found in it.
type document struct {
	path     string
	source   []byte
	keys     []located
	table    []string // the one in which the parser stopped
	lines    map[string]int
	mistakes []mistake
	unread   [][]string // the keys of the settings that could not be decoded
}

type located struct {
	key  []string
	line int
}

type mistake struct {
	located
	why error
}

func newDocument(path string, source []byte) *document {
	d := &document{path: path, source: source, lines: map[string]int{}}
	var parser unstable.Parser
	parser.Reset(source)
	// A syntax error ends this early; decode reports it.
	for parser.NextExpression() {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			d.index(&parser, d.table, node)
		} else {
			d.table = d.index(&parser, nil, node)
		}
	}
	return d
}

// index records the keys that node defines below key, and returns its own.
func (d *document) index(parser *unstable.Parser, key []string, node *unstable.Node) []string {
	line := 0
	for part := node.Key(); part.Next(); {
		key = append(slices.Clip(key), string(part.Node().Data))
		line = parser.Shape(part.Node().Raw).Start.Line
		if !d.has(key...) {
			d.lines[keyID(key)] = line
		}
	}
	d.keys = append(d.keys, located{key, line})
	if node.Kind != unstable.KeyValue {
		return key
	}
	switch value := node.Value(); value.Kind {
	case unstable.InlineTable:
		for child := value.Children(); child.Next(); {
			d.index(parser, key, child.Node())
		}
	case unstable.Integer, unstable.Float, unstable.Bool:
		// The decoder would take `stall = 30` for 30 nanoseconds without asking
		// the setting's type, and refuse `stall = 1.5` without saying where.
		if setting, ok := reflect.TypeAssert[encoding.TextUnmarshaler](reflect.New(typeAt(key))); ok {
			if err := setting.UnmarshalText(value.Data); err != nil {
				d.fail(err, key...)
			}
		}
	}
	return key
}

// typeAt returns the type of a setting, or of the last table on the way to it.
func typeAt(key []string) reflect.Type {
	t := reflect.TypeFor[Config]()
	for _, name := range key {
		switch t.Kind() {
		case reflect.Map:
			t = t.Elem()
		case reflect.Struct:
			field, found := t.FieldByNameFunc(func(goName string) bool {
				field, _ := t.FieldByName(goName)
				return name != "-" && field.IsExported() && strings.EqualFold(field.Tag.Get("toml"), name)
			})
			if !found {
				return t
			}
			t = field.Type
		}
	}
	return t
}

// keyID ignores case, as the decoder does for the names of settings.
func keyID(key []string) string { return strings.ToLower(strings.Join(key, "\x00")) }

func (d *document) has(key ...string) bool { return d.lines[keyID(key)] != 0 }

// forget makes messages about a key stop pointing into the file.
func (d *document) forget(key ...string) { delete(d.lines, keyID(key)) }

// find returns the line of key, or of the nearest table around it.
func (d *document) find(key []string) located {
	line := 0
	for n := len(key); n > 0 && line == 0; n-- {
		line = d.lines[keyID(key[:n])]
	}
	return located{key, line}
}

// fail records a mistake at key, unless it may only follow from a setting that
// could not be read.
func (d *document) fail(why error, key ...string) {
	if !slices.ContainsFunc(d.unread, func(unread []string) bool { return explains(unread, key) }) {
		d.mistakes = append(d.mistakes, mistake{d.find(key), why})
	}
}

// explains reports whether one key is the other, or lies in the other's table.
func explains(a, b []string) bool {
	n := min(len(a), len(b))
	return n > 0 && keyID(a[:n]) == keyID(b[:n])
}

func (m mistake) in(path string) error {
	err := m.why
	if len(m.key) > 0 {
		err = fmt.Errorf("%s: %w", strings.Join(m.key, "."), err)
	}
	if m.line > 0 {
		err = fmt.Errorf("%s: line %d: %w", path, m.line, err)
	}
	return err
}

func (d *document) err() error {
	slices.SortStableFunc(d.mistakes, func(a, b mistake) int {
		return cmp.Or(a.line-b.line, slices.Compare(a.key, b.key))
	})
	var all []error
	for _, m := range d.mistakes {
		all = append(all, m.in(d.path))
	}
	return errors.Join(all...)
}

// resolve returns what a path that is written in the file refers to.
func (d *document) resolve(path string) string {
	if path = expandHome(path); path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(d.path), path)
}

// expandHome also serves flags, since a shell leaves the ~ in --admin=~/key.pub alone.
func expandHome(path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}
