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
	"forthbay/emulator/cpm/internal/bdos"
	"forthbay/emulator/cpm/internal/ccp"
	"forthbay/emulator/cpm/internal/chario"
	"forthbay/emulator/cpm/internal/console"
	"forthbay/emulator/cpm/internal/debug"
	"forthbay/emulator/cpm/internal/devices"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/idle"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/rescue"
	"forthbay/emulator/cpm/internal/tally"
	"forthbay/emulator/cpm/internal/timer"
	"forthbay/emulator/cpm/internal/wait"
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

// A machine wires its parts to the CPU's traps, and keeps track of what is
// running. Each part owns its state, and none points back here.
type machine struct {
	options emulator.Options
	banner  string

	cpu      *z80.CPU
	memory   *paging.Memory
	firmware firmware.Firmware
	*drives.Drives
	debug.View
	dos     bdos.DOS
	console console.Console
	devices devices.Devices
	io      chario.IO
	prompt  ccp.Prompt
	timer   timer.Timer
	polls   idle.Watch
	waiter  wait.Waiter
	rescue  rescue.Rescue
	program attachment
	run     tally.Tally

	phase   phase
	role    role
	suspect bool      // the last look at the system found it overwritten
	command [128]byte // for Launch: the length, then the text
}

// New returns a machine that boots when it is first run. It also implements
// [emulator.Drives], [emulator.Folders], [emulator.Launcher], [emulator.Prompter],
// [emulator.Dictionary] and [emulator.Debuggable].
func New(options emulator.Options, system System) (emulator.Machine, error) {
	m := &machine{options: options, banner: system.Banner, cpu: new(z80.CPU)}
	var err error
	if m.console, err = console.New(options); err != nil {
		return nil, err
	}
	if m.firmware, err = firmware.Built(); err != nil {
		return nil, err
	}
	m.Drives = drives.New(math.MaxInt, options.Fetch)
	for _, name := range slices.Sorted(maps.Keys(system.Files)) {
		if err := m.WriteFile('A', name, system.Files[name]); err != nil {
			return nil, err
		}
	}
	m.SetLimit(cmp.Or(options.DriveSize, emulator.DefaultDriveSize))
	m.wire()
	m.firmware.Install(m.cpu)
	m.cpu.Write(firmware.IOByte, byte(devices.Default))
	m.enter(m.firmware.CCP)
	if system.Resident != "" {
		if err := m.loadResident(system.Resident); err != nil {
			return nil, fmt.Errorf("resident program: %w", err)
		}
	}
	return m, nil
}

func (m *machine) wire() {
	work := &m.run.Work
	m.memory = paging.New(m.cpu, work)
	m.View = debug.New(m.cpu, m.memory)
	m.dos = bdos.New(m.memory, m.Drives, &m.firmware.Layout, work)
	m.devices = devices.New(m.Drives, work)
	m.polls = idle.New(m.cpu, m.memory, work)
	m.waiter = wait.New(m.cpu, &m.timer, &m.console, &m.polls)
	m.io = chario.IO{
		CPU: m.cpu, Firmware: &m.firmware, Console: &m.console, Devices: &m.devices,
		Polls: &m.polls, Waiter: &m.waiter, Tally: &m.run, Quiet: m.options.Quiet,
	}
	m.prompt = ccp.New(&m.io, m.memory, m.Drives, &m.timer)
}

// ReadImage returns the files of a disk image, which has the standard 8-inch
// format (IBM 3740) or that of this machine's 8 MB drives. Their names are those
// of [emulator.Drives], such as "STAT.COM" and, in user area 3, "user3/GAME.COM".
func ReadImage(image []byte) (map[string][]byte, error) { return drives.ReadImage(image) }
