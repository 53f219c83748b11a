package main

import (
	"os"
	"testing"
)

func TestGeneratedFileIsCurrent(t *testing.T) {
	want, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile("../../handlers_gen_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	if string(got) != want {
		t.Error("handlers_gen_amd64.s is stale: run go generate ./emulator/z80")
	}
}
