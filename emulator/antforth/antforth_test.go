package antforth

import (
	"testing"

	"forthbay/emulator/internal/machinetest"
)

func boot(t testing.TB) *machinetest.Driver { return machinetest.Boot(t, Type) }

func TestCases(t *testing.T) { machinetest.PlayCases(t, "testdata/*.cases", boot) }

func TestContract(t *testing.T) {
	machinetest.CheckContract(t, Type, ": SQUARES 40 0 DO I I * . LOOP ; SQUARES\n"+
		"CODE BUMP BC INC, NEXT, END-CODE 3 BANK! : FAR BUMP ; 0 BANK! 1 FAR .\n"+
		"S\" NOTE\" W/O CREATE-FILE THROW DUP PAD 9 ROT WRITE-LINE . CLOSE-FILE .\n")
}
