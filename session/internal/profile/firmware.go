package profile

import (
	"crypto/sha256"
	"encoding/hex"
	"sync"

	"forthbay/emulator"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// ownROM stands for firmware that no release replaces.
const ownROM = "rom"

// Firmwares knows what stands for this release's firmware of each type: a digest
// of a machine that has never run. So no type has to keep a version number.
type Firmwares struct{ digests sync.Map }

func (f *Firmwares) of(typ emulator.Type) string {
	if known, ok := f.digests.Load(typ.Name); ok {
		return known.(string)
	}
	guest, err := timeline.NewGuest(typ, emulator.Options{}, nil)
	if err != nil {
		return "" // a type that this release lacks
	}
	sum := sha256.Sum256(store.Flatten(guest.Snapshot()))
	digest := hex.EncodeToString(sum[:8])
	f.digests.Store(typ.Name, digest)
	return digest
}

// NewFirmware returns what stands for the firmware that a new machine boots.
func (p *Profile) NewFirmware() string {
	switch {
	case p.Throwaway:
		return ""
	case p.Settings.ROM != nil:
		return ownROM
	}
	return p.Firmwares.of(p.Type)
}

// IsOlder is for a machine that holds the given firmware. The first release did not record that.
func (p *Profile) IsOlder(held string) bool {
	return !p.Throwaway && !p.Type.NoFirmware && p.Settings.ROM == nil && held != ownROM && held != p.NewFirmware()
}
