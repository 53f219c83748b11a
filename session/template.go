package session

import (
	"context"
	"fmt"

	"forthbay/config"
	"forthbay/session/internal/store"
)

// A Template is a machine as it was at one moment, for others to start as and
// reset to. It does not follow what later happens to that machine.
type Template struct{ stored store.Template }

// Type returns the name of the template's type.
func (t *Template) Type() string { return t.stored.Type }

// AsTemplate returns the machine as it is now, once it has booted.
func (m *Machine) AsTemplate(ctx context.Context) (*Template, error) {
	if err := m.audience.AwaitBoot(ctx); err != nil {
		return nil, err
	}
	record, err := m.capture()
	if err != nil {
		return nil, err
	}
	return &Template{store.NewTemplate(record)}, nil
}

// Template returns what the machine resets to, or nil if that is a new machine.
func (m *Machine) Template() (*Template, error) {
	record, err := m.folder.LoadTemplate()
	if record == nil {
		return nil, err
	}
	return &Template{store.NewTemplate(record)}, nil
}

// SetTemplate changes what the machine resets to.
func (m *Machine) SetTemplate(t *Template) error { return m.setTemplate(t, "") }

func (m *Machine) setTemplate(t *Template, setting string) error {
	if t.Type() != m.Type() {
		return fmt.Errorf("the template is of type %s, and %s is of type %s", t.Type(), m.Name(), m.Type())
	}
	return m.keeper.WriteFolder(func(f store.Folder) error { return f.SetTemplate(t.stored, setting) })
}

// A Plan says what a machine is to be made of.
type Plan struct {
	Type     string // unless there is a template
	Template *Template
	// Transcribed gives it a console log whatever its settings say, so that its [Work] has a whole transcript.
	Transcribed bool
}

// layOut writes what a machine has to find in its folder when it first wakes.
func (p Plan) layOut(folder store.Folder) error {
	if p.Transcribed {
		if err := folder.MarkTranscribed(); err != nil {
			return err
		}
	}
	if p.Template == nil {
		return nil
	}
	return folder.SetTemplate(p.Template.stored, "")
}

// wantsTemplate reports whether the setting names a machine of which m has no copy yet.
func (m *Machine) wantsTemplate(cfg *config.Config) bool {
	source := cfg.Machines[m.Name()].Template
	return source != "" && source != m.folder.TemplateSetting()
}

// checkTemplate returns why a configured machine cannot get the copy that it needs.
func checkTemplate(settings config.Machine, folder store.Folder, types map[string]string) error {
	switch source := settings.Template; {
	case source == "" || source == folder.TemplateSetting():
		return nil
	case types[source] == "":
		return fmt.Errorf("there is no machine %s to be its template", source)
	case types[source] != settings.Type:
		return fmt.Errorf("it is of type %s, and its template %s of type %s", settings.Type, source, types[source])
	}
	return nil
}

// takeTemplates follows the template setting of the configured machines, which
// have started. Each source is copied once, after it has got its own template.
func takeTemplates(cfg *config.Config, machines roster) {
	taken := map[string]*Template{}
	var follow func(m *Machine) error
	follow = func(m *Machine) (err error) {
		source := cfg.Machines[m.Name()].Template
		if source == "" && m.folder.TemplateSetting() != "" {
			return m.keeper.WriteFolder(store.Folder.RemoveTemplate)
		} else if !m.wantsTemplate(cfg) {
			return nil
		}
		if taken[source] == nil {
			if err := follow(machines.get(source)); err != nil {
				return err
			}
			if taken[source], err = machines.get(source).AsTemplate(context.Background()); err != nil {
				return err
			}
		}
		if err := m.setTemplate(taken[source], source); err != nil {
			return err
		}
		return m.door.Do(func() {}) // a new machine has waited for this to start
	}
	for name := range cfg.Machines {
		if m := machines.get(name); m != nil {
			if err := follow(m); err != nil {
				m.profile.Log.Error("cannot follow the template setting; a reload tries again", "error", err)
			}
		}
	}
}
