package rfo

import (
	"testing"

	"forthbay/emulator/internal/machinetest"
)

func boot(t testing.TB) *machinetest.Driver { return machinetest.Boot(t, Type) }

func TestCases(t *testing.T) { machinetest.PlayCases(t, "testdata/*.cases", boot) }
