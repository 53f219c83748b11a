package salad

import (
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
