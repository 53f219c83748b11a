package disk

import "slices"

// Count is the number of drives, A to P.
const Count = 16

// A Set is a machine's disks, which share a limit.
type Set struct {
	Limit int // the most bytes on all drives together
	used  int
	disks [Count]*Disk
}

// Disk returns the drive with this number; 0 is A.
func (s *Set) Disk(number byte) *Disk {
	if s.disks[number] == nil {
		s.disks[number] = &Disk{set: s}
	}
	return s.disks[number]
}

// Used returns the bytes on all drives together.
func (s *Set) Used() int { return s.used }

func (s *Set) room() int { return s.Limit - s.used }

// Checkpoint returns a function that takes back what [Disk.Store], [Disk.Remove]
// and [Disk.Rename] do to the disk from now on.
func (d *Disk) Checkpoint() (undo func()) {
	saved, used := *d, d.set.used
	d.directory, d.blocks = slices.Clone(d.directory), slices.Clone(d.blocks)
	return func() { *d, d.set.used = saved, used }
}
