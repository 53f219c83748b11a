package store

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"forthbay/internal/atomicfile"
)

// A template is a journal with one checkpoint, which never changes. Its copies
// share one file through hard links, so each folder is still whole by itself.
const (
	templateFile = "template" // what the machine resets to
	// baseFile is the machine's first template. Its journal leaves out the chunks that are there.
	baseFile    = "base"
	settingFile = "template.name" // the setting that the template was taken for
)

// A Template is a state for machines to start as.
type Template struct {
	*Record
	id templateID
}

type templateID [sha256.Size]byte

// NewTemplate makes a template of a machine's state.
func NewTemplate(r *Record) Template {
	// A machine that only waits gives the same template at any age.
	id := sha256.Sum256(Flatten(r.State, []byte(r.Type), []byte(r.Firmware), r.Scrollback))
	return Template{&Record{Summary: Summary{Type: r.Type, Age: r.Age, Firmware: r.Firmware}, Scrollback: r.Scrollback, State: r.State}, id}
}

func (f Folder) has(name string) bool {
	_, err := os.Lstat(f.path(name))
	return err == nil
}

// HasBase reports whether the machine has ever had a template.
func (f Folder) HasBase() bool { return f.has(baseFile) }

// TemplateSetting returns the setting that [Folder.SetTemplate] was last given.
func (f Folder) TemplateSetting() string {
	name, _ := os.ReadFile(f.path(settingFile)) // most machines have none
	return strings.TrimSpace(string(name))
}

// SetTemplate stores the machine's template. setting, unless it is empty, is the
// name in the configuration that asks for it.
func (f Folder) SetTemplate(t Template, setting string) error {
	const draft = "." + templateFile + ".link"
	if err := f.make(); err != nil {
		return err
	}
	os.Remove(f.path(draft))
	defer os.Remove(f.path(draft))
	if !f.linkTemplate(t, draft) {
		if err := f.replace(draft, t.encode()); err != nil {
			return err
		}
	}
	err := f.write(func() error {
		// The link fails if there is a base, or the disk has no hard links. A machine can do without.
		_ = os.Link(f.path(draft), f.path(baseFile))
		return errors.Join(os.Rename(f.path(draft), f.path(templateFile)), atomicfile.SyncDir(f.dir))
	})
	if err != nil {
		return err
	}
	f.store.templates.Store(t.id, f)
	if setting == "" {
		return nil
	}
	return f.replace(settingFile, []byte(setting+"\n"))
}

// linkTemplate shares the file of the machine that last got the same template, if that is whole.
func (f Folder) linkTemplate(t Template, name string) bool {
	sibling, known := f.store.templates.Load(t.id)
	if !known || os.Link(sibling.(Folder).path(templateFile), f.path(name)) != nil {
		return false
	}
	r, err := f.loadTemplate(name)
	return err == nil && NewTemplate(r).id == t.id
}

func (t Template) encode() []byte {
	j := NewMemoryJournal(Limits{})
	j.AddCheckpoint(Checkpoint{Record: t.Record})
	return j.pending
}

// RemoveTemplate makes the machine reset as others do.
func (f Folder) RemoveTemplate() error {
	for _, name := range []string{templateFile, settingFile} {
		if err := os.Remove(f.path(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// LoadTemplate returns nil if the machine has none.
func (f Folder) LoadTemplate() (*Record, error) {
	if f.dir == "" || !f.has(templateFile) {
		return nil, nil
	}
	r, err := f.loadTemplate(templateFile)
	if err != nil {
		return nil, fmt.Errorf("its template is unreadable (%w); `reset --template` gives it another", err)
	}
	return r, nil
}

func (f Folder) loadTemplate(name string) (*Record, error) {
	j := newJournal(memory{}, Limits{})
	defer j.Close()
	if damage, err := f.loadJournal(name, j); damage != nil || err != nil {
		return nil, errors.Join(damage, err)
	}
	s, err := j.Stretch(0)
	if err = errors.Join(err, s.Unreadable); err != nil {
		return nil, err
	}
	return s.Record, nil
}

// loadBase passes over damage, which shows when a chunk that is needed is missing.
func (f Folder) loadBase(j *Journal) error {
	base := newJournal(memory{}, Limits{})
	if _, err := f.loadJournal(baseFile, base); err != nil || base.file == nil {
		base.Close()
		return err
	}
	j.base = &base.blobs
	return nil
}
