// Package cpm is a Z80 computer that runs CP/M 2.2, with the paging and the
// timer of the MicroBeast board. It is an independent implementation.
//
// The command processor, the console half of the BDOS and the BIOS are Z80
// firmware. Files and devices are Go code that the firmware reaches by traps.
package cpm

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/board"
	"forthbay/emulator/cpm/internal/ccp"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/emulator/cpm/internal/hostcall"
	"forthbay/emulator/cpm/internal/inspect"
	"forthbay/emulator/cpm/internal/life"
	"forthbay/emulator/cpm/internal/program"
)

// A System is what a new machine starts with.
type System struct {
	Banner string            // printed as it is, at the first boot
	Files  map[string][]byte // put on drive A; machines share the bytes
	// Resident names the program among Files that the machine boots into in
	// place of the A> prompt. It is never loaded again.
	Resident string
}

const banner = "forthbay CP/M: an independent implementation of Digital Research's CP/M 2.2\r\n" +
	"Z80, 61K for programs, drives A: to P:\r\n"

// NewType returns the type of a machine that boots to the A> prompt. files,
// unless it is nil, supplies drive A for each new machine.
func NewType(files func() (map[string][]byte, error)) emulator.Type {
	return emulator.Type{
		Name:       "cpm",
		Summary:    "A Z80 at a CP/M 2.2 prompt, for your own .COM files",
		Help:       ccp.HelpText,
		Enter:      '\r',
		CtrlCIsKey: true,
		New: func(options emulator.Options) (emulator.Machine, error) {
			system := System{Banner: banner}
			if files != nil {
				var err error
				if system.Files, err = files(); err != nil {
					return nil, err
				}
			}
			return New(options, system)
		},
	}
}

// A machine runs the CPU, and hands its traps and the host's questions to the
// parts. Each part owns its state, and none points back here.
type machine struct {
	*drives.Drives
	inspect.Inspector

	banner  string
	board   *board.Board
	program *program.Program
	life    *life.Life
	calls   hostcall.Calls
}

// New returns a machine that boots when it is first run. It also implements
// [emulator.Drives], [emulator.Folders], [emulator.Launcher], [emulator.Prompter],
// [emulator.Dictionary], [emulator.LineHolder] and [emulator.Debuggable].
func New(options emulator.Options, system System) (emulator.Machine, error) {
	b, err := board.New(options)
	if err != nil {
		return nil, err
	}
	p := program.New(b, options)
	l := life.New(b, p)
	m := &machine{
		Drives: b.Drives, Inspector: inspect.New(b, l, p),
		board: b, program: p, life: l, calls: hostcall.Calls{Board: b, Life: l, Program: p},
	}
	if !options.Quiet {
		m.banner = system.Banner
	}
	for _, name := range slices.Sorted(maps.Keys(system.Files)) {
		if err := m.WriteFile('A', name, system.Files[name]); err != nil {
			return nil, err
		}
	}
	m.SetLimit(cmp.Or(options.DriveSize, emulator.DefaultDriveSize))
	if system.Resident != "" {
		if err := l.LoadResident(system.Resident); err != nil {
			return nil, fmt.Errorf("resident program: %w", err)
		}
	}
	return m, nil
}

func (m *machine) Launch(command string) error { return m.life.Launch(command) }
func (m *machine) Break()                      { m.life.Break() }
func (m *machine) HeldFor() (int64, bool)      { return m.board.Console.HeldFor(m.board.Tally.Cycles) }
func (m *machine) EndHold()                    { m.board.Console.EndHold() }

// EndInput implements [emulator.InputEnder].
func (m *machine) EndInput() {
	if m.program.Companion != nil {
		m.board.Waiter.EndInput()
	}
}

// ReadImage returns the files of a disk image, which has the standard 8-inch
// format (IBM 3740) or that of this machine's 8 MB drives. Their names are those
// of [emulator.Drives], such as "STAT.COM" and, in user area 3, "user3/GAME.COM".
func ReadImage(image []byte) (map[string][]byte, error) { return drives.ReadImage(image) }
