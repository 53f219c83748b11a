package ccp

import (
	"fmt"
	"testing"

	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/internal/testenv"
)

func inB3(t *testing.T) Place {
	disks := drives.New(100, nil)
	for _, path := range []string{"Astat.com", "Auser3/no.com", "Bneither.com", "Buser3/game.com", "Buser3/game.dat", "Blong-program.com"} {
		testenv.Must(t, disks.WriteFile(path[0], path[1:], nil))
	}
	return Place{disks, 0x31}
}

func TestCommandsAreThoseThatThePromptWouldFind(t *testing.T) {
	if got := fmt.Sprint(inB3(t).Commands()); got != "[DIR ERA GAME HELP REN SAVE STAT TYPE USER]" {
		t.Errorf("got %s", got)
	}
}

func TestHints(t *testing.T) {
	for _, c := range []struct {
		failure    failure
		line, want string
	}{
		{unknownCommand, "LONG-PROGRAM X", "CP/M knows that file as LONG-P~1.COM."},
		{unknownCommand, "NONE", ""},
		{badWord, "GAME.COM", "To run a program, type its name without .COM."},
	} {
		if got := inB3(t).report(c.failure, c.line, new(disk.Entry), 0).Hint; got != c.want {
			t.Errorf("%s: %q, want %q", c.line, got, c.want)
		}
	}
}
