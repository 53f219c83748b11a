//go:build !linux

package session

func yieldCore() {}
