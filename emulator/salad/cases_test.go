package salad

import (
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

func boot(t testing.TB) *machinetest.Driver { return machinetest.Boot(t, Type) }

// bootWith returns a machine that has booted, and what it printed.
func bootWith(t testing.TB, options emulator.Options) (*machinetest.Driver, string) {
	d := machinetest.New(t, Type, options)
	return d, d.Settle()
}

func TestCases(t *testing.T) { machinetest.PlayCases(t, "testdata/*.cases", boot) }

func TestContract(t *testing.T) {
	machinetest.CheckContract(t, Type, `
c: fib #[ [ 2 <? ] 0 #jmp [ 1- dup ] code lw [!] [ swap 1- ] code lw [!] [ + ] 0 # ]# ;
18 fib . rand . 0 0 " fib" dstr drop2 nonsense
`+"\x1b[A\x1b[Z 1 0 div\n40 lb .\n")
}

func TestExact(t *testing.T) {
	machinetest.CheckExact(t, Type,
		"c: sq [ dup mul ] ; 7 sq .s\n1 oops\x17\x1b[Dwor\t\n\x1b[A\n\x1bx 1 0 div\n70000 . see sq\n",
		counter+" c: key [ 40 lb ` . halt ] ; ' key 1 isr\n\x1b[A\x1b pad lw .\n\x1b[B\x1b[ rand .\n\x03",
		"c: tick [ 34 lb putc halt ] ; ' tick 2 isr ' halt 0 isr\nread by the timer\x03",
		"c: shout #[ 0 # [ 33 , putc ] 0 #loop ]# ; shout\n"+strings.Repeat("x", 300)+"\n",
	)
}
