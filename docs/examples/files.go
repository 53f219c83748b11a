// Package examples puts the manual's example programs into the binary.
package examples

import "embed"

// Files has a folder for each machine type. The first line of each file is a
// comment that says what it does.
//
//go:embed antforth cpm rfo rforth salad
var Files embed.FS
