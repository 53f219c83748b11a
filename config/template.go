package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// adoptTemplate gives a machine the type of its template. It is called before
// the machines' types are filled in.
func (c *Config) adoptTemplate(d *document, name string, m *Machine) {
	fail := func(err error) { d.fail(err, "machines", name, "template") }
	for _, key := range []string{"boot_files", "rom"} {
		if d.has("machines", name, key) {
			d.fail(errors.New("has no effect beside template, since a copy does not boot; give it to the template"), "machines", name, key)
		}
	}
	chain := []string{name}
	for source := m.Template; source != ""; source = c.Machines[source].Template {
		if slices.Contains(chain, source) {
			fail(fmt.Errorf("goes round in a circle: %s", strings.Join(append(chain, source), ", ")))
			return
		}
		chain = append(chain, source)
	}
	var sourceType string
	for _, source := range slices.Backward(chain[1:]) {
		if settings, configured := c.Machines[source]; configured && settings.Template == "" {
			sourceType = cmp.Or(settings.Type, source)
		} else {
			sourceType = cmp.Or(sourceType, settings.Type)
		}
	}
	switch m.Type = cmp.Or(m.Type, sourceType); {
	case CheckMachineName(m.Template) != nil:
		fail(CheckMachineName(m.Template))
	case m.Type == "":
		fail(fmt.Errorf("there is no machine %s in this file; if `ctl create` has made it, set type too", m.Template))
	case sourceType != "" && m.Type != sourceType:
		fail(fmt.Errorf("%s is of type %s, and this machine of type %s", m.Template, sourceType, m.Type))
	}
}
