//go:build !linux

package pacing

func yieldCore() {}
