// Package board puts together the parts of a machine that know nothing of what is
// running on it.
package board

import (
	"math"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/bdos"
	"forthbay/emulator/cpm/internal/ccp"
	"forthbay/emulator/cpm/internal/chario"
	"forthbay/emulator/cpm/internal/console"
	"forthbay/emulator/cpm/internal/devices"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/idle"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/tally"
	"forthbay/emulator/cpm/internal/timer"
	"forthbay/emulator/cpm/internal/wait"
	"forthbay/emulator/z80"
)

// A Board only holds its parts. Each owns its state, and none points back here.
type Board struct {
	CPU      *z80.CPU
	Memory   *paging.Memory
	Firmware firmware.Firmware
	Drives   *drives.Drives
	DOS      bdos.DOS
	Console  console.Console
	Devices  devices.Devices
	IO       chario.IO
	Prompt   ccp.Prompt
	Timer    timer.Timer
	Polls    idle.Watch
	Waiter   wait.Waiter
	Tally    tally.Tally
}

// New returns a board that has the firmware in memory, and no limit on its drives.
func New(options emulator.Options) (b *Board, err error) {
	b = &Board{CPU: new(z80.CPU), Drives: drives.New(math.MaxInt, options.Fetch)}
	if b.Console, err = console.New(options); err != nil {
		return nil, err
	}
	if b.Firmware, err = firmware.Built(); err != nil {
		return nil, err
	}
	work := &b.Tally.Work
	b.Memory = paging.New(b.CPU, work)
	b.DOS = bdos.New(b.Memory, b.Drives, &b.Firmware.Layout, work)
	b.Devices = devices.New(b.Drives, work)
	b.Polls = idle.New(b.CPU, b.Memory, work)
	b.Waiter = wait.New(b.CPU, &b.Timer, &b.Console, &b.Polls)
	b.IO = chario.IO{
		CPU: b.CPU, Firmware: &b.Firmware, Console: &b.Console, Devices: &b.Devices,
		Polls: &b.Polls, Waiter: &b.Waiter, Tally: &b.Tally, Quiet: options.Quiet,
	}
	b.Prompt = ccp.New(&b.IO, b.Memory, b.Drives, &b.Timer)
	b.Firmware.Install(b.CPU)
	b.CPU.Write(firmware.IOByte, byte(devices.Default))
	return b, nil
}
