package session

import (
	"forthbay/emulator"
	"forthbay/session/internal/store"
)

// A State says what a machine is doing.
type State string

// The states, as listings and metrics name them.
const (
	Running  State = "running"
	Waiting  State = "waiting" // for input
	Sleeping State = "sleeping"
	Paused   State = "paused"
	Wrecked  State = "wrecked"
	Stopped  State = "stopped" // by a debugger
	// Unreadable means that the machine's folder could not be read when that was last tried.
	Unreadable State = "unreadable"
)

var states = []State{Running, Waiting, Sleeping, Paused, Stopped, Wrecked, Unreadable}

// A Status describes a machine at one moment.
type Status struct {
	State     State
	Cycles    uint64
	Queued    int // bytes of input that the guest has not taken
	HasScreen bool
	HasDrives bool
	Clients   []Client
	// Failed says that the last line or paste met an error.
	Failed bool
	// OlderFirmware says that a new machine of its type would get other firmware.
	OlderFirmware bool

	counters store.Counters
	visits   map[string]uint64
}

// Status fails only if the machine is gone. It does not wake an idle one.
func (m *Machine) Status() (s Status, err error) {
	err = m.door.Peek(func() {
		s = Status{
			State: m.state(), Cycles: m.ledger.Counters.Cycles, Queued: m.input.Len(), Failed: m.audience.Presence().Failed, counters: m.ledger.Counters,
		}
		s.OlderFirmware = s.State != Unreadable && m.profile.IsOlder(m.ledger.Firmware)
		s.HasScreen, s.HasDrives = m.keeper.Devices()
		s.Clients, s.visits = m.audience.Visitors.List()
	})
	return s, err
}

func (m *Machine) state() State {
	switch stop := m.timeline.Last().Stop; {
	case m.keeper.Unreadable():
		return Unreadable
	case m.timeline.Paused():
		return Paused
	case m.audience.Presence().Stopped:
		return Stopped
	case m.timeline.Kicked():
		return Running
	case stop == emulator.Wrecked:
		return Wrecked
	case stop == emulator.Sleeping:
		return Sleeping
	case stop == emulator.Waiting, stop == emulator.Exited:
		return Waiting
	}
	return Running
}
