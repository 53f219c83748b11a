//go:build unix

package store

import (
	"os"

	"golang.org/x/sys/unix"
)

func diskSpace(dir string) (free, total int64, known bool) {
	var s unix.Statfs_t
	if err := unix.Statfs(dir, &s); err != nil || s.Blocks == 0 {
		return 0, 0, false
	}
	return bytesIn(s.Bavail, s.Bsize), bytesIn(s.Blocks, s.Bsize), true
}

// bytesIn takes the field types of every system.
func bytesIn[Count, Size int32 | int64 | uint32 | uint64](blocks Count, size Size) int64 {
	return int64(blocks) * int64(size)
}

func mapFile(file *os.File, size int) ([]byte, error) {
	return unix.Mmap(int(file.Fd()), 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
}

func unmapFile(mapped []byte) { _ = unix.Munmap(mapped) } // it fails only for what is not mapped
