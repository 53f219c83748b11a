package pacing

import "golang.org/x/sys/unix"

// yieldCore lets other threads run. With every core busy, Linux can leave one
// that has just woken for a key waiting until its next tick, 4 ms or more away.
func yieldCore() { unix.RawSyscallNoError(unix.SYS_SCHED_YIELD, 0, 0, 0) }
