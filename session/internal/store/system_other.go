//go:build !unix

package store

import (
	"errors"
	"os"
)

func diskSpace(string) (free, total int64, known bool) { return 0, 0, false }

func mapFile(*os.File, int) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmapFile([]byte) {}
