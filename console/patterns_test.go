package console_test

import (
	"archive/zip"
	"io/fs"
	"net/http"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const threeForths = "[machines.a1]\ntype = \"rforth\"\n[machines.a2]\ntype = \"rforth\"\n[machines.b]\ntype = \"rforth\"\n"

func TestPatterns(t *testing.T) {
	d := testdaemon.Start(t, threeForths)
	for _, tt := range []struct {
		command, input string
		status         int
		want           string
	}{
		{"send 'a*'", ": own 8 8 * . ;", 0, "sent the file to a1\nsent the file to a2\n"},
		{"send a* --show", "own", 0, "==> a2 <==\nown\n64  ok\n"},
		{"send *", "1 drop\nown", 1, "b:2: unknown word own"},
		{"send a*", "", 1, "the file is empty"},
		{"send a*", "PK\x03\x04\x00\n: own ;", 1, "nothing was sent: line 1 holds a NUL byte"},
		{"users a*", "", 1, `there is no user that matches "a*"`},
		{"snapshot a? t", "", 0, "kept a1 as t\nkept a2 as t\n"},
		{"snapshots *", "", 0, "\na2       t "},
		{"reset a*", "", 1, "matches 2 machines, from a1 to a2, so nothing was done; add --force"},
		{"undo a*", "", 1, "--force"},
		{"restore a* t", "", 1, "--force"},
		{"forget a* t", "", 1, "--force"},
		{"delete a*", "", 1, "--force"},
		{"send a[12]", "own", 0, ""},
		{"reset b*", "", 0, "reset b\n"},
		{"reset a* --force", "", 0, "reset a1\nreset a2\n"},
		{"restore * t --force", "", 1, "restored a2 to t\nforthbay: b: b has no snapshot t\nforthbay: that failed on 1 of 3 machines"},
		{"log a*", "", 0, "==> a2 <==\n"},
		{"reset c*", "", 1, `there is no machine that matches "c*"`},
		{"reset [a", "", 1, "is not a pattern"},
		{"export a*", "", 1, "takes one machine"},
		{"reset --help", "", 0, "usage: reset NAME"},
		{"help rest", "", 1, `no command "rest"`},
	} {
		wantResult(t, d.Run("ctl", tt.command, tt.input), tt.status, tt.want)
	}
}

func TestBusyMachineHoldsUpNoOther(t *testing.T) {
	d := testdaemon.Start(t, threeForths)
	line := attachSSH(t, d, "a1")
	line.Type(spinForth)
	line.Expect("spinning")
	wantResult(t, d.Run("ctl", "send a1 --timeout 50ms", "9 9 * ."), 1, "nothing was typed, since it is running a program")
	wantResult(t, d.Run("ctl", "send a1 --timeout 50ms --anyway", "9 9 * ."), 1, "still busy after 50ms")

	sent := make(chan testdaemon.Result)
	go func(teacher *testdaemon.Client) { sent <- teacher.Run("send a*", "6 7 * .") }(d.Login("ctl"))
	testdaemon.Eventually(t, "the other has the file", func() bool { return strings.Contains(d.Ctl("log a2"), "42") })
	wantResult(t, d.Run("ctl", "say a* Stop \x1b[2J--it", ""), 0, "told 1 terminal at a1\nnobody is at a2\n")
	line.Expect(`anonymous says: Stop \x1b[2J--it`)
	d.Ctl("break a1")
	wantResult(t, <-sent, 0, "sent the file to a1\nsent the file to a2")
	if log := d.Ctl("log a1"); strings.Contains(log, "81") || strings.Contains(log, "says") {
		t.Errorf("the guest got a notice, or a file that was given up: %q", log)
	}
}

func TestSendWaitsForACleanPrompt(t *testing.T) {
	d := testdaemon.Start(t, "")
	for machine, file := range map[string]string{"antforth": "1 .", "rforth": "1 .", "salad": "1 drop", "cpm": "DIR", "rfo": ":Main halt"} {
		line := attachSSH(t, d, machine)
		wantResult(t, d.Run("ctl", "send "+machine, file), 0, "sent")
		line.Type("123")
		line.Expect("123")
		wantResult(t, d.Run("ctl", "send --timeout 50ms "+machine, file), 1, "nothing was typed")
		d.Ctl("undo " + machine)
		wantResult(t, d.Run("ctl", "send "+machine, file), 0, "sent")
	}

	line := attachSSH(t, d, "antforth")
	line.Type(": own 8 8\r")
	testdaemon.Eventually(t, "the definition is begun", func() bool { return strings.Contains(d.Ctl("log antforth"), ": own 8 8\r\n") })
	wantResult(t, d.Run("ctl", "send antforth --timeout 50ms", "own"), 1, "nothing was typed")
	sent := make(chan testdaemon.Result)
	go func(teacher *testdaemon.Client) { sent <- teacher.Run("send antforth --show", "own") }(d.Login("ctl"))
	line.Type("* . ;\r")
	wantResult(t, <-sent, 0, "64")
}

func TestKeptSnapshotIsCollected(t *testing.T) {
	s := openCourse(t, "snapshots = 1\nscrollback = 300")
	s.want("create lesson salad", "", 0, "")
	codes := s.codes("invite g --template lesson", "=Ada\nBob")
	ada := s.Login("ctl", s.enrol(codes["g-ada"]))
	wantResult(t, ada.Run("send g-*", "( first )\n"+strings.Repeat("1 drop\n", 100)+"( in time )"), 0, "")
	wantResult(t, ada.Run("snapshot g-ada own", ""), 0, "")
	s.want("snapshot g-ada exam --keep", "", 0, "")
	s.want("snapshot g-ada exam --force", "", 0, "which only an admin can replace")
	wantResult(t, ada.Run("send g-ada", "( too late )"), 0, "")
	wantResult(t, ada.Run("snapshot g-ada exam --force", ""), 1, "is kept")
	wantResult(t, ada.Run("forget g-ada exam", ""), 1, "is kept")

	read := func(file, name string) string {
		archive, err := zip.NewReader(strings.NewReader(file), int64(len(file)))
		testenv.Must(t, err)
		content, err := fs.ReadFile(archive, name)
		testenv.Must(t, err)
		return string(content)
	}
	now, exam := s.want("collect g-*", "", 0, "collected 2"), s.want("collect g-* --snapshot exam", "", 1, "failed on 1 of 2")
	for _, tt := range []struct{ file, name, pattern string }{
		{now, "g-ada/transcript.txt", `(?s)^\( first \).*too late`},
		{now, "g-bob/screen.png", `^.PNG`},
		{exam, "g-ada/transcript.txt", `(?s)^\[forthbay: earlier output was not kept.*in time \)[^(]*$`},
		{exam, "index.csv", `'=Ada,g-ada,salad,\nBob,g-bob,salad,g-bob has no snapshot exam`},
	} {
		if content := read(tt.file, tt.name); !regexp.MustCompile(tt.pattern).MatchString(content) {
			t.Errorf("%s is %.400q", tt.name, content)
		}
	}
	s.want("import back", read(exam, "g-ada/g-ada.forthbay"), 0, "imported")

	// Bob's own snapshot must not pass for the one at the deadline.
	wantResult(t, s.Login("ctl", s.enrol(codes["g-bob"])).Run("snapshot g-bob exam", ""), 0, "")
	exam = s.want("collect g-* --snapshot exam", "", 1, "g-bob: it was collected, but unlike others its snapshot exam is not kept")
	if index := read(exam, "index.csv"); !strings.Contains(index, "is not kept") || read(exam, "g-bob/g-bob.forthbay") == "" {
		t.Errorf("the index is %q", index)
	}
	s.want("forget g-ada exam", "", 0, "removed")
}

func TestResetToAnotherTemplate(t *testing.T) {
	d := testdaemon.Start(t, threeForths+"[machines.rfo]")
	d.Ctl("create copy --template a1")
	d.Pipe("b", ": week2 6 7 * . ;")
	wantResult(t, d.Run("ctl", "reset copy --template rfo", ""), 1, "is of type rfo")
	d.Ctl("reset copy --template b")
	d.Ctl("reset b")
	d.Ctl("reset copy")
	wantResult(t, d.Run("copy", "week2", ""), 0, "42")
}

func TestReloadReportsAndCounts(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	want := func(failures, successful float64) {
		t.Helper()
		if f, s := d.Metric("forthbay_config_reload_failures_total"), d.Metric("forthbay_config_last_reload_successful"); f != failures || s != successful {
			t.Errorf("%v failures are counted, and the last success is %v", f, s)
		}
	}
	want(0, 1)
	d.Configure("nonsense = 1")
	wantResult(t, d.Run("ctl", "reload", ""), 1, "nonsense: there is no such setting")
	want(1, 0)
	d.Configure("log_level = \"debug\"\nlog_format = \"json\"\n[machines.rfo]\nconsole_log = true\nconsole_log_timestamps = true")
	wantResult(t, d.Run("ctl", "reload", ""), 0, "log_format takes effect only at the next start")
	want(1, 1)
	d.Request(http.MethodGet, "/healthz")
	d.Log.Expect("level=DEBUG msg=request method=GET path=/healthz")

	d.Pipe("rfo", "#1 print #10 emit #2 print halt\n")
	d.Log.Expect(`msg="session closed" user=anonymous transport=ssh`)
	stamped := regexp.MustCompile(`^(\d{4}-\d\d-\d\dT[\d:.]{12}\S+ [^T\n]*(\n|$)){2,}$`)
	if log := testenv.Text(t, filepath.Join(d.State, "machines", "rfo", "console.log")); !stamped.MatchString(log) {
		t.Errorf("the console log is %q", log)
	}
}
