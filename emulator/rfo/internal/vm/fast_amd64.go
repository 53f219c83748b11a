//go:build !purego

package vm

var runTraces = runTracesInAssembly

// runTracesInAssembly does exactly what [VM.runTracesInGo] does.
//
//go:noescape
func runTracesInAssembly(v *VM, t *trace) bool
