package rforth

import (
	"testing"

	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/rfo"
)

func boot(t testing.TB) *machinetest.Driver { return machinetest.Boot(t, Type) }

// bootByPaste pastes the firmware into a plain rfo machine.
func bootByPaste(t testing.TB) *machinetest.Driver {
	listing, err := Listing()
	if err != nil {
		t.Fatal(err)
	}
	d := machinetest.Boot(t, rfo.Type)
	d.Type(listing)
	return d
}

func TestCases(t *testing.T) { machinetest.PlayCases(t, "testdata/*.cases", boot) }

func TestCasesAfterPaste(t *testing.T) { machinetest.PlayCases(t, "testdata/*.cases", bootByPaste) }
