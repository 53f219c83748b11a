package web_test

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const editor = ".cm-content"

func (b tab) openEditor() {
	b.t.Helper()
	b.click("#show-editor")
	b.await(`document.activeElement.matches(".cm-content")`)
}

// write replaces the text in the editor.
func (b tab) write(text string) {
	b.t.Helper()
	b.do(chromedp.Focus(chromedp.CSS(editor)))
	b.press("a", chromedp.ModifierCtrl)
	b.paste(text)
}

func (b tab) run(outcome string) {
	b.t.Helper()
	evaluate[string](b, `document.getElementById("message").textContent = ""`)
	b.press(kb.Enter, chromedp.ModifierCtrl)
	b.awaitText("#message", outcome)
}

func developer(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, oneForth)
	var program strings.Builder
	for line := 1; line <= 80; line++ {
		if line == 40 {
			program.WriteString(": square dupp * ;\n")
		} else {
			fmt.Fprintf(&program, ": word%d %[1]d ;\n", line)
		}
	}
	b := openMachine(t, browser, d, "rforth")
	b.openEditor()
	b.write(program.String() + "word80 square .")
	b.run("stopped at an error on line 40")
	b.awaitText(".failed-line", ": square dupp * ;")
	b.awaitText("#mistake", "unknown word dupp")
	b.await(`(line => document.elementFromPoint(line.left + 20, line.top + 5).closest(".failed-line"))
		(document.querySelector(".failed-line").getBoundingClientRect())`)
	if d.Run("rforth", "word41", "").Status == 0 {
		t.Error("the run went on after the error")
	}

	// The cursor is on that line.
	b.press(kb.End + strings.Repeat(kb.Backspace, len("p * ;")) + " * ;")
	b.run("Ran Draft.")
	b.awaitText(terminal, "6400")
	b.await(`!document.querySelector(".failed-line, #mistake *")`)

	// A second Run ends a first one that never would.
	b.write(spinForth)
	b.run("Running Draft")
	b.write("111 7 * .")
	b.run("Ran Draft.")
	b.awaitText(terminal, "777")
}

func draftsSurvive(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, oneForth)
	front := newFront(t, d)
	b := openTab(t, browser, front.url+"/#rforth")
	b.openEditor()
	b.press(": first ;")
	b.do(chromedp.Reload())
	b.awaitText(editor, ": first ;")

	d.Stop()
	b.awaitText("#link", "Reconnecting")
	b.write(": offline ;")
	b.run("The daemon does not answer")
	front.serve(d.Start())

	// An example has a place of its own, and a second tab keeps in step.
	b.do(chromedp.Navigate(front.url))
	b.click(tile("rforth") + " button")
	b.awaitText(editor, "50 primes")
	b.do(chromedp.Focus(chromedp.CSS("#sheet")))
	b.press(kb.Home)
	b.awaitText(editor, ": offline ;")
	other := openTab(t, browser, front.url+"/#rforth")
	other.openEditor()
	other.write(": elsewhere ;")
	b.await(`document.querySelector(".cm-content").cmTile.view.state.doc.toString() === ": elsewhere ;"`)
}

func helpForWords(t *testing.T, browser context.Context) {
	b := openMachine(t, browser, testdaemon.Start(t, oneForth), "rforth")
	b.openEditor()
	b.write(": twice (n -- n) 2 * ; 'text swap")
	for class, text := range map[string]string{"keyword": ":", "definition": "twice", "comment": "(n -- n)", "number": "2", "string": "'text"} {
		b.await(fmt.Sprintf("%s === %q", shown(".tok-"+class), text))
	}
	b.awaitText("#word-help", "swap ( a b -- b a ) Exchanges")
	for prefix, word := range map[string]string{"memc": "memcpy", "twi": "twice"} {
		b.press(" " + prefix)
		b.awaitText(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)", word)
		b.press(kb.Tab)
		b.await(fmt.Sprintf("%s.endsWith(%q)", shown(editor), " "+word))
	}
	b.press(" " + kb.Tab)
	b.await(`document.activeElement.id === "go-back"`)
}

func listingFollowsTheSource(t *testing.T, browser context.Context) {
	b := openMachine(t, browser, testdaemon.Start(t, "[machines.rfo]"), "rfo")
	b.openEditor()
	b.write("#111 #2\nmull print halt")
	b.awaitText("#listing", "Line 2 column 1")
	b.run("stopped at an error on line 2")
	b.write("#111 #2\nmul print halt")
	b.awaitText("#listing", "x6Fx2*.V")
	b.run("Ran Draft.")
	b.awaitText(terminal, "222")

	// A program that waits for keys gets them from the terminal, and never gets the next run.
	b.write(":L readc print &L jmp")
	b.run("Ran Draft.")
	b.click("#terminal")
	b.press("a")
	b.awaitText(terminal, "97")
	b.write("#111 #3 mul print halt")
	b.run("Ran Draft.")
	b.awaitText(terminal, "333")
}

func projectOfFiles(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, oneAntforth)
	c := newClient(t, d)
	testenv.Must(t, os.Mkdir(filepath.Join(d.Dir, "lib"), 0o700))
	d.WriteFile("lib/units.fth", "\xff\xfe:\x00 \x00A\x00 \x00;\x00\r\x00\n\x00")
	b := openMachine(t, browser, d, "antforth")
	b.click("#show-files")
	b.drop(filepath.Join(d.Dir, "lib"))
	b.click(`[aria-label="Open lib/units.fth"]`)
	b.awaitText(editor, ": A ;")

	const file = files + "/lib/units.fth"
	b.write(": A ;\n: B ;\n")
	b.press("s", chromedp.ModifierCtrl)
	b.awaitText("#message", "Saved lib/units.fth")
	if got := c.want(http.StatusOK, "GET "+file, ""); got != ": A ;\r\n: B ;\r\n" {
		t.Errorf("the file holds %q", got)
	}

	c.want(http.StatusNoContent, "PUT "+file, "someone else's")
	b.press("s", chromedp.ModifierCtrl)
	b.answer("has changed on the machine", "")
	testdaemon.Eventually(t, "the file is saved", func() bool { return c.want(http.StatusOK, "GET "+file, "") != "someone else's" })

	// An error in an included file leads to that file.
	b.write(": A ;\nNONSENSE\n")
	b.do(chromedp.Focus(chromedp.CSS("#sheet")))
	b.press(kb.Home)
	b.awaitText(".cm-placeholder", "Write a program")
	b.write("INCLUDE lib/units.fth")
	b.run("lib/units.fth has changes that are not saved")
	c.want(http.StatusNoContent, "PUT "+file, ": B ;\nNONSENSE\n")
	b.press(kb.Enter, chromedp.ModifierCtrl)
	b.awaitText("#mistake", "lib/units.fth:2")
	b.click("#mistake button")
	b.awaitText(".failed-line", "NONSENSE")

	b.click("#show-files")
	if got := evaluate[string](b, `fetch(document.querySelector('[aria-label="Download lib/units.fth"]').href).then(r => r.text())`); !strings.Contains(got, ": B ;") {
		t.Errorf("the download is %q", got)
	}
	b.click(`[aria-label="Delete lib/units.fth"]`)
	b.answer("Delete lib/units.fth?", "")
	c.want(http.StatusNotFound, "GET "+file, "")
}

func managing(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, oneForth)
	b := openTab(t, browser, "http://"+d.HTTP)
	b.click("#create")
	b.awaitText(".question", "New machine")
	b.press("no spaces" + kb.Enter)
	b.awaitText(".question", "is not a valid name")
	b.press("a", chromedp.ModifierCtrl)
	b.answer("New machine", "mine")
	b.awaitText("#facts", "antforth")

	d.Pipe("mine", ": KEPT ;")
	b.click("#show-manage")
	b.click("#take-snapshot")
	b.answer("Take a snapshot", "good")
	d.Ctl("reset mine")
	b.click(`[aria-label="Restore good"]`)
	b.awaitText("#message", "Restored good")
	exported := d.WriteFile("mine.forthbay", newClient(t, d).want(http.StatusOK,
		"GET "+evaluate[string](b, `document.getElementById("export").pathname`), ""))

	d.Ctl("reset mine")
	b.click("#fork")
	b.answer("Fork mine", "")
	b.awaitText("#name", "mine-copy")
	b.click("#show-manage")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#import"), []string{exported}))
	b.answer("Replace mine-copy with mine.forthbay?", "")
	if d.Run("mine-copy", "KEPT", "").Status != 0 {
		t.Error("the word was lost on its way through a snapshot and an export")
	}
	b.click("#delete")
	b.answer("Delete mine-copy?", "")
	b.awaitText("#count", "2 machines")
}

func runsDoNotPileUp(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, oneAntforth)
	d.Pipe("antforth", "VARIABLE RUNS")
	b := openMachine(t, browser, d, "antforth")
	b.openEditor()
	b.click("#go-back")
	for _, version := range []string{"100", "200", "300"} {
		newClient(t, d).want(http.StatusNoContent, "PUT "+files+"/lib.fth", version+" CONSTANT VERSION\n")
		b.write("INCLUDE lib.fth\n1 RUNS +!  RUNS @ VERSION + .")
		b.run("Ran Draft.")
		b.awaitText(terminal, version[:2]+"1")
	}
}

func scrubbingThroughHistory(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, "[machines.salad]")
	for _, line := range []string{"dclr", saladDot, "111 2 mul .", "111 3 mul ."} {
		d.Pipe("salad", line)
	}
	b := openMachine(t, browser, d, "salad")
	b.click("#show-history")
	b.awaitText(".past pre", "222")
	const picture = `document.querySelector(".past img").src`
	withDot := evaluate[string](b, picture)
	b.await(`document.activeElement.id === "scrubber"`)
	b.press(kb.ArrowLeft + kb.ArrowLeft)
	b.awaitText("#moment", saladDot)
	b.await(fmt.Sprintf(`%s !== %q && !%s.includes("222")`, picture, withDot, shown(".past pre")))

	b.click("#rewind")
	b.await(fmt.Sprintf(`document.getElementById("picture").src !== %q`, withDot))
	b.awaitText("#steps", "rewind")
	b.click("#fork-at")
	b.answer("Fork salad", "earlier")
	b.awaitText("#name", "earlier")
}

func askingWhy(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, oneAntforth)
	b := openMachine(t, browser, d, "antforth")
	b.openEditor()
	b.write(": SHARE 1234 SWAP / ;\n: REPORT 0 SHARE . ;\nREPORT")
	b.run("on line 3")
	b.click("#ask-why")
	b.awaitText("#debug-log", "division by zero")
	b.awaitText("#state", "stopped")
	b.awaitText("#debug-status", "Looking at the past")
	b.awaitText("#callers", "REPORT")

	b.click("#debug-command")
	b.press("break SHARE" + kb.Enter)
	b.click("#debug-reverse-continue")
	b.await(shown("#stack-0 ol") + ` === "0"`)
	b.click("#debug-step")
	b.click("#debug-step")
	b.awaitText("#stack-0", "1234")
	b.click("#debug-back")
	b.await(shown("#stack-0 ol") + ` === "0"`)
	b.awaitInView("#code ol")
	b.click("#undo")
	b.awaitText("#debug-status", "Stopped until")

	b.click("#show-debug")
	b.awaitText("#state", "waiting")
	b.press("111 2 * ." + kb.Enter)
	b.awaitText(terminal, "222")
}
