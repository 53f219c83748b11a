package cpm

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/console"
	"forthbay/emulator/cpm/internal/devices"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/idle"
	"forthbay/emulator/cpm/internal/timer"
)

// napTicks is how long a dozing program sleeps.
const napTicks = 8

func (m *machine) manner() console.Manner {
	switch {
	case m.program.companion != nil:
		return console.Aware
	case m.role == resident || m.rescue.Handler != 0:
		return console.SelfEditing
	}
	return console.Classic
}

func (m *machine) keyStatus() {
	manner := m.manner()
	if m.cpu.A = truth(m.ioByte().IsBatch() || m.console.Poll(manner, m.cycles)); m.cpu.A == 0 {
		m.rest(m.polls.NoKey(m.cycles, m.console.Holds(manner)))
	}
}

// rest stops a CPU whose polling gets it nowhere.
func (m *machine) rest(v idle.Verdict) {
	switch v.Activity {
	case idle.WaitsForKey:
		m.blocked = onPolling
		m.timer.Wait(timer.Forever, true)
	case idle.Dozes:
		m.blocked = onPolling
		m.timer.Wait(napTicks, true)
	case idle.WatchesClock:
		m.blocked = onClock
		m.timer.WaitUntil(v.Until, v.WantsKeys)
		m.timer.See()
		m.console.Sleep(v.Until - m.timer.Now())
	}
}

// took passes on what the console gave.
func (m *machine) took(key byte, ok bool) (byte, bool) {
	if ok {
		m.background, m.program.End = false, noEnd
		m.polls.TookKey()
	}
	return key, ok
}

func (m *machine) consoleIn() {
	if io := m.ioByte(); io.IsBatch() {
		m.polls.Disturb()
		if m.cpu.A = m.devices.Read(); m.cpu.A != devices.EndOfText {
			return
		}
		m.cpu.Write(firmware.IOByte, byte(io.WithoutBatch()))
	}
	m.readKey()
}

func (m *machine) readerIn() {
	if m.ioByte().ReadsConsole() {
		m.readKey()
		return
	}
	m.polls.Disturb()
	m.cpu.A = m.devices.Read()
}

func (m *machine) readKey() {
	if key, ok := m.took(m.console.Key(m.manner())); ok {
		m.cpu.A = key
	} else {
		m.blockAtTrap(onKey)
	}
}

func (m *machine) consoleOut() {
	switch io := m.ioByte(); {
	case io.IsBatch():
		m.output(io.List())
	case !m.options.Quiet || !m.firmware.Chatters(m.cpu):
		m.output(devices.Console)
	}
}

func (m *machine) output(to devices.Output) {
	b := byte(m.cpu.BC)
	if to == devices.Console {
		m.console.Send(b, m.manner())
		m.polls.Sent(b)
		return
	}
	m.polls.Disturb()
	if err := m.devices.Write(to, b); err != nil {
		m.fail(emulator.Report{Message: err.Error()})
	}
}

// stopKey serves TYPE. With C = 0 it notes in B whether keys were typed ahead.
// Otherwise it takes a key that stops the listing, and says so in A.
func (m *machine) stopKey() {
	if byte(m.cpu.BC) == 0 {
		m.cpu.BC = uint16(truth(m.console.HasInput())) << 8
	} else if m.cpu.A = truth(m.cpu.BC>>8 == 0 && m.console.StopsListing()); m.cpu.A != 0 {
		m.took(m.console.Key(m.manner()))
	}
}
