package session

import (
	"maps"

	"forthbay/emulator"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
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
	err = m.peek(func() {
		s = Status{
			State: m.state(), Cycles: m.counters.Cycles, Queued: m.input.Len(), Failed: m.failed,
			counters: m.counters, visits: maps.Clone(m.visits),
		}
		s.OlderFirmware = s.State != Unreadable && m.stored() && m.host.firmwares.isOlder(m.firmware, m.typ, m.settings.ROM)
		_, s.HasScreen = timeline.As[emulator.Screen](&m.timeline)
		_, s.HasDrives = timeline.As[emulator.Drives](&m.timeline)
		if cover := m.idler.cover; cover != nil {
			s.HasScreen, s.HasDrives = cover.Width > 0, cover.HasDrives
		}
		for _, client := range m.visitors {
			s.Clients = append(s.Clients, *client)
		}
	})
	return s, err
}

func (m *Machine) state() State {
	switch stop := m.timeline.Last().Stop; {
	case m.idler.unreadable != nil:
		return Unreadable
	case m.timeline.Paused():
		return Paused
	case m.probe.stopped():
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
