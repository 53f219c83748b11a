// Package life keeps track of what is running. It starts programs, and deals with
// their ends, with breaks and with wrecks.
package life

import (
	"errors"
	"fmt"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/board"
	"forthbay/emulator/cpm/internal/console"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/program"
	"forthbay/emulator/cpm/internal/rescue"
	"forthbay/emulator/cpm/internal/terminal"
)

// A Phase is how far a machine has got. The values are a stored format.
type Phase uint8

// The phases.
const (
	Unstarted Phase = iota
	Running
	Wrecked
	Exited
)

// A role is what the machine is there to run. The values are a stored format.
type role uint8

const (
	prompting role = iota
	resident
	launching // the command has yet to be given to the CCP
	launched
)

// What a break handler finds in A.
const (
	afterBreak = iota
	afterWarmBoot
)

// A Life is that of one board.
type Life struct {
	Rescue rescue.Rescue
	Health Health

	board   *board.Board
	program *program.Program
	phase   Phase
	role    role
	command [128]byte // for Launch: the length, then the text
}

// New returns a life that begins at the prompt.
func New(b *board.Board, p *program.Program) *Life {
	l := &Life{board: b, program: p, Health: Health{cpu: b.CPU, memory: b.Memory, firmware: &b.Firmware}}
	l.enter(b.Firmware.CCP)
	return l
}

// Phase returns the present one.
func (l *Life) Phase() Phase { return l.phase }

// IsResident reports whether a program takes the place of the prompt.
func (l *Life) IsResident() bool { return l.role == resident }

// LoadResident makes a file of drive A that program.
func (l *Life) LoadResident(name string) error {
	b := l.board
	code, err := b.Drives.ReadFile('A', name)
	if err != nil {
		return err
	}
	if room := int(b.Firmware.CCP) - firmware.ProgramStart; len(code) > room {
		return fmt.Errorf("%s has %d bytes, and only %d can be loaded", name, len(code), room)
	}
	noArgument := []byte("\x00           ")
	b.CPU.Write(firmware.FirstFCB, noArgument...)
	b.CPU.Write(firmware.SecondFCB, noArgument...)
	b.CPU.Write(firmware.ProgramStart, code...)
	l.role = resident
	l.enter(b.Firmware.Launch)
	return nil
}

// Launch is that of [emulator.Launcher].
func (l *Life) Launch(command string) error {
	name, _, _ := strings.Cut(command, " ")
	if alias, ok := l.board.Prompt.Place().Alias(name + ".COM"); ok {
		command = strings.TrimSuffix(alias, ".COM") + command[len(name):]
	}
	switch {
	case l.phase != Unstarted:
		return errors.New("the machine has already started")
	case len(command) >= len(l.command):
		return fmt.Errorf("the command line has %d characters, and CP/M takes %d", len(command), len(l.command)-1)
	case strings.ContainsAny(command, "\x00\r\n"):
		return errors.New("the command must be one line of text")
	}
	l.command[0] = byte(copy(l.command[1:], command))
	l.role = launching
	l.enter(l.board.Firmware.CCP)
	return nil
}

// GiveCommand answers the CCP, which is about to prompt. A is not 0 if there is
// now a command line at DE.
func (l *Life) GiveCommand() {
	cpu := l.board.CPU
	cpu.A = firmware.Truth(l.role == launching)
	switch l.role {
	case launching:
		cpu.Write(cpu.DE, l.command[:]...)
		l.role = launched
	case launched:
		l.phase = Exited
	case resident:
		l.WarmBoot()
	}
}

// Start prints the banner, unless a program has been launched.
func (l *Life) Start(banner string) {
	if l.phase = Running; l.role != launching {
		l.board.Tally.Line.SendString(banner)
	}
}

// enter starts the CPU afresh at an address.
func (l *Life) enter(address uint16) {
	b, cpu := l.board, l.board.CPU
	cpu.PC, cpu.SP, cpu.IFF1, cpu.IFF2 = address, b.Firmware.Stack, true, true
	l.Health.reset()
	b.Waiter.Release()
	b.Timer.LeaveHook()
	b.Tally.Work.Add(cost.Boot)
}

func (l *Life) enterHandler(why byte) {
	switch b := l.board; {
	case l.Rescue.Handler == 0:
		l.Wreck("the resident program has ended")
	case !l.Rescue.HandlerIsIntact(b.CPU):
		l.Wreck("the resident program has been overwritten")
	default:
		b.DOS.ResetDMA()
		l.enter(l.Rescue.Handler)
		b.CPU.A = why
	}
}

func (l *Life) repair() {
	l.board.Memory.ShowSystem()
	l.board.Firmware.Repair(l.board.CPU)
}

// WarmBoot ends the program, and loads the BDOS and the CCP again.
func (l *Life) WarmBoot() {
	if l.role == resident {
		l.repair()
		l.enterHandler(afterWarmBoot)
		return
	}
	l.endProgram()
	l.board.Firmware.LoadBDOS(l.board.CPU)
	l.enter(l.board.Firmware.CCP)
}

// Return leaves the BDOS and page zero as they are, which is how a program stays
// in memory below the CCP.
func (l *Life) Return() {
	if l.role == resident || l.Health.BDOSIsLent() {
		l.WarmBoot()
		return
	}
	l.endProgram()
	l.enter(l.board.CPU.PC)
}

// endProgram reports a bad end, drops what would point into the next program's
// memory, and loads the CCP again.
func (l *Life) endProgram() {
	b := l.board
	b.Memory.Map(paging.AtStart)
	b.Tally.Work.Add(cost.Mark)
	if l.Health.isDestroyed() {
		b.Tally.Fault(emulator.Report{
			Message: "the program overwrote CP/M, so some of its output or files may be missing",
			Hint:    fmt.Sprintf("A program may use memory up to the address in the word at 0006, which is %04X.", b.Firmware.Entry),
		})
		l.repair()
	}
	if code, failed := b.DOS.TakeFailure(); failed {
		b.Tally.Fail(emulator.Report{Message: fmt.Sprintf("the program ended with the failure code %04X", code)})
	}
	l.Rescue.Forget()
	b.Timer.Reset()
	b.Console.Reset()
	b.Devices.Reset()
	b.Waiter.InputEnded()
	l.program.End()
	l.SuitProgram()
	b.Firmware.LoadCCP(b.CPU)
}

// Break is that of [emulator.Machine].
func (l *Life) Break() {
	if l.phase == Running || l.phase == Wrecked {
		l.Rescue.Request(l.board.Tally.Cycles)
	}
}

// TakesBreak reports whether a pending break may land now.
func (l *Life) TakesBreak() bool {
	b := l.board
	return l.phase == Wrecked || b.Waiter.Blocked() || l.Rescue.MayLand(b.CPU, b.Tally.Cycles)
}

// TakeBreak repairs the system, and goes to the program's handler or the prompt.
func (l *Life) TakeBreak() {
	b := l.board
	l.Rescue.Pending, l.phase, b.Console.Terminal.Sequence = false, Running, terminal.Sequence{}
	b.Console.Reset()
	b.Prompt.Drop()
	b.Timer.DropStuckHook()
	l.repair()
	b.IO.EndBatch()
	if l.role == resident || l.Rescue.HandlerIsIntact(b.CPU) {
		l.enterHandler(afterBreak)
	} else {
		b.DOS.EndBatch(b.CPU.Mem[firmware.Login] >> 4)
		b.DOS.TakeFailure()
		l.WarmBoot()
	}
	b.CPU.CheckBreak()
}

// SuitProgram must be called whenever another kind of program may be running.
func (l *Life) SuitProgram() {
	b := l.board
	b.IO.IgnoresIOByte = l.role == resident || b.Firmware.IsFirstRelease()
	switch {
	case l.program.Companion != nil:
		b.Console.Manner = console.Aware
	case l.role == resident || l.Rescue.Handler != 0:
		b.Console.Manner = console.SelfEditing
	default:
		b.Console.Manner = console.Classic
	}
}

// Check catches a guest that runs on with no way left to reach its user.
func (l *Life) Check() {
	if l.phase != Running {
		return
	}
	if part := l.Health.lostForGood(l.role == resident); part != "" {
		l.Wreck("%s has been overwritten", part)
	}
}

// Wreck stops the guest, and says why.
func (l *Life) Wreck(format string, args ...any) {
	b := l.board
	r := emulator.Report{Message: fmt.Sprintf(format, args...), Wreck: true}
	advice := "Use break to go on, undo to go back, or reset to start afresh.\r\n"
	if l.role == launched {
		advice = ""
	} else if l.role == resident && !l.Rescue.HandlerIsIntact(b.CPU) {
		advice = "Use undo to go back, or reset to start afresh.\r\n"
	}
	if c := l.program.Companion; c != nil {
		c.Explain(l.program.Host(), &r)
	}
	b.Console.Print("\r\nWrecked: " + r.Message + ".\r\n" + advice)
	l.phase = Wrecked
	b.Tally.Fault(r)
	b.Polls.Disturb()
}
