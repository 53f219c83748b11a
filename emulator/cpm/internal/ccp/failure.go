package ccp

import (
	"cmp"
	"fmt"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/disk"
)

// A failure is why the firmware has given up a command. The numbers are a stored
// format, and firmware/traps.asm has the same list.
type failure byte

// The failures of the CCP are about a word of the command line, and those of the
// BDOS about a drive.
const (
	badWord failure = iota
	unknownCommand
	noFile
	fileExists
	noSpace
	badLoad
	longLine
	badSector
	badDrive
	readOnlyDrive
	readOnlyFile
)

// newName is where the FCB of a rename has it.
const newName = 17

var driveMessages = map[failure]string{
	badSector:     "a bad sector on drive %c:",
	badDrive:      "there is no drive %c: (the drives are A to P)",
	readOnlyDrive: "drive %c: is read-only",
	readOnlyFile:  "the file on drive %c: is read-only",
}

// report words a failure. line is the command from the word at fault on, and fcb
// is the CCP's own.
func (p Place) report(f failure, line string, fcb *disk.Entry, drive byte) emulator.Report {
	word, _, _ := strings.Cut(line, " ")
	word = cmp.Or(word, fcb.Name().String())
	switch f {
	case unknownCommand:
		return emulator.Report{Message: "unknown command", Unknown: word, Hint: p.hint(word + ".COM")}
	case noFile:
		return emulator.Report{Message: "no file " + word, Hint: p.hint(word)}
	case fileExists:
		return emulator.Report{Message: "there is already a file " + disk.Name(fcb[newName:]).String()}
	case noSpace:
		return emulator.Report{Message: "the drive is full"}
	case badLoad:
		return emulator.Report{Message: word + ".COM is too large for memory"}
	case longLine:
		return emulator.Report{Message: fmt.Sprintf("the command has more than %d characters", maxLine)}
	}
	if format, ok := driveMessages[f]; ok {
		return emulator.Report{Message: fmt.Sprintf(format, drive)}
	}
	r := emulator.Report{Message: "cannot make sense of " + word + " here", Hint: "HELP and a command's name shows its form."}
	if name, ok := strings.CutSuffix(word, ".COM"); ok && !strings.ContainsAny(name, "*?") {
		r.Hint = "To run a program, type its name without .COM."
	}
	return r
}

func (p Place) hint(name string) string {
	if alias, ok := p.Alias(name); ok {
		return "CP/M knows that file as " + alias + "."
	}
	return ""
}
