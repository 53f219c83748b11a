package web_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"forthbay/internal/testdaemon"
)

// tile selects a machine's card on the first screen or the wall.
func tile(name string) string { return fmt.Sprintf(".tile:has(a[href='#%s'])", name) }

func newcomer(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, oneForth+"[machines.salad]")
	b := openTab(t, browser, "http://"+d.HTTP)
	b.awaitText(tile("rforth"), "a small Forth")
	b.awaitInView(tile("salad") + " img")
	d.Pipe("rforth", "111 5 * .")
	b.awaitText(tile("rforth"), "555")

	b.click(tile("rforth") + " button")
	b.awaitText(terminal, "41 43 47")
	b.awaitText(".cm-content", "50 primes")
	b.press("60 primes" + kb.Enter) // the keys are with the machine
	b.awaitText(terminal, "53 59")

	b.click("#show-editor")
	b.await(`!document.getElementById("panel").checkVisibility()`)
}

func newcomerOnCPM(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, "[machines.cpm]")
	b := openTab(t, browser, "http://"+d.HTTP)
	b.click(tile("cpm") + " button")
	b.awaitText(terminal, "Hello, WORLD")

	b.awaitText("#message", "Ran hello.asm")
	b.write("  org 100h\n  ld c,2\n  ld e,'%'\n  jp five")
	b.press(kb.Enter, chromedp.ModifierCtrl)
	b.awaitText(".failed-line", "jp five")
	b.press(kb.End + kb.Enter + "five equ 5")
	b.press(kb.Enter, chromedp.ModifierCtrl)
	b.awaitText(terminal, "%")
	b.awaitText("#message", "Ran hello.asm") // which would replace the next message

	// ld c,2; ld e,'#'; jp 5
	b.drop(d.WriteFile("hash.com", "\x0e\x02\x1e#\xc3\x05\x00"))
	b.awaitText("#message", "Put hash.com on the drive")
	b.drop(d.WriteFile("level.dat", "\x01\x00\x00\x00\xff"))
	b.awaitText("#message", "Put level.dat on the drive")
	b.press("hash" + kb.Enter)
	b.awaitText(terminal, "#")
}

// phoneWithKeyboard leaves as much of the page as a phone's keyboard does.
var phoneWithKeyboard = chromedp.EmulateViewport(390, 420)

func snakeOnAPhone(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, "[machines.salad]")
	d.Ctl("example salad snake")
	b := openMachine(t, browser, d, "salad")
	b.do(phoneWithKeyboard)
	b.awaitInView("#picture", "#terminal", "#keys")

	// The picture stands still until an arrow key starts the game.
	const picture = `document.getElementById("picture").src`
	title := evaluate[string](b, picture)
	b.click(`#keys [aria-label="Right"]`)
	b.await(fmt.Sprintf("%s !== %q", picture, title))
	b.click("#name")
	b.click("#picture")
	b.await(`document.activeElement.closest("#terminal")`)
}

func keysOfAPhone(t *testing.T, browser context.Context) {
	d := testdaemon.Start(t, "[machines.rfo]")
	d.Pipe("rfo", ":L readc print &L jmp\n.\n")
	b := openMachine(t, browser, d, "rfo")
	b.do(phoneWithKeyboard)
	for _, key := range []string{"Tab", "Left", "Ctrl"} {
		b.click(fmt.Sprintf("#keys [aria-label=%q]", key))
	}
	b.insert("a")
	b.insert("a")
	b.click(`#keys [aria-label="Escape"]`)
	b.awaitText(terminal, "9 27 91 68 1 97 27")
}

// largePaste checks for the cause of slow pastes, since a test cannot time them.
func largePaste(t *testing.T, browser context.Context) {
	b := openMachine(t, browser, testdaemon.Start(t, oneForth), "rforth")
	evaluate[bool](b, `addEventListener("input", () => (window.inserted = true), true), true`)
	b.insert("0\n" + strings.Repeat("1 +                 \n", 5000) + "3 * .\n")
	b.awaitText(terminal, "15000")
	b.await(`!window.inserted && !document.activeElement.dispatchEvent(new ClipboardEvent("paste", { bubbles: true, cancelable: true }))`)
}
