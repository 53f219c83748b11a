package monitor

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"testing"
	"time"

	"forthbay/config"
	"forthbay/internal/panics"
	"forthbay/internal/testenv"
	"forthbay/session"
)

func TestManualListsEveryCommand(t *testing.T) {
	manual := testenv.Text(t, "../../../docs/debugger.md")
	for _, cmd := range commands() {
		if usage := strings.ReplaceAll(cmd.usage(), "|", `\|`); !strings.Contains(manual, "`"+usage+"`") {
			t.Errorf("the manual lacks %s", usage)
		}
	}
}

// FuzzCommands types any lines at the monitor, on each CPU.
func FuzzCommands(f *testing.F) {
	machines := []string{"antforth", "cpm", "rforth", "salad"}
	for i, cmd := range commands() {
		f.Add(uint8(i), "backi 9\n"+cmd.name+"\n"+cmd.name+" 0x100\n"+cmd.name+" pc+1 2\n"+cmd.name+" \x1b[2J")
	}
	cfg := config.Default()
	cfg.State = f.TempDir()
	host, err := session.Open(cfg, slog.New(slog.DiscardHandler))
	testenv.Must(f, err)
	f.Cleanup(func() { testenv.Must(f, host.Close()) })
	for _, name := range machines {
		testenv.Must(f, host.Create(f.Context(), name, name))
	}
	f.Fuzz(func(t *testing.T, machine uint8, script string) {
		m, err := Open(t.Context(), host.Machine(machines[int(machine)%len(machines)]), &session.Client{})
		testenv.Must(t, err)
		defer m.Close()
		// This stands for Ctrl-C, since `continue` need not end.
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		var out strings.Builder
		for line := range strings.Lines(script) {
			if err := m.Run(ctx, line, &out); errors.Is(err, panics.ErrInternal) {
				t.Fatalf("%q: %v", line, err)
			}
		}
		if _, err := m.State(t.Context()); err != nil || strings.ContainsAny(out.String(), "\x1b\a") {
			t.Fatalf("afterwards: %v, and the answers were %q", err, &out)
		}
	})
}
