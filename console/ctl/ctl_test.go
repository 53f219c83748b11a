package ctl

import (
	"errors"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/internal/testenv"
	"forthbay/session"
)

func TestParseMistakes(t *testing.T) {
	for line, want := range map[string]string{
		"lst":                  "there is no command \"lst\"; `help` lists them",
		"reset":                "usage: reset NAME [--force] [--template OTHER]",
		"break a b":            "usage: break NAME; for several machines give one pattern, in quotes",
		"break --json a":       `break has no option "--json"; usage: break NAME`,
		"list --jsonl":         `list has no option "--jsonl"; usage: list [PATTERN] [--json]`,
		"screen a --scale":     `--scale needs a value; usage: screen NAME [--scale=N] > FILE`,
		"import a a.forthbay":  "usage: import NAME < FILE; the daemon cannot open your files, so put < before the file's name",
		"collect a* work.zip":  "usage: collect PATTERN [--snapshot TAG] > FILE; the daemon cannot open your files, so put > before the file's name",
		"revoke Ada Lovelace":  "usage: revoke USER [--force]; a name has no spaces",
		"reload now":           "usage: reload",
		"snapshot --force one": "usage: snapshot NAME TAG [--force] [--keep]",
	} {
		if _, _, err := parse(Request{Line: line}); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func TestCellsStayText(t *testing.T) {
	for cell, want := range map[string]string{
		"Zoë O’Neill": "Zoë O’Neill", "=1+1": "'=1+1", "＝1+1": "'＝1+1", "@A1": "'@A1", "-2,3": `"'-2,3"`,
		"x;=1+1": `"x;=1+1"`, `Bob "B"`: `"Bob ""B"""`,
	} {
		if got := string(encodeCSV([][]string{{cell, "g-x"}})); got != want+",g-x\n" {
			t.Errorf("%s is written as %q, want %s", cell, got, want)
		}
	}
}

func TestManualHasEveryCommand(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "control.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, cmd := range commands() {
		row := "| `" + cmd.usage() + "` | "
		if cmd.role != config.NoRole {
			row += cmd.role.String()
		}
		if cmd.details() == "" {
			t.Errorf("help.txt does not explain %s", cmd.name)
		}
		if !strings.Contains(string(manual), row) {
			t.Errorf("the manual has no row that starts %s", row)
		}
	}
}

type noDaemon struct{ access.Daemon }

func (noDaemon) Reread() ([]string, error)           { return nil, nil }
func (noDaemon) Entrances(net.Addr) access.Entrances { return access.Entrances{Web: "http://bay"} }

// No command may panic, or touch a file outside its machine's folder.
func FuzzRun(f *testing.F) {
	for _, cmd := range commands() {
		f.Add(strings.NewReplacer("NAME", "rfo", "TYPE", "salad", "[", "", "]", "", "> FILE", "", "< FILE", "").Replace(cmd.usage()))
	}
	f.Add("invite g --template rfo")
	f.Add("create ../escape rfo")
	f.Add("snapshot rfo ../../escape")
	dir, log := f.TempDir(), slog.New(slog.DiscardHandler)
	cfg := config.Default()
	cfg.State, cfg.AnonymousRoles, cfg.Limits.Machines = filepath.Join(dir, "state"), config.Roles{"*": config.Admin}, 8
	cfg.Machines = map[string]config.Machine{"rfo": cfg.Settings("rfo", "rfo")}
	host, err := session.Open(cfg, log)
	if err != nil {
		f.Fatal(err)
	}
	defer host.Close()
	gate := access.NewGate(host, cfg, log)
	gate.Daemon = noDaemon{}
	caller, err := gate.Admit(access.SSH, "", access.Proof{})
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, line string) {
		err := Run(t.Context(), Request{Line: line, Caller: caller, Host: host, In: strings.NewReader(line), Out: io.Discard})
		if _, isPath := errors.AsType[*os.PathError](err); isPath || err != nil && strings.ContainsAny(err.Error(), "\x1b\n") {
			t.Errorf("%q gave the error %q", line, err)
		}
		for pattern, want := range map[string]int{"*": 1, "state/[^cu]*": 2} {
			if found, _ := filepath.Glob(filepath.Join(dir, pattern)); len(found) != want {
				t.Fatalf("after %q there are %v", line, found)
			}
		}
	})
}
