// Package version says which build of forthbay this is.
package version

import "runtime/debug"

// String returns the version that Go derived from the checkout's tag or commit.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
