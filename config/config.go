// Package config reads and validates the daemon's settings.
// docs/configuration.md describes every key.
package config

import (
	"crypto/tls"
	"net/netip"
	"os"
	"path/filepath"
)

// A Config is the daemon's whole set-up. Nothing changes one after [Load].
type Config struct {
	File string `toml:"-"` // where it was read from; empty if there is no file

	State string `toml:"state"`
	// Listening addresses, or [Off].
	SSH    string `toml:"ssh"`
	Telnet string `toml:"telnet"`
	HTTP   string `toml:"http"`
	// HTTPHosts are further names under which the HTTP listener is reached.
	HTTPHosts []string `toml:"http_hosts"`
	// URL is where browsers reach that listener, with no final slash, or empty.
	URL            string   `toml:"url"`
	TrustedProxies []string `toml:"trusted_proxies"`
	TLSCert        string   `toml:"tls_cert"`
	TLSKey         string   `toml:"tls_key"`
	// Certificate is what those two files hold, or nil for plain HTTP.
	Certificate *tls.Certificate `toml:"-"`

	LogLevel  string `toml:"log_level"`
	LogFormat string `toml:"log_format"`

	AllowAnonymous bool `toml:"allow_anonymous"`
	// AnonymousRoles is empty if a client has to prove who it is.
	AnonymousRoles Roles           `toml:"anonymous_roles"`
	Users          map[string]User `toml:"users"`

	Limits Limits `toml:"limits"`
	// Defaults are the settings of machines that are not in Machines.
	Defaults Machine            `toml:"defaults"`
	Machines map[string]Machine `toml:"machines"`

	open      bool      // see Open
	roles     []located // where each role is given
	proxies   []netip.Prefix
	overrides Overrides // that it was loaded with
}

// Open reports whether everyone is an admin only because the file names
// neither users nor anonymous roles.
func (c *Config) Open() bool { return c.open }

// Default returns the settings that hold before any file is read. It has no
// machines and no roles.
func Default() *Config {
	return &Config{
		State:     inHome("XDG_STATE_HOME", ".local/state", "forthbay"),
		SSH:       "127.0.0.1:2222",
		Telnet:    "127.0.0.1:2323",
		HTTP:      "127.0.0.1:2280",
		LogLevel:  "info",
		LogFormat: "text",
		Limits:    defaultLimits(),
		Defaults:  Machine{UnattendedCPU: 0.1, ConsoleLogSize: 10 << 20, MenuKey: ctrl('T')},
	}
}

// inHome returns a path by the XDG rules, or "" if there is no home folder.
func inHome(variable, fallback, name string) string {
	if base := os.Getenv(variable); filepath.IsAbs(base) {
		return filepath.Join(base, name)
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, fallback, name)
}
