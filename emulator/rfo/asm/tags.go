package asm

import "strings"

// maxScopeName bounds what [Program.Tags] copies for each local tag.
const maxScopeName = 64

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
	t.address, t.defined = len(a.Code), true
	switch name := word.text[1:]; {
	case !local:
		a.scope, a.scopeName = t, name
		a.Tags = append(a.Tags, Tag{Name: name, Address: t.address})
	case len(a.scopeName) <= maxScopeName:
		a.Tags = append(a.Tags, Tag{a.scopeName + "." + name[1:], t.address, true})
	}
	return nil
}

// unknownTag refuses a word, and lists the ones that it could have been.
func (a *assembler) unknownTag(word span) error {
	err := word.unknown("unknown tag")
	for _, t := range a.Tags {
		if _, local, _ := strings.Cut(t.Name, "."); t.Local && strings.HasPrefix(word.text, "&*") {
			err.Tags = append(err.Tags, "&*"+local)
		}
		err.Tags = append(err.Tags, "&"+t.Name)
	}
	return err
}

func (a *assembler) useTag(word span) error {
	t, _, err := a.tagIn(word)
	if err != nil {
		return err
	}
	a.references = append(a.references, reference{at: len(a.Code), word: word, tag: t})
	a.Code = append(a.Code, "x0000"...)
	return nil
}
