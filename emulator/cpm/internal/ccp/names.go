// Package ccp is the host's half of the command processor: its line editor, its
// help, the names that it knows, and the words for its errors.
package ccp

import (
	_ "embed" // for the help
	"slices"
	"strings"

	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/internal/help"
)

// HelpText is the machine's help, in the format of package help.
//
//go:embed help.txt
var HelpText string

var book = help.Lazy(HelpText)

// helpFor returns what the command HELP prints, from the end of its own line on.
func helpFor(query string) string {
	text, _ := book().Text(strings.TrimSpace(query))
	return strings.ReplaceAll("\n"+strings.TrimSuffix(text, "\n"), "\n", "\r\n")
}

// A Place is the drive and user area that the prompt is in.
type Place struct {
	drives *drives.Drives
	login  byte // as in page zero
}

func (p Place) letter() byte { return 'A' + p.login&0x0F }

func (p Place) filesOf(login byte) (names []string) {
	for _, id := range p.drives.Disk(login & 0x0F).IDs() {
		if id.User == login>>4 {
			names = append(names, id.Name.String())
		}
	}
	return names
}

// Commands returns the built-in commands and the programs that the prompt finds.
func (p Place) Commands() []string {
	var names []string
	for word := range book().Words() {
		names = append(names, word.Name)
	}
	for _, file := range slices.Concat(p.filesOf(p.login), p.filesOf(0)) {
		if name, isProgram := strings.CutSuffix(file, ".COM"); isProgram {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Alias returns what to type for a file that has a long name.
func (p Place) Alias(name string) (alias string, ok bool) {
	if _, isShort := disk.ParseName(name); isShort {
		return "", false
	}
	file, err := p.drives.Find(p.letter(), name)
	return disk.Name(file.Alias).String(), err == nil
}
