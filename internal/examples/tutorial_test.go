package examples_test

import (
	"image/png"
	"regexp"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	sshCommand   = regexp.MustCompile(`^\$ ssh -p 2222 (\w+)@localhost ?'?(.*?)'?( > \w+\.png)?$`)
)

// A reader follows the tutorial.
type reader struct {
	t      *testing.T
	daemon *testdaemon.Daemon
	line   *testdaemon.Line // of the terminal's session
	output *testdaemon.Transcript
}

func TestTutorial(t *testing.T) {
	r := reader{t: t, daemon: startDaemon(t)}
	for _, block := range consoleBlock.FindAllStringSubmatch(testenv.Text(t, "../../docs/tutorial.md"), -1) {
		for line := range strings.SplitSeq(strings.TrimSuffix(block[1], "\n"), "\n") {
			r.follow(line)
		}
	}
	if log := r.daemon.Ctl("log salad"); !strings.Contains(log, "My own pond") || strings.Contains(log, "fault:") {
		t.Errorf("the tutorial should end in a picture, and salad has printed %q", log)
	}
}

func (r *reader) follow(line string) {
	typed, isTyped := strings.CutPrefix(line, "> ")
	key, isMenu := strings.CutPrefix(typed, "Ctrl-T ")
	switch {
	case strings.HasPrefix(line, "$"):
		r.run(line)
	case isMenu:
		if r.line.Type("\x14" + key); key == "q" {
			r.output.Rest()
		}
	case isTyped:
		r.line.Type(typed + "\r")
		r.output.Expect(typed)
	default:
		for piece := range strings.SplitSeq(line, "...") {
			r.output.Expect(piece)
		}
	}
}

func (r *reader) run(command string) {
	parts := sshCommand.FindStringSubmatch(command)
	if parts == nil {
		r.t.Fatalf("this test cannot run %s", command)
	}
	login, arguments, savesPicture := parts[1], parts[2], parts[3] != ""
	if arguments == "" {
		r.line, _ = r.daemon.Login(login).Attach()
		r.output = r.line.Transcript
		return
	}
	result := r.daemon.Run(login, arguments, "")
	if result.Status != 0 {
		r.t.Fatalf("%s gave %+v", command, result)
	}
	if r.output = testdaemon.Record(r.t, strings.NewReader(result.Out)); savesPicture {
		_, err := png.Decode(strings.NewReader(result.Out))
		testenv.Must(r.t, err)
	}
}
