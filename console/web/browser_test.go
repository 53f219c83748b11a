package web_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const terminal = ".xterm-rows"

func TestInChromium(t *testing.T) {
	browser := startChromium(t)
	for name, test := range map[string]func(*testing.T, context.Context){
		"keyboard alone":  keyboardAlone,
		"files":           filesAndPastes,
		"drawing":         drawingAppears,
		"reconnecting":    reconnecting,
		"signing in":      signingIn,
		"another origin":  anotherOrigin,
		"without xterm":   withoutXterm,
		"newcomer":        newcomer,
		"newcomer on cpm": newcomerOnCPM,
		"phone":           snakeOnAPhone,
		"phone's keys":    keysOfAPhone,
		"developer":       developer,
		"drafts":          draftsSurvive,
		"help for words":  helpForWords,
		"rfo":             listingFollowsTheSource,
		"project":         projectOfFiles,
		"managing":        managing,
		"history":         scrubbingThroughHistory,
		"rerun":           runsDoNotPileUp,
		"debugger":        askingWhy,
		"students' names": wallNamesTheStudents,
		"teacher":         teacher,
		"class of thirty": classInChromium,
		"large paste":     largePaste,
	} {
		t.Run(name, func(t *testing.T) { test(t, browser) })
	}
}

func openMachine(t testing.TB, browser context.Context, d *testdaemon.Daemon, name string) tab {
	b := openTab(t, browser, "http://"+d.HTTP+"/#"+name)
	b.awaitText("#state", "waiting")
	return b
}

func keyboardAlone(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, "[machines.rfo]\n"+oneForth)
	b := openTab(t, browser, "http://"+d.HTTP)
	b.awaitText("#count", "2 machines")
	if !evaluate[bool](b, `document.activeElement.id === "filter"`) {
		b.press(kb.Tab + kb.Tab)
	}
	b.press("forth" + kb.Enter)
	b.awaitText(terminal, " ok")
	b.awaitText("#machines", "rforth · 1 viewer")
	b.press("6 7 * . '<i>a</i> .str" + kb.Enter)
	b.awaitText(terminal, "42 <i>a</i>")

	b.press(spinForth)
	b.await("/[MG]Hz/.test(" + shown("#machines") + ")")
	b.press("c", chromedp.ModifierCtrl)
	b.awaitText("#state", "waiting")

	for _, answer := range []string{kb.Enter, kb.Tab + kb.Enter} {
		b.press(kb.Tab, chromedp.ModifierShift)
		b.await(`document.activeElement.id === "reset"`)
		b.press(kb.Enter)
		b.awaitText("dialog", "Reset rforth?")
		b.press(answer)
		b.do(chromedp.Focus(chromedp.CSS("textarea")))
	}
	b.awaitText(terminal, "reset by anonymous")
	if got := d.Metric(`forthbay_machine_resets_total{machine="rforth"}`); got != 1 {
		t.Errorf("one no and one yes made %v resets", got)
	}
	b.click("#undo")
	b.awaitText(terminal, "back to before the reset")
}

func filesAndPastes(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, smallQueue+oneForth)
	b := openMachine(t, browser, d, "rforth")
	const lines = 3000
	count := "0\r\n" + strings.Repeat("1 +"+strings.Repeat(" ", 45)+"\r\n", lines)
	b.drop(d.WriteFile("count.fth", "\ufeff"+count+"5 * ."))
	b.awaitText("#message", "Typed count.fth.")
	b.awaitText(terminal, fmt.Sprint(5*lines))

	b.paste(count + "3 * ")
	b.press("." + kb.Enter) // it must wait for the paste
	b.awaitText(terminal, fmt.Sprint(3*lines))

	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{d.WriteFile("a.com", "\xc3\x00\x01")}))
	b.awaitText("#message", "not a text file")

	stuck := d.WriteFile("stuck.fth", count+spinForth+count+"'discar .str 'ded .str")
	for _, stop := range []func(){
		func() { b.click("#break") },
		func() { b.press("c", chromedp.ModifierCtrl) },
		func() {
			b.click("#cancel")
			b.awaitText("#message", "Stopped")
			b.click("#break")
		},
	} {
		b.drop(stuck)
		b.awaitText("#typing", "Typing stuck.fth: 50%")
		stop()
		b.awaitText("#facts", "1 viewer")
		b.awaitText("#state", "waiting")
	}
	if strings.Contains(d.Ctl("log rforth"), "discarded") {
		t.Error("the rest of a stopped file was run")
	}
}

func drawingAppears(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, "[machines.salad]")
	d.Pipe("salad", "dclr")
	b := openMachine(t, browser, d, "salad")
	const dotIsLit = `(picture => {
		const canvas = new OffscreenCanvas(128, 128).getContext("2d");
		canvas.drawImage(picture, 0, 0);
		return picture.checkVisibility() && canvas.getImageData(4, 4, 1, 1).data[0] > 128;
	})(document.getElementById("picture"))`
	b.await(`document.getElementById("picture").naturalWidth === 128 && !` + dotIsLit)
	b.press(saladDot + kb.Enter)
	b.await(dotIsLit)
	if got := evaluate[string](b, `fetch(document.getElementById("download").href).then(r => r.headers.get("Content-Type"))`); got != "image/png" {
		t.Errorf("the download is %s", got)
	}
}

func reconnecting(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, class)
	front := newFront(t, d)
	b := openTab(t, browser, front.url+"/#rforth")
	b.awaitText("#sign-in", "Sign in")
	b.press(tokens["user"] + kb.Enter)
	b.awaitText(terminal, " ok")
	b.press("111 2 * ." + kb.Enter)
	b.awaitText(terminal, "222")

	d.Stop()
	b.awaitText("#link", "Reconnecting")
	d = d.Start()
	asUser(t, d, "user").upload("rforth", "111 3 * .").outcome()
	front.serve(d)
	b.awaitText(terminal, "333")
	if text := evaluate[string](b, shown(terminal)); strings.Count(text, "222") != 1 {
		t.Errorf("after reconnecting, the terminal shows %q", text)
	}

	b.click("#menu")
	b.press("q")
	b.await(shown("#link-text") + ` === "You have left; the machine runs on."`)
	b.click("#connect")
	b.awaitText("#facts", "1 viewer")

	testenv.Must(t, d.Reload(strings.Replace(class, `rforth = "use", `, "", 1)))
	b.await(shown("#link-text") + ` === 'There is no machine "rforth".'`)
}

func signingIn(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, class)
	b := openTab(t, browser, "http://"+d.HTTP+"/#rforth")
	b.awaitText("#sign-in", "Sign in")
	b.press("wrong" + kb.Enter)
	b.awaitText("#sign-in-problem", "No user has that token")
	b.press(tokens["viewer"] + kb.Enter)
	b.awaitText("#facts", "watch only")
	b.awaitText("#count", "2 machines")
	b.await(`document.cookie === "" && document.querySelectorAll("#machine > header button:enabled").length === 0`)

	b.click("#sign-out")
	b.awaitText("#sign-in", "Sign in")
	b.await(`!document.body.textContent.includes("salad") && !document.querySelector(".xterm")`)
	asUser(t, d, "admin").awaitViewers("rforth", 0)
}

// anotherOrigin is on the same host as the daemon, so only the port tells them apart.
func anotherOrigin(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, "[machines.salad]")
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "<!doctype html><body>")
	}))
	t.Cleanup(other.Close)
	got := evaluate[string](openTab(t, browser, other.URL), fmt.Sprintf(`(async (machine) => {
		const tried = (target, success) => new Promise((resolve) => {
			target.addEventListener(success, () => resolve("got in"));
			target.addEventListener("error", () => resolve("refused"));
		});
		const add = (tag, properties) => document.body.appendChild(Object.assign(document.createElement(tag), properties));
		for (const route of ["break", "undo", "reset", "input"]) {
			await fetch("http:" + machine + route, { method: "POST", mode: "no-cors", credentials: "include", body: "1" }).catch(() => {});
		}
		const frame = add("iframe", { name: "frame" });
		add("form", { method: "post", action: "http:" + machine + "reset", target: "frame" }).submit();
		await tried(frame, "load");
		return [
			await tried(new WebSocket("ws:" + machine + "console"), "open"),
			await tried(add("img", { src: "http:" + machine + "screen.png" }), "load"),
		].join();
	})("//%s/machines/salad/")`, d.HTTP))
	if got != "refused,refused" {
		t.Errorf("the console and the screen: %s", got)
	}
	for range 7 {
		d.Log.Expect("may not use this daemon")
	}
	if log := d.Log.String(); strings.Contains(log, "control command") || strings.Contains(log, "session opened") {
		t.Errorf("the page did something:\n%s", log)
	}
}

func withoutXterm(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, "[machines.salad]")
	b := openTab(t, browser, newFront(t, d, "/page/xterm/", "/page/codemirror/").url+"/#salad")
	b.awaitText("#no-terminal", "make run")
	b.awaitText("#screen", "Download PNG")
	b.drop(d.WriteFile("dot.sf", saladDot))
	b.awaitText("#message", "Typed dot.sf.")
	b.click("#undo")
	d.Log.Expect(`msg="control command" user=anonymous`)

	b.click("#show-editor")
	b.await(`document.activeElement.className === "plain"`)
	b.insert("1 drop\nnonsense")
	b.press(kb.Enter, chromedp.ModifierCtrl)
	b.awaitText("#mistake", "Line 2")
}
