package console_test

import (
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestHistoryCommands(t *testing.T) {
	d := testdaemon.Start(t, "[machines.rforth]")
	for _, line := range []string{": n 1 ;", ": n 2 ;", ": n 3 ;"} {
		d.Pipe("rforth", line)
	}
	d.Stop()
	d = d.Start()
	line, _ := d.Login("rforth").Attach()
	line.Type("\x14u")
	line.Expect(`back to before ": n 3 ;"`)
	line.Type("\x14U")
	line.Expect(`forward to after ": n 3 ;"`)

	for _, tt := range []struct {
		login, command string
		status         int
		want           string
	}{
		{"ctl", "history rforth", 0, `anonymous  [undo of ": n 3 ;"]`},
		{"ctl", "redo rforth", 1, "nothing to redo"},
		{"ctl", "rewind rforth last", 1, `"last" is not the number of a step`},
		{"ctl", "rewind rforth 9", 1, "the history has steps 1 to 5"},
		{"ctl", "rewind rforth 3", 0, "back to before step 3"},
		{"rforth", "n .", 0, "2  ok"},
		{"ctl", "fork rforth early --at 2", 0, "forked"},
		{"early", "n .", 0, "1  ok"},
		{"ctl", "fork rforth late --at=6", 0, "forked"},
		{"late", "n .", 0, "3  ok"},
	} {
		if r := d.Run(tt.login, tt.command, ""); r.Status != tt.status || !strings.Contains(r.Out+r.Err, tt.want) {
			t.Errorf("%s gave %+v", tt.command, r)
		}
	}

	var steps []struct {
		Step             int
		Time, User, Text string
	}
	testenv.Must(t, json.Unmarshal([]byte(d.Ctl("history rforth --json")), &steps))
	if s := steps[1]; len(steps) != 7 || s.Step != 2 || s.Time == "" || s.User != "anonymous" || s.Text != ": n 2 ;" {
		t.Errorf("the steps are %+v", steps)
	}
}

func TestAsciinemaPlaysACast(t *testing.T) {
	asciinema := testenv.Program(t, "asciinema")
	d := testdaemon.Start(t, "[machines.antforth]")
	d.Pipe("antforth", `.( Grüße) 6 7 * .`)
	out, err := exec.Command(asciinema, "play", "-s", "100", d.WriteFile("a.cast", d.Ctl("cast antforth"))).Output()
	if log := d.Ctl("log antforth"); err != nil || string(out) != log || !strings.Contains(log, "Grüße42") {
		t.Errorf("it played %q for %q: %v", out, log, err)
	}
}
