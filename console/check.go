package console

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"forthbay/config"
	"forthbay/session"
)

// A stance is what a running daemon holds a new configuration to. The daemon
// keeps it in a locked file in the state folder, where [Check] finds it.
type stance struct {
	Addresses []string          `json:"addresses"`
	Open      bool              `json:"open"`
	Types     map[string]string `json:"types"` // of the configured machines
}

func stanceOf(cfg *config.Config) stance {
	types := map[string]string{}
	for name, m := range cfg.Machines {
		types[name] = m.Type
	}
	return stance{[]string{cfg.SSH, cfg.Telnet, cfg.HTTP}, cfg.Open(), types}
}

// admits returns why a reload must refuse next.
func (s stance) admits(next *config.Config) error {
	var reasons []error
	if next.Open() && !s.Open {
		reasons = append(reasons, errors.New("the file names no users, so a reload would make everyone an admin; "+
			"set anonymous_roles to say what they may do ({} for nothing), or restart the daemon"))
	}
	for _, address := range s.Addresses {
		if err := next.CheckAddress(address); err != nil {
			reasons = append(reasons, fmt.Errorf("the daemon keeps its addresses until it restarts, and %w", err))
		}
	}
	return errors.Join(reasons...)
}

func stanceFile(cfg *config.Config) string { return filepath.Join(cfg.State, "running") }

// publishStance writes in place, since the lock would not follow a new file.
func (d *Daemon) publishStance(cfg *config.Config) {
	file, err := json.Marshal(stanceOf(cfg))
	if err == nil {
		err = errors.Join(os.WriteFile(d.running.Path(), file, 0o600), d.running.Lock())
	}
	if err != nil {
		d.log.Warn("`forthbay check` cannot see this daemon", "error", err)
	}
}

func runningStance(cfg *config.Config) (s stance, running bool) {
	file, err := os.ReadFile(stanceFile(cfg))
	if err != nil || json.Unmarshal(file, &s) != nil {
		return stance{}, false
	}
	lock := flock.New(stanceFile(cfg))
	defer lock.Close()
	if free, err := lock.TryRLock(); err != nil || free {
		return stance{}, false
	}
	return s, true
}

// Check returns why a daemon would refuse a valid configuration, given the
// machines in its state folder and the daemon that runs there, if one does. The
// warnings are about what is allowed, but may be a slip.
func Check(cfg *config.Config) (warnings []string, err error) {
	s, running := runningStance(cfg)
	created, err := session.Check(cfg, s.Types)
	warnings = cfg.IdleRoles(created)
	if running {
		err = errors.Join(err, s.admits(cfg))
	} else if cfg.Open() && cfg.File != "" {
		warnings = append(warnings, cfg.File+" names no users, so everyone who connects is an admin; "+
			"a daemon that has users will not reload it")
	}
	return warnings, err
}
