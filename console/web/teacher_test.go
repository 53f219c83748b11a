package web_test

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"forthbay/internal/testdaemon"
)

func classOfThirty() string {
	var toml strings.Builder
	for i := 1; i <= 30; i++ {
		fmt.Fprintf(&toml, "[machines.cs101-%02d]\ntype = \"rforth\"\n", i)
	}
	return toml.String()
}

func teacher(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, "[machines.salad]\n"+classOfThirty())
	b := openTab(t, browser, "http://"+d.HTTP)
	b.click("#to-wall")
	b.awaitText("#tally", "31 machines")
	b.click("#overview [type=search]")
	b.press("cs101")
	b.awaitText("#tally", "30 machines · the last line failed on none")

	d.Pipe("cs101-30", "'<b>bold</b> .str")
	d.Run("cs101-07", "2 dupp", "")
	d.Run("cs101-19", "1 0 /", "")
	b.awaitText(tile("cs101-30"), "<b>bold</b>")
	b.awaitText("#tally", "failed on 2")
	b.click("#only-failed")
	b.await(`[...document.querySelectorAll(".tile b")].filter(name => name.checkVisibility()).map(name => name.textContent).join() === "cs101-07,cs101-19"`)
	if who := d.Ctl("who"); strings.Contains(who, "cs101") {
		t.Errorf("watching has made sessions:\n%s", who)
	}

	b.click(tile("cs101-07") + " a")
	b.awaitText(terminal, "dupp")
	b.press("2 dup * ." + kb.Enter)
	b.awaitText(terminal, "4  ok")
	b.click(".brand")
	b.click("#to-wall")
	b.awaitText("#tally", "failed on 1")
}

func wallNamesTheStudents(t *testing.T, browser context.Context) {
	key, authorized := testdaemon.NewKey(t)
	d := testdaemon.Start(t, fmt.Sprintf("%s[users.teacher]\nkeys = [%q]\ntoken = %q\nroles = { \"*\" = \"admin\" }\n", oneForth, authorized, tokens["admin"]))
	if invited := d.Login("ctl", key).Run("invite cs101 --template rforth", "Zoë <i>Test</i>\n"); invited.Status != 0 {
		t.Fatalf("%+v", invited)
	}
	b := openTab(t, browser, "http://"+d.HTTP+"/#/wall/cs101")
	b.awaitText("#sign-in", "Sign in")
	b.press(tokens["admin"] + kb.Enter)
	b.awaitText(".tile b", "Zoë <i>Test</i>")
	b.click(".tile a")
	b.awaitText("#facts", "Zoë <i>Test</i> · rforth")
}

type previews struct {
	Total    int
	Machines []struct {
		machine
		Console []string
		PNG     []byte
	}
}

func TestPreviewsShowWhatATerminalWouldAndRunNothing(t *testing.T) {
	d := testdaemon.Start(t, "[machines.rfo]\n[machines.salad]")
	d.Pipe("salad", saladDot)
	d.Pipe("rfo", "#27 emit '[2J print #27 emit '[H print 'wrong print #13 emit 'right print halt\n")
	c := newClient(t, d)
	first := c.want(http.StatusOK, "GET /previews", "")
	got := parse[previews](t, first)
	if rfo, salad := got.Machines[0], got.Machines[1]; !strings.HasPrefix(rfo.Console[0], "right") || rfo.PNG != nil || salad.PNG == nil {
		t.Errorf("got %s", first)
	}
	if again := c.want(http.StatusOK, "GET /previews", ""); again != first {
		t.Errorf("looking has changed %s into %s", first, again)
	}
}

func TestPreviewsWakeNoMachine(t *testing.T) {
	d := testdaemon.Start(t, "[machines.salad]\n"+oneForth)
	d.Pipe("salad", saladDot)
	d.Run("rforth", "nonsense", "")
	before := newClient(t, d).want(http.StatusOK, "GET /previews", "")
	d.Stop()
	d = d.Start() // with its machines on disk
	if after := newClient(t, d).want(http.StatusOK, "GET /previews", ""); after != before {
		t.Errorf("awake, the machines show %s, and asleep %s", before, after)
	}
	if awake := d.Metric("forthbay_machines_in_memory"); awake != 0 {
		t.Errorf("looking has woken %v machines", awake)
	}
}
