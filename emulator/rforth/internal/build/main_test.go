package main

import (
	"testing"

	"forthbay/internal/testenv"
)

func TestTheImageIsThatOfTheSources(t *testing.T) {
	code, err := assemble("../../firmware")
	testenv.Must(t, err)
	if string(code) != testenv.Text(t, "../../rforth.bin") {
		t.Error("rforth.bin is out of date: run go generate ./emulator/rforth")
	}
}
