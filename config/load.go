package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"forthbay/internal/text"
)

// Overrides are settings that beat the file. A zero field overrides nothing.
type Overrides struct {
	File                string // must exist, unlike the default one
	State               string
	SSH, Telnet, HTTP   string
	AllowAnonymous      *bool
	Admin               string // a file of public keys, whose owner is an admin of everything
	URL                 string
	TLSCert, TLSKey     string
	LogLevel, LogFormat string
}

// Load reads the configuration and the files that it names. The error lists
// each mistake with its line and key.
func Load(o Overrides) (*Config, error) {
	c := Default()
	c.File = cmp.Or(expandHome(o.File), inHome("XDG_CONFIG_HOME", ".config", "forthbay/forthbay.toml"))
	source, err := text.ReadFile(c.File)
	if o.File == "" && errors.Is(err, fs.ErrNotExist) {
		c.File = ""
	} else if err != nil {
		return nil, fmt.Errorf("cannot read the configuration: %w", err)
	}
	d, complete := decode(c, source)
	if !complete {
		return nil, d.err()
	}

	if d.has("state") {
		c.State = d.resolve(c.State)
	}
	c.TLSCert, c.TLSKey = d.resolve(c.TLSCert), d.resolve(c.TLSKey)
	c.override(d, o)
	if c.State == "" && d.has("state") {
		d.fail(errors.New("must not be empty; leave it out for the default"), "state")
	} else if c.State == "" {
		d.fail(errors.New("no folder is given, and there is no home folder to default to; use --state"), "state")
	}
	c.loadLimits(d)
	c.loadUsers(d)
	c.checkListeners(d)
	c.loadHTTP(d)
	c.checkLog(d)
	c.loadMachines(d)
	if d.err() != nil {
		return nil, d.err()
	}
	return c, nil
}

// Reread is [Load] again, with the same overrides.
func (c *Config) Reread() (*Config, error) {
	o := c.overrides
	o.File = c.File // a file that goes missing must not be reread as "no users, open to all"
	return Load(o)
}

func (c *Config) override(d *document, o Overrides) {
	o.File = "" // that is in c.File
	c.overrides = o
	set := func(key string, setting *string, value string) {
		if value != "" {
			*setting = value
			d.forget(key)
		}
	}
	set("state", &c.State, o.State)
	set("ssh", &c.SSH, o.SSH)
	set("telnet", &c.Telnet, o.Telnet)
	set("http", &c.HTTP, o.HTTP)
	set("url", &c.URL, o.URL)
	set("tls_cert", &c.TLSCert, expandHome(o.TLSCert))
	set("tls_key", &c.TLSKey, expandHome(o.TLSKey))
	set("log_level", &c.LogLevel, o.LogLevel)
	set("log_format", &c.LogFormat, o.LogFormat)
	c.LogLevel, c.LogFormat = strings.ToLower(c.LogLevel), strings.ToLower(c.LogFormat) // the log itself says WARN
	if o.AllowAnonymous != nil {
		c.AllowAnonymous = *o.AllowAnonymous
	}
}
