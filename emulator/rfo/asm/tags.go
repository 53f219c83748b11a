package asm

import "strings"

// A tag is a named address.
type tag struct {
	address int
	defined bool
}

// A tagName is the last part of a dotted name, and the tag that the parts
// before it name. Spelling full names out instead would copy the global tag
// for each local one, which takes gigabytes for a large paste.
type tagName struct {
	parent *tag // nil for the first part
	part   string
}

// tagBelow returns the tag parent.name, which need not be defined yet.
func (a *assembler) tagBelow(parent *tag, name string) *tag {
	for part := range strings.SplitSeq(name, ".") {
		key := tagName{parent, part}
		if a.tags[key] == nil {
			a.tags[key] = new(tag)
		}
		parent = a.tags[key]
	}
	return parent
}

// tagIn returns the tag that a word defines or uses.
func (a *assembler) tagIn(word span) (t *tag, local bool, err error) {
	name, local := strings.CutPrefix(word.text[1:], "*")
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return !visible(r) }) {
		return nil, false, word.blame("bad tag")
	}
	if local {
		return a.tagBelow(a.scope, name), true, nil
	}
	return a.tagBelow(nil, name), false, nil
}

func (a *assembler) defineTag(word span) error {
	t, local, err := a.tagIn(word)
	if err != nil {
		return err
	}
	if t.defined {
		return word.blame("duplicate tag")
	}
	t.address, t.defined = len(a.code), true
	if !local {
		a.scope = t
	}
	return nil
}

func (a *assembler) useTag(word span) error {
	t, _, err := a.tagIn(word)
	if err != nil {
		return err
	}
	a.references = append(a.references, reference{at: len(a.code), word: word, tag: t})
	a.code = append(a.code, "x0000"...)
	return nil
}
