package console_test

import (
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestListings(t *testing.T) {
	d := testdaemon.Start(t, "[machines.rforth]\n[machines.rfo]")
	line := attachTelnet(t, d, "rforth")
	line.Type(spinForth)
	line.Expect("spinning")
	d.Ctl("pause rfo")

	type machine struct {
		Name, Type, State string
		Viewers           int
	}
	var machines [2]machine
	testenv.Must(t, json.Unmarshal([]byte(d.Ctl("list --json")), &machines))
	if want := [2]machine{{"rfo", "rfo", "paused", 0}, {"rforth", "rforth", "running", 1}}; machines != want {
		t.Errorf("got %+v, want %+v", machines, want)
	}
	for command, want := range map[string]string{
		"":                     "undo NAME",
		"who":                  "rforth   anonymous  telnet     127.0.0.1:",
		"types":                "salad",
		"snapshots rfo --json": "[]",
		"log rforth":           "spinning",
	} {
		wantResult(t, d.Run("ctl", command, ""), 0, want)
	}
	if r := d.Run("ctl", "reset nope", ""); r.Status != 1 || r.Out != "" || !strings.Contains(r.Err, `no machine "nope"`) {
		t.Errorf("an unknown machine: %+v", r)
	}
}

func TestScreenCommand(t *testing.T) {
	d := testdaemon.Start(t, "[machines.salad]")
	d.Pipe("salad", saladDot)
	picture, err := png.Decode(strings.NewReader(d.Ctl("screen salad --scale=2")))
	testenv.Must(t, err)
	if picture.Bounds().Dx() != 256 || picture.At(9, 9) != picture.At(8, 8) || picture.At(8, 8) == picture.At(7, 8) {
		t.Errorf("the picture of %v does not show the pixel", picture.Bounds())
	}
}

// withVersion returns an exported machine as a release with another format wrote it.
func withVersion(file string, version byte) string {
	changed := []byte(file[:len(file)-4])
	changed[len("forthbay")+3] = version
	return string(binary.BigEndian.AppendUint32(changed, crc32.ChecksumIEEE(changed)))
}

func TestExportImportsElsewhere(t *testing.T) {
	from := testdaemon.Start(t, oneForth)
	from.Pipe("rforth", ": kept 6 7 * . ;")
	file := from.Ctl("export rforth")

	d := testdaemon.Start(t, "[limits]\nimport_size = \"1MiB\"\n[machines.rfo]\n"+oneForth)
	d.Pipe("rforth", ": old 1 . ;")
	for want, bad := range map[string]string{
		"checksum":           file[:len(file)/2],
		"only 0 bytes":       "",
		"not a forthbay":     strings.Repeat("junk", 1<<20),
		"limits.import_size": file + strings.Repeat("x", 2<<20),
		"newer forthbay":     withVersion(file, 200),
	} {
		wantResult(t, d.Run("ctl", "import rforth", bad), 1, want)
		wantResult(t, d.Run("ctl", "import new", bad), 1, want)
	}
	wantResult(t, d.Run("ctl", "import rfo", file), 1, "of type rforth, and rfo is of type rfo")
	wantResult(t, d.Run("rforth", "old", ""), 0, "1  ok")
	if _, err := os.Stat(filepath.Join(d.State, "machines", "new")); err == nil {
		t.Error("a refused import left a folder")
	}

	for _, name := range []string{"new", "rforth"} {
		wantResult(t, d.Run("ctl", "import "+name, file), 0, "imported")
		wantResult(t, d.Run(name, "kept", ""), 0, "42")
	}
}

func TestMetrics(t *testing.T) {
	d := testdaemon.Start(t, "[machines.rfo]")
	d.Ctl("reset rfo")
	wantResult(t, d.Run("rfo", "", "x1x0/\n"), 1, "division by zero")
	d.Run("stranger\"", "", "")
	for series, want := range map[string]float64{
		`forthbay_machine_faults_total{machine="rfo"}`:               1,
		`forthbay_machine_resets_total{machine="rfo"}`:               1,
		`forthbay_machine_state{machine="rfo",state="waiting"}`:      1,
		`forthbay_machine_state{machine="rfo",state="running"}`:      0,
		`forthbay_console_bytes_total{direction="in",machine="rfo"}`: 6,
		`forthbay_sessions_total{machine="rfo",transport="ssh"}`:     1,
		`forthbay_sessions_active{machine="rfo",transport="ssh"}`:    0,
		`forthbay_session_duration_seconds_count{transport="ssh"}`:   1,
		`forthbay_console_dropped_bytes_total{machine="rfo"}`:        0,
		`forthbay_auth_failures_total{transport="ssh"}`:              0,
		`forthbay_save_failures_total`:                               0,
	} {
		if got := d.Metric(series); got != want {
			t.Errorf("%s is %v, want %v", series, got, want)
		}
	}
	if _, page := d.Request("GET", "/metrics"); strings.Contains(page, "stranger") {
		t.Error("a client's text became a label")
	}
}

func TestConsoleLog(t *testing.T) {
	d := testdaemon.Start(t, oneForth+"console_log = true")
	out := d.Pipe("rforth", "6 7 * .")
	if log, err := os.ReadFile(filepath.Join(d.State, "machines", "rforth", "console.log")); !strings.HasSuffix(string(log), out) {
		t.Errorf("the log holds %q, %v", log, err)
	}
}
