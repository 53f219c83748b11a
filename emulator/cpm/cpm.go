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
	"math"
	"slices"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/terminal"
	"forthbay/emulator/z80"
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

type machine struct {
	binary  bool
	dialect *terminal.Dialect // nil for no translation
	banner  string

	cpu    *z80.CPU
	memory *paging.Memory
	*drives.Drives
	options    emulator.Options
	attachment attachment
	firmware   firmware
	state
	dos       dosState
	timer     timer
	polls     pollWatch
	pollLog   pollLog
	typeAhead typeAhead

	slice
}

// New returns a machine that boots when it is first run. It also implements
// [emulator.Drives] and [emulator.Launcher].
func New(options emulator.Options, system System) (emulator.Machine, error) {
	dialect, err := terminal.Named(options.Terminal)
	if err != nil {
		return nil, err
	}
	if options.Binary {
		dialect = nil
	}
	m := &machine{binary: options.Binary, dialect: dialect, banner: system.Banner, cpu: new(z80.CPU)}
	m.memory, m.cpu.Ports = paging.New(m.cpu), &m.port
	if m.firmware, err = builtFirmware(); err != nil {
		return nil, err
	}
	m.options, m.Drives = options, drives.New(math.MaxInt, options.Fetch)
	for _, name := range slices.Sorted(maps.Keys(system.Files)) {
		if err := m.WriteFile('A', name, system.Files[name]); err != nil {
			return nil, err
		}
	}
	m.SetLimit(cmp.Or(options.DriveSize, emulator.DefaultDriveSize))
	m.switchOn()
	if system.Resident != "" {
		if err := m.loadResident(system.Resident); err != nil {
			return nil, fmt.Errorf("resident program: %w", err)
		}
	}
	return m, nil
}

// ReadImage returns the files of a disk image, which has the standard 8-inch
// format (IBM 3740) or that of this machine's 8 MB drives. Their names are those
// of [emulator.Drives], such as "STAT.COM" and, in user area 3, "user3/GAME.COM".
func ReadImage(image []byte) (map[string][]byte, error) { return drives.ReadImage(image) }
