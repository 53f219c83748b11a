//go:build !amd64 || purego

package vm

var runTraces = (*VM).runTracesInGo
