package config

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/catalog"
	"forthbay/internal/lazy"
	"forthbay/internal/text"
)

// ControlName is the SSH login that takes control commands.
const ControlName = "ctl"

// A Machine holds one machine's settings.
type Machine struct {
	Type                 string    `toml:"type"`
	Template             string    `toml:"template"` // the name of a machine
	PTY                  bool      `toml:"pty"`
	Binary               bool      `toml:"binary"`
	Terminal             string    `toml:"terminal"`
	MenuKey              Key       `toml:"menu_key"`
	Clock                Frequency `toml:"clock"`          // zero is flat out
	UnattendedCPU        float64   `toml:"unattended_cpu"` // share of a core
	ConsoleLog           bool      `toml:"console_log"`
	ConsoleLogSize       Size      `toml:"console_log_size"`
	ConsoleLogTimestamps bool      `toml:"console_log_timestamps"`
	BootFiles            []string  `toml:"boot_files"`
	ROMFile              string    `toml:"rom"`
	Strict               bool      `toml:"strict"`
	Standard             bool      `toml:"standard"`
	Keys                 string    `toml:"keys"`

	Boot [][]byte `toml:"-"` // what BootFiles hold
	ROM  []byte   `toml:"-"` // what ROMFile holds

	// These are the [emulator.Options] of the same names, for a throw-away machine.
	Quiet bool                                                                    `toml:"-"`
	Fetch func(drive byte, name string) (spelling string, data []byte, err error) `toml:"-"`
}

var validName = lazy.Regexp(`^[A-Za-z0-9][A-Za-z0-9._-]{0,62}$`)

// CheckName returns why a machine, user or snapshot cannot have this name.
// A name that passes is safe as a file name, in a URL and on a terminal.
func CheckName(name string) error {
	if !validName().MatchString(name) {
		return fmt.Errorf("%.80q is not a valid name: use up to 63 letters, digits, dots, dashes and underscores, "+
			"starting with a letter or digit", name)
	}
	return nil
}

// CheckMachineName is [CheckName] for machines.
func CheckMachineName(name string) error {
	if name == ControlName {
		return fmt.Errorf("the name %s is kept for control commands", name)
	}
	return CheckName(name)
}

// Settings returns the settings of a machine, named in the file or not.
func (c *Config) Settings(name, machineType string) Machine {
	m, ok := c.Machines[name]
	if !ok {
		m = c.Defaults
		m.Type = machineType
	}
	return m
}

func (c *Config) loadMachines(d *document) {
	for _, key := range []string{"type", "rom", "template"} {
		if d.has("defaults", key) {
			d.fail(errors.New("can be set only for a single machine"), "defaults", key)
		}
	}
	c.Defaults.load(d, "defaults")

	if !d.has("machines") {
		c.Machines = map[string]Machine{}
		for _, t := range catalog.Types() {
			c.Machines[t.Name] = c.Settings(t.Name, t.Name)
		}
		return
	}
	if len(c.Machines) > c.Limits.Machines {
		d.fail(fmt.Errorf("is less than the %d machines in this file", len(c.Machines)), "limits", "machines")
	}
	folded := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(c.Machines)) {
		if err := CheckMachineName(name); err != nil {
			d.fail(err, "machines", name)
		} else if twin := folded[strings.ToLower(name)]; twin != "" {
			d.fail(fmt.Errorf("differs from %s only in case, which some disks ignore", twin), "machines", name)
		}
		folded[strings.ToLower(name)] = name

		m := c.Machines[name]
		m.inherit(d, name, c.Defaults)
		m.load(d, "machines", name)
		if m.Template != "" {
			c.adoptTemplate(d, name, &m)
		} else if !d.has("machines", name, "type") {
			m.Type = name
		}
		m.loadType(d, name)
		c.Machines[name] = m
	}
}

// inherit fills in each setting that the machine's table leaves out.
func (m *Machine) inherit(d *document, name string, defaults Machine) {
	for field, value := range reflect.ValueOf(m).Elem().Fields() {
		if !d.has("machines", name, field.Tag.Get("toml")) {
			value.Set(reflect.ValueOf(defaults).FieldByIndex(field.Index))
		}
	}
}

// load checks the settings that stand in the given table, and reads their files.
func (m *Machine) load(d *document, table ...string) {
	check := func(setting string, test func() error) {
		if key := append(slices.Clip(table), setting); d.has(key...) {
			if err := test(); err != nil {
				d.fail(err, key...)
			}
		}
	}
	check("terminal", func() error {
		return require(slices.Contains([]string{"", "vt52", "adm3a"}, m.Terminal), `must be "vt52", "adm3a" or ""`)
	})
	check("keys", func() error { return require(m.Keys == "" || m.Keys == "wordstar", `must be "wordstar" or ""`) })
	check("unattended_cpu", func() error {
		return require(m.UnattendedCPU >= 0.001 && m.UnattendedCPU <= 1, "must be a share of one core, from 0.001 to 1")
	})
	check("console_log_size", func() error { return require(m.ConsoleLogSize > 0, "must be more than zero") })
	check("boot_files", func() error {
		m.Boot = nil
		for _, path := range m.BootFiles {
			if err := m.AddBootFile(d.resolve(path)); err != nil {
				d.fail(err, append(slices.Clip(table), "boot_files")...)
			}
		}
		return nil
	})
}

func require(ok bool, otherwise string) error {
	if !ok {
		return errors.New(otherwise)
	}
	return nil
}

// AddBootFile reads a file that a new machine is to have typed in.
func (m *Machine) AddBootFile(path string) error {
	read := text.ReadKeys
	if m.Binary {
		read = os.ReadFile
	}
	data, err := read(path)
	if err == nil {
		m.Boot = append(slices.Clip(m.Boot), data)
	}
	return err
}

func (m *Machine) loadType(d *document, name string) {
	_, err := catalog.Find(m.Type)
	switch {
	case m.Template != "" && !d.has("machines", name, "type"): // any mistake is the template's
	case err != nil && !d.has("machines", name, "type"):
		d.fail(fmt.Errorf("is missing, and %w", err), "machines", name, "type")
	case err != nil:
		d.fail(err, "machines", name, "type")
	case m.ROMFile != "":
		if err := m.LoadROM(d.resolve(m.ROMFile)); err != nil {
			d.fail(err, "machines", name, "rom")
		}
	}
}

// LoadROM reads the ROM that a new machine is to boot.
func (m *Machine) LoadROM(path string) error {
	t, err := catalog.Find(m.Type)
	if err != nil {
		return err
	}
	if !t.BootsROM {
		return fmt.Errorf("a machine of type %s has no ROM to replace", t.Name)
	}
	if m.ROM, err = os.ReadFile(path); err != nil {
		return err
	}
	if len(m.ROM) == 0 {
		return fmt.Errorf("%s: the ROM is empty", path)
	}
	if _, err := t.New(emulator.Options{ROM: m.ROM}); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
