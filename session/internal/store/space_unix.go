//go:build unix

package store

import "golang.org/x/sys/unix"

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
