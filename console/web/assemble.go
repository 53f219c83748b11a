package web

import (
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"strings"

	"forthbay/console/internal/access"
	rfo "forthbay/emulator/rfo/asm"
	z80 "forthbay/emulator/z80/asm"
	"forthbay/internal/text"
)

const (
	// maxSource is many times the source of the largest program that fits.
	maxSource = 1 << 20
	// comOrigin is where CP/M loads a program.
	comOrigin = 0x100
)

// assemble serves what an assembler makes of the body. An error in the source starts with "line N".
func assemble(contentType string, assembler func(source []byte) ([]byte, error)) func(http.ResponseWriter, *http.Request, *access.Caller) {
	return func(w http.ResponseWriter, r *http.Request, caller *access.Caller) {
		source, release, err := caller.ReadAll(http.MaxBytesReader(w, r.Body, maxSource))
		if err != nil {
			http.Error(w, "cannot read the source: "+err.Error(), http.StatusBadRequest)
			return
		}
		defer release()
		done, err := caller.Turn(r.Context())
		if err != nil {
			fail(w, err)
			return
		}
		defer done()
		program, err := assembler(source)
		if done(); err != nil {
			http.Error(w, err.Error(), http.StatusUnprocessableEntity)
			return
		}
		w.Header().Set("Content-Type", contentType)
		_, _ = w.Write(program) // a dead connection needs no answer
	}
}

func rfoListing(source []byte) ([]byte, error) {
	code, err := rfo.Assemble(source)
	if err != nil {
		return nil, err
	}
	return []byte(rfo.Listing(code)), nil
}

func comFile(source []byte) ([]byte, error) {
	source, err := text.Decode(source)
	if err != nil {
		return nil, err
	}
	program, err := z80.Assemble(loneFile(source), loneFileName)
	switch {
	case err != nil:
		return nil, errors.New(strings.ReplaceAll(err.Error(), loneFileName+":", "line "))
	case len(program.Code) == 0:
		return nil, errors.New("the source holds no code")
	case program.Origin != comOrigin:
		return nil, fmt.Errorf("the code starts at %Xh, but CP/M loads a program at 100h; begin with ORG 100h", program.Origin)
	}
	return program.Code, nil
}

// A loneFile is a file system that holds one file, so a source can include nothing.
type loneFile []byte

const loneFileName = "<source>"

func (loneFile) Open(name string) (fs.File, error) {
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}

func (f loneFile) ReadFile(name string) ([]byte, error) {
	if name != loneFileName {
		return nil, fmt.Errorf("%w: here a program is one file", fs.ErrNotExist)
	}
	return f, nil
}
