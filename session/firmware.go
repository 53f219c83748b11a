package session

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

// firmwares knows what stands for this release's firmware of each type: a digest
// of a machine that has never run. So no type has to keep a version number.
type firmwares struct{ digests sync.Map }

func (f *firmwares) of(typ emulator.Type) string {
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

// forNew returns what stands for the firmware that a new machine boots.
func (f *firmwares) forNew(typ emulator.Type, rom []byte) string {
	if rom != nil {
		return ownROM
	}
	return f.of(typ)
}

// isOlder is for a machine that holds the given firmware. The first release did not record that.
func (f *firmwares) isOlder(held string, typ emulator.Type, rom []byte) bool {
	return rom == nil && held != ownROM && held != f.of(typ)
}
