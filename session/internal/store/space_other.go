//go:build !unix

package store

func diskSpace(string) (free, total int64, known bool) { return 0, 0, false }
