package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestListingSurvivesACrash(t *testing.T) {
	site := testdaemon.NewSite(t, "")
	for _, input := range []string{addListing, "!run\n"} {
		daemon := site.Spawn()
		daemon.Log.Expect("ssh -p " + strings.Split(site.SSH, ":")[1] + " rfo@localhost")
		// The second time, a new host key would make the client refuse.
		client := site.OpenSSH("ssh", "-T", "rfo@127.0.0.1")
		client.Stdin = strings.NewReader(input)
		if output, err := client.CombinedOutput(); err != nil || !bytes.HasSuffix(output, []byte("\n5  ok\r\n")) {
			t.Fatalf("%q gave %q, %v", input, output, err)
		}
		daemon.Crash()
	}
}

func TestProgramGoesOnAfterAStop(t *testing.T) {
	site := testdaemon.NewSite(t, "[machines.rforth]")
	daemon := site.Spawn()
	line, _ := site.Login("rforth").Attach()
	line.Type(": count 0 BEGIN 1+ dup . 5 NATIVE Sys.Delay 1 AGAIN? ; count\r")
	line.Expect("1 2 3 ")
	testenv.Must(t, daemon.Stop())
	last := regexp.MustCompile(`(\d+) \r\n\[forthbay: the daemon is stopping`).FindStringSubmatch("3 " + line.Rest())
	if last == nil {
		t.Fatalf("the viewer was not told: %q", line)
	}

	site.Spawn()
	n, _ := strconv.Atoi(last[1])
	line, _ = site.Login("rforth").Attach()
	line.Expect(fmt.Sprintf(" %d %d %d ", n, n+1, n+2))
}

func TestHangupSignalReloads(t *testing.T) {
	site := testdaemon.NewSite(t, "[machines.rfo]")
	daemon := site.Spawn()
	for _, step := range []struct{ toml, log string }{
		{"[machines.rforth]\nnonsense", "the old one stays"},
		{"[machines.rforth]", "was reloaded"},
	} {
		site.Pipe("rfo", "!help")
		site.Configure(step.toml)
		testenv.Must(t, daemon.Signal(syscall.SIGHUP))
		daemon.Log.Expect(step.log)
	}
	if list := site.Ctl("list"); !strings.Contains(list, "rforth") || strings.Contains(list, "rfo ") {
		t.Errorf("the machines are %s", list)
	}
}

func TestMissingFileDoesNotReloadAsNoFile(t *testing.T) {
	home := t.TempDir()
	t.Setenv("XDG_CONFIG_HOME", home)
	t.Setenv("XDG_STATE_HOME", home)
	path := filepath.Join(home, "forthbay", "forthbay.toml")
	testenv.Must(t, errors.Join(os.Mkdir(filepath.Dir(path), 0o700), os.WriteFile(path, nil, 0o600)))
	var flags configFlags
	cfg, err := flags.load()
	testenv.Must(t, errors.Join(err, os.Remove(path)))
	if _, err := cfg.Reread(); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the second load gave %v", err)
	}
}

func TestStartIsRefused(t *testing.T) {
	site := testdaemon.NewSite(t, "[machines.m]\ntype = \"rfo\"")
	daemon := site.Spawn()
	site.Pipe("m", addListing)
	serve := func(want string, flags ...string) {
		t.Helper()
		base := []string{"serve", "--config", "forthbay.toml", "--state", "state", "--ssh", "off", "--telnet", "off", "--http", "off"}
		wantRun(t, command(t, site, append(base, flags...)...), 1, want)
	}
	serve("another forthbay is already using the state folder")
	serve(site.Telnet+": address already in use; choose another with --telnet", "--state", "other", "--telnet", site.Telnet)
	testenv.Must(t, daemon.Stop())

	site.WriteFile("changed.toml", "[machines.m]\ntype = \"salad\"")
	serve("holds a machine of type rfo, not salad", "--config", "changed.toml")
	site.Spawn()
	site.Pipe("m", "!run")
}

func TestDamagedStateFallsBack(t *testing.T) {
	for name, damage := range map[string]func([]byte) []byte{
		"truncated":   func(file []byte) []byte { return file[:len(file)/2] },
		"bit flipped": func(file []byte) []byte { file[len(file)/2] ^= 4; return file },
	} {
		t.Run(name, func(t *testing.T) {
			site := testdaemon.NewSite(t, "[machines.rforth]")
			daemon := site.Spawn()
			site.Pipe("rforth", ": kept 42 ;")
			site.Pipe("rforth", "1 drop")
			daemon.Crash()
			path := filepath.Join(site.State, "machines", "rforth", "state")
			file, err := os.ReadFile(path)
			testenv.Must(t, err)
			file = damage(file)
			testenv.Must(t, os.WriteFile(path, file, 0o600))

			site.Spawn()
			if out := site.Pipe("rforth", "kept ."); !strings.Contains(out, "42") {
				t.Errorf("the older generation gave %q", out)
			}
			kept, _ := os.ReadFile(path + ".damaged-1")
			if !bytes.Equal(kept, file) || !strings.Contains(site.Log.String(), "is damaged") || site.Metric("forthbay_damaged_files_total") != 1 {
				t.Errorf("the damage was not kept, logged and counted: %s", site.Log)
			}
		})
	}
}

// Each round kills the daemon a random time into a stream of writes.
func TestAcknowledgedLinesSurviveKills(t *testing.T) {
	rounds := killRounds()
	site := testdaemon.NewSite(t, "[machines.rforth]")
	random := rand.New(rand.NewPCG(1, 0))
	acknowledged := 0
	for round := range rounds + 1 {
		daemon := site.Spawn()
		if round == 0 {
			site.Pipe("rforth", "0 VARIABLE lines")
		}
		// A kill may leave half a line typed, and a saved line unacknowledged.
		site.Ctl("break rforth")
		awaitPrompt(t, site, "rforth")
		var stored int
		answer := site.Pipe("rforth", "lines @ print#")
		if _, err := fmt.Sscanf(answer, "lines @ print#\r\n%d", &stored); err != nil || stored < acknowledged || stored > acknowledged+1 {
			t.Fatalf("round %d: %d lines were acknowledged, and the machine says %q", round, acknowledged, answer)
		}
		if strings.Contains(site.Log.String(), "damaged") {
			t.Fatalf("round %d: %s", round, site.Log)
		}
		acknowledged = stored
		client := site.Login("rforth")
		for client.Run("lines @ 1+ lines !", "").Status == 0 {
			if acknowledged++; acknowledged == stored+1 { // however slow the disk is, each round has a line
				time.AfterFunc(time.Duration(random.Int64N(int64(40*time.Millisecond))), func() { _ = daemon.Kill() })
			}
		}
		daemon.Crash()
	}
	t.Logf("%d lines in %d rounds", acknowledged, rounds)
	if acknowledged == 0 {
		t.Error("no line was ever acknowledged")
	}
}
