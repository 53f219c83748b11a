package cpm

import (
	"fmt"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/companion"
)

// A diarist notes the letters that it is called with.
type diarist struct{ companion.Companion }

func init() { companion.Register("DIARIST", diarist{}) }

func (diarist) Call(h companion.Host, letter byte) uint16 {
	h.Notes()["diary"] = fmt.Appendf(nil, "%s%c", h.Notes()["diary"], letter)
	if h.InputEnded() {
		h.Fail(emulator.Report{Message: "ended after " + string(h.Notes()["diary"])})
	}
	return h.Table()
}

func (diarist) Words(h companion.Host) []string { return []string{string(h.Notes()["diary"])} }

func TestACompanionServesItsProgramUntilThatEnds(t *testing.T) {
	d := atPrompt(t, emulator.Options{}, `jr start \ table: db "DIARIST "
start:  host 'x' \ call show \ host 'A',start \ call show \ host 'A',table \ call show
        host 'y' \ call show.hl \ host 'K',0FFFFh \ host 'z'`)
	words := func() string { return fmt.Sprint(d.Machine.(emulator.Dictionary).Words()) }
	expectIn(t, d.Type("t\n"), "00 00 01 0102 ")
	d.Restart()
	expect(t, "words", words(), "[y]")
	expect(t, "at the end of input", d.Pipe(""), "\r\nA>")
	expect(t, "reports", reported(d), "ended after yz")
	expect(t, "words", words(), "[DIR ERA HELP REN SAVE T TYPE USER]")
}
