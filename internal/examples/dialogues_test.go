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

const debugPrompt = "(debug) "

// A reader follows the dialogues of the manual.
type reader struct {
	t      *testing.T
	daemon *testdaemon.Daemon
	line   *testdaemon.Line // of the terminal's session
	output *testdaemon.Transcript
}

// play follows the dialogues of a page, on a new daemon.
func play(t *testing.T, page string) *testdaemon.Daemon {
	r := reader{t: t, daemon: startDaemon(t)}
	blocks := consoleBlock.FindAllStringSubmatch(testenv.Text(t, "../../"+page), -1)
	if len(blocks) == 0 {
		t.Fatal(page, "has no dialogue")
	}
	for _, block := range blocks {
		for line := range strings.SplitSeq(strings.TrimSuffix(block[1], "\n"), "\n") {
			r.follow(line)
		}
	}
	return r.daemon
}

func TestTutorial(t *testing.T) {
	if log := play(t, "docs/tutorial.md").Ctl("log salad"); !strings.Contains(log, "My own pond") || strings.Contains(log, "fault:") {
		t.Errorf("the tutorial should end in a picture, and salad has printed %q", log)
	}
}

func TestReadme(t *testing.T) { play(t, "README.md") }

func TestFindingAStrayStore(t *testing.T) { play(t, "docs/debugger.md") }

func (r *reader) follow(line string) {
	typed, isTyped := strings.CutPrefix(line, "> ")
	key, isMenu := strings.CutPrefix(typed, "Ctrl-T ")
	command, isCommand := strings.CutPrefix(line, debugPrompt)
	switch {
	case isCommand:
		r.output.Expect(debugPrompt)
		r.line.Type(command + "\r")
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
