package config

import (
	"errors"
	"fmt"
	"reflect"
	"time"

	"forthbay/emulator"
)

// Limits bound what clients and guests can make the daemon hold.
type Limits struct {
	Connections           int      `toml:"connections"`
	ConnectionsPerAddress int      `toml:"connections_per_address"`
	ConnectionsPerUser    int      `toml:"connections_per_user"`
	Sessions              int      `toml:"sessions"`
	SessionsPerUser       int      `toml:"sessions_per_user"`
	Transfers             Size     `toml:"transfers"`
	TransfersPerUser      Size     `toml:"transfers_per_user"`
	Handshake             Duration `toml:"handshake"`
	Keepalive             Duration `toml:"keepalive"`
	Stall                 Duration `toml:"stall"`
	Machines              int      `toml:"machines"`
	MachinesPerUser       int      `toml:"machines_per_user"`
	Snapshots             int      `toml:"snapshots"` // per machine, as are the sizes below
	SnapshotsSize         Size     `toml:"snapshots_size"`
	History               int      `toml:"history"` // steps
	HistorySize           Size     `toml:"history_size"`
	DriveSize             Size     `toml:"drive_size"`
	ImportSize            Size     `toml:"import_size"`
	InputQueue            Size     `toml:"input_queue"`
	Scrollback            Size     `toml:"scrollback"`
	Reserve               Size     `toml:"reserve"` // of the disk
	Idle                  Duration `toml:"idle"`
}

// sessionless is how many connections a user may have beside those of their
// sessions. A browser keeps several, and it takes one to hear a refusal.
const sessionless = 16

func defaultLimits() Limits {
	return Limits{
		Connections:           4096,
		ConnectionsPerAddress: 2048,
		ConnectionsPerUser:    2048 + sessionless,
		Sessions:              4096,
		SessionsPerUser:       2048,
		Transfers:             512 << 20,
		TransfersPerUser:      128 << 20,
		Handshake:             Duration(30 * time.Second),
		Keepalive:             Duration(15 * time.Second),
		Stall:                 Duration(30 * time.Second),
		Machines:              16384,
		MachinesPerUser:       2048,
		Snapshots:             100,
		SnapshotsSize:         256 << 20,
		History:               1000,
		HistorySize:           64 << 20,
		DriveSize:             emulator.DefaultDriveSize,
		ImportSize:            64 << 20,
		InputQueue:            4 << 20,
		Scrollback:            32 << 10,
		Reserve:               1 << 30,
		Idle:                  Duration(15 * time.Second),
	}
}

// shortestLimit catches "1ms" written for "1m", which would drop every client.
const shortestLimit = 50 * time.Millisecond

func (c *Config) loadLimits(d *document) {
	for field, value := range reflect.ValueOf(c.Limits).Fields() {
		if value.Int() <= 0 {
			d.fail(errors.New("must be more than zero"), "limits", field.Tag.Get("toml"))
		} else if field.Type == reflect.TypeFor[Duration]() && time.Duration(value.Int()) < shortestLimit {
			d.fail(fmt.Errorf("must be %v or more", shortestLimit), "limits", field.Tag.Get("toml"))
		}
	}

	// A limit that the file leaves out must not get in the way of one that it sets.
	l := &c.Limits
	oneTransfer := 2 * max(l.ImportSize, l.DriveSize)
	derive(d, "transfers_per_user", &l.TransfersPerUser, max(l.TransfersPerUser, oneTransfer))
	derive(d, "transfers", &l.Transfers, max(l.Transfers, 2*l.TransfersPerUser))
	derive(d, "snapshots_size", &l.SnapshotsSize, max(l.SnapshotsSize, 4*l.DriveSize))
	derive(d, "history_size", &l.HistorySize, max(l.HistorySize, 2*l.DriveSize))
	if len(c.Users) == 0 { // the anonymous user has nobody to share with
		derive(d, "sessions_per_user", &l.SessionsPerUser, l.Sessions)
		derive(d, "machines_per_user", &l.MachinesPerUser, l.Machines)
		derive(d, "transfers_per_user", &l.TransfersPerUser, l.Transfers)
	}
	derive(d, "connections_per_user", &l.ConnectionsPerUser, l.SessionsPerUser+sessionless)
}

func derive[T int | Size](d *document, key string, limit *T, value T) {
	if !d.has("limits", key) {
		*limit = value
	}
}
