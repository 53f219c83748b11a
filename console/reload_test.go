package console_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/config"
	"forthbay/console"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func check(t *testing.T, d *testdaemon.Daemon, toml string) (warnings []string, err error) {
	d.Configure(toml)
	cfg, err := config.Load(config.Overrides{File: d.ConfigFile(), State: d.State})
	testenv.Must(t, err)
	return console.Check(cfg)
}

func TestCheckAgreesWithReload(t *testing.T) {
	s := startSchool(t, "", "")
	wantResult(t, s.Login("ctl", s.boss).Run("create made rfo", ""), 0, "")
	for _, tt := range []struct{ name, toml, want string }{
		{"an emptied file", "", "everyone an admin"},
		{"a file cut off before its users", "allow_anonymous = true\n[machines.rforth]", "everyone an admin"},
		{"a created machine's new type", s.toml + "[machines.made]\ntype = \"salad\"", "cannot become salad"},
		{"a configured machine's new type", strings.Replace(s.toml, "[machines.cpm]", "[machines.cpm]\ntype = \"rfo\"", 1), "cannot become rfo"},
	} {
		_, checked := check(t, s.Daemon, tt.toml)
		for what, err := range map[string]error{"check": checked, "reload": s.Reload(tt.toml)} {
			if err == nil || !strings.Contains(err.Error(), tt.want) {
				t.Errorf("%s, by %s: %v", tt.name, what, err)
			}
		}
		if _, err := s.Dial("ctl"); err == nil {
			t.Errorf("%s let an anonymous client in", tt.name)
		}
	}

	warnings, err := check(t, s.Daemon, "anonymous_roles = { made = \"view\", mad = \"view\" }")
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "anonymous_roles.mad: this role matches no machine") {
		t.Errorf("explicit roles: %q, %v", warnings, err)
	}
	s.Stop()
	if warnings, err := check(t, s.Daemon, ""); err != nil || len(warnings) != 1 {
		t.Errorf("an empty file for a daemon that is down: %q, %v", warnings, err)
	}
}

func TestFaultyMachineKeepsNoUserIn(t *testing.T) {
	s := startSchool(t, "", "")
	machines := filepath.Join(s.State, "machines")
	testenv.Must(t, os.Rename(machines, machines+".away"))
	withoutAda := strings.Replace(s.toml, "[users.ada]\nkeys", "[users.ada]\ntoken = \"a-token-and-no-key\"\n#keys", 1)
	if err := s.Reload(withoutAda + "[machines.rfo]"); err == nil || !strings.Contains(err.Error(), "users and roles have taken effect") {
		t.Errorf("the reload gave %v", err)
	}
	testenv.Must(t, os.Rename(machines+".away", machines))
	if _, err := s.Dial("rforth", s.ada); err == nil {
		t.Error("the removed key got in")
	}
	wantResult(t, s.Login("rforth", s.grace).Run("1 .", ""), 0, "1  ok")
}
