package emulator

// A LineHolder is a [Machine] that hides a scripted line from a program which
// looks for keys as it works. The line is shown once the program waits, or after
// so many cycles that its waiting must be of a kind that does not show.
type LineHolder interface {
	// HeldFor returns how many of those cycles are left, if a line is hidden.
	HeldFor() (cycles int64, held bool)
	// EndHold lets the program's next look find the line.
	EndHold()
}
